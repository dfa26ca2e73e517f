import os
from typing import Any

import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.errors import OptionError
from imlcs.families.family import Family
from imlcs.output import files, tables
from imlcs.structures.folder import StructureFolder, check_structure


@click.command(cls=Command)
@options.inputs
@click.option(
    "--variants",
    "asked",
    metavar="FILE|LIST",
    default="all",
    show_default="all substitutions",
    help=options.VARIANTS_HELP,
)
@options.reference
@options.exclude
@options.structure
@options.aligned
@options.translate
@options.genetic_code
@options.realign
@options.keep_going
@options.threads
@options.output
def variants(
    inputs: tuple[str, ...],
    asked: str,
    output: str,
    translate: bool,
    genetic_code: int | None,
    keep_going: bool,
    **settings: Any,
) -> int:
    """Score mutations of the reference, for function and for stability.

    Each INPUT is a family's file or a folder of them. Read the columns 'effect', which is high from
    0.7, and 'ddg', in kcal/mol; higher is worse in both. This is no clinical prediction.

    \b
    Example:
      imlcs variants data/globins45.fa --reference HBB_URSMA --variants H63Y,p.Glu6Val
    """
    from imlcs.mutations.lists import is_file, read_variants
    from imlcs.mutations.scores import variants_of
    from imlcs.scoring.profile import profile

    def score(family: Family) -> str:
        result = profile(family, progress=True, **settings)
        scored = variants_of(result, listed.of_family(family.name) if listed else None)
        return tables.format_table([scored.columns()])

    paths = options.files_of(inputs, translate, genetic_code)
    structure = settings["structure"]
    if asked == "-" and "-" in paths:
        raise OptionError("standard input can hold the family or the variants, but not both")
    check_structure(structure, len(paths))
    if structure and os.path.isdir(structure):
        settings["structure"] = StructureFolder(structure)
    files.check_targets(
        [output], [*paths, *settings["exclude"], structure or os.devnull, *[asked] * is_file(asked)]
    )
    listed = read_variants(asked)
    parts, status = options.each_family(
        paths, score, settings["aligned"], translate, genetic_code, keep_going
    )
    files.write({output: tables.stack(parts)})
    return status
