"""What several commands take."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

import click

from imlcs.cli import say
from imlcs.engine.engines import ENGINES
from imlcs.errors import ERROR_PREFIX, InputError, some_of, warn
from imlcs.families.alphabet import ALPHABETS, UNSTATED
from imlcs.families.folders import expand
from imlcs.progress import bar

if TYPE_CHECKING:
    from imlcs.families.family import Family

Result = TypeVar("Result")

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
    help="The sequence whose positions are scored; auto takes the most typical.",
)
exclude = click.option(
    "--exclude",
    metavar="NAME|FILE",
    multiple=True,
    help="Leave out this sequence, or those that the file names. May be repeated.",
)
aligned = click.option(
    "--aligned/--unaligned",
    default=None,
    show_default="told from its gaps",
    help="Whether the input is an alignment.",
)
translate = click.option("--translate", is_flag=True, help="Read coding DNA as protein.")
genetic_code = click.option(
    "--genetic-code",
    metavar="N",
    type=int,
    show_default="the standard one",
    help="Translate by NCBI's table N, such as 2 for vertebrate mitochondria.",
)
realign = click.option(
    "--realign", is_flag=True, help="Align the sequences anew, even if they are aligned."
)
groups = click.option(
    "--groups",
    metavar="GROUPS",
    help="Count similar residues as equal: dayhoff6, murphy10, or your own, as in ILV,DE,KR.",
)
alphabet = click.option(
    "--alphabet",
    type=click.Choice(ALPHABETS),
    show_default="protein",
    callback=lambda _context, _option, stated: stated or UNSTATED,
    help="With dna, N is unknown and U equals T.",
)
engine = click.option(
    "--engine",
    type=click.Choice(ENGINES),
    default="search",
    help="The MLCS algorithm. All give the same lengths.",
)
threads = click.option(
    "-t",
    "--threads",
    metavar="N",
    default=1,
    help="Cores to use. The output is the same for any number.",
)
keep_going = click.option(
    "-k", "--keep-going", is_flag=True, help="Go on past a bad family; the exit status is then 1."
)
structure = click.option(
    "--structure",
    metavar="PATH",
    help="A structure of the reference: a PDB or mmCIF file, a PDB id or a UniProt accession; or a "
    "folder of files that are named as their families.",
)
subfamilies = click.option(
    "--subfamilies",
    metavar="TABLE",
    help="The groups to compare: a table with the columns 'sequence' and 'subfamily'.",
)
seed = click.option("--seed", metavar="N", default=0, help="The seed for random draws.")

SYNC_HELP = (
    "Which stretch of each sequence is compared with the reference's window: its most similar one "
    "(nearest), the one aligned to it (aligned), or the one at the same position (lockstep)."
)
VARIANTS_HELP = "The variants to score: a list such as R175H,R248Q, a file of them, or all."
SHUFFLES_HELP = "Compare with N shuffles of the sequences, for a chance level and p-values."
BUDGET_HELP = "Steps of search, after which {} is given as a lower and an upper bound."


def files_of(
    inputs: tuple[str, ...], translate: bool, genetic_code: int | None, alphabet: str = UNSTATED
) -> list[str]:
    return expand(inputs, dna=bool(translate or genetic_code or alphabet == "dna"))


def check_present(paths: list[str]) -> None:
    for path in paths:
        if path != "-" and not os.path.exists(path):
            raise InputError(f"{path}: there is no such file")


def each_family(
    paths: list[str],
    work: Callable[["Family"], Result],
    aligned: bool | None,
    translate: bool,
    genetic_code: int | None,
    keep_going: bool = False,
) -> tuple[list[Result], int]:
    """Reads one file at a time. Returns the results, and the exit status."""
    from imlcs.families.read import read_each

    if not keep_going:
        check_present(paths)
    results, seen, failed = [], set(), []
    with bar(len(paths) > 1, "files", len(paths), "file") as done:
        for path in paths:
            for name, family in read_each(path, aligned, translate, genetic_code):
                if name in seen:
                    warn(f"{path}: an earlier family is also named {name}")
                seen.add(name)
                try:
                    if isinstance(family, InputError):
                        raise family
                    results.append(work(family))
                except InputError as error:
                    if not keep_going:
                        raise
                    say(ERROR_PREFIX, error)
                    failed.append(name)
            if done:
                done(1)
    if failed and not results:
        raise InputError("no family could be scored")
    if failed:
        say(ERROR_PREFIX, f"left out of the output: {some_of(failed)}")
    return results, int(bool(failed))
