"""What several commands take."""

import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import click

from imlcs.engine.engines import ENGINES
from imlcs.errors import InputError, warn
from imlcs.families.alphabet import ALPHABETS
from imlcs.progress import bar

if TYPE_CHECKING:
    from imlcs.families.family import Family

inputs = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
output = click.option(
    "-o",
    "--output",
    metavar="FILE",
    default="-",
    show_default="standard output",
    help="Where to write.",
)
reference = click.option(
    "--reference",
    metavar="ID",
    show_default="the first",
    help="The sequence that gives the coordinates.",
)
realign = click.option("--realign", is_flag=True, help="Ignore the input's own alignment.")
groups = click.option(
    "--groups",
    metavar="GROUPS",
    help="Match similar residues: dayhoff6, murphy10, or your own, as in ILV,DE,KR.",
)
alphabet = click.option(
    "--alphabet",
    type=click.Choice(ALPHABETS),
    default="protein",
    help="With dna, N is unknown and U equals T.",
)
engine = click.option(
    "--engine", type=click.Choice(ENGINES), default="search", help="All give the same lengths."
)
threads = click.option(
    "-t", "--threads", metavar="N", default=1, help="The output is the same for any number."
)
seed = click.option("--seed", metavar="N", default=0, help="For whatever is drawn at random.")


def families(paths: Sequence[str]) -> Iterator["Family"]:
    """Reads one file at a time, having made sure that all are there."""
    from imlcs.families.read import read_families

    for path in paths:
        if path != "-" and not os.path.exists(path):
            raise InputError(f"{path}: there is no such file")
    seen = set()
    with bar(len(paths) > 1, "files", len(paths), "file") as done:
        for path in paths:
            for family in read_families(path):
                if family.name in seen:
                    warn(f"{path}: an earlier family is also named {family.name}")
                seen.add(family.name)
                yield family
            if done:
                done(1)
