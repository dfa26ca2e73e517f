import os
from dataclasses import replace
from typing import Any

import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.errors import OptionError
from imlcs.families.family import Family
from imlcs.output import files, tables
from imlcs.structures.folder import StructureFolder, check_structure
from imlcs.windows import SYNCS


@click.command(cls=Command)
@options.inputs
@options.reference
@options.exclude
@click.option(
    "--sync",
    type=click.Choice([sync for sync in SYNCS if sync != "lockstep"]),
    default="aligned",
    help="Compare each residue with what is aligned to it, or with each sequence's most similar "
    "stretch. Use nearest for disordered or circularly permuted proteins.",
)
@options.aligned
@options.translate
@options.genetic_code
@options.realign
@options.groups
@options.alphabet
@options.structure
@click.option("--regions", metavar="FILE", help="Write the reference's motifs, best first.")
@click.option("--bed", metavar="FILE", help="Write those motifs as BED.")
@click.option("--jalview", metavar="FILE", help="Write the scores as a Jalview annotation file.")
@click.option("--a3m", metavar="FILE", help="Write the alignment that was scored.")
@click.option(
    "--aligned-fasta",
    metavar="FILE",
    help="Write it as FASTA, with every residue in rows of one length.",
)
@click.option(
    "--outliers", metavar="FILE", help="List the sequences that were left out as unrelated."
)
@options.keep_going
@options.threads
@options.output
def profile(
    inputs: tuple[str, ...],
    output: str,
    regions: str | None,
    bed: str | None,
    jalview: str | None,
    a3m: str | None,
    aligned_fasta: str | None,
    outliers: str | None,
    translate: bool,
    genetic_code: int | None,
    keep_going: bool,
    **settings: Any,
) -> int:
    """Score each residue of a family's reference sequence.

    Each INPUT is a family's file or a folder of them; - is standard input. Read the columns
    'grade', 'catalytic' and 'sensitivity'.

    \b
    Example:
      imlcs profile data/Pkinase.sto --regions regions.tsv -o profile.tsv
    """
    from imlcs.output import viewers
    from imlcs.scoring.profile import profile
    from imlcs.scoring.profile_result import Profile, outlier_columns

    def score(family: Family) -> Profile:
        result = profile(family, progress=True, **settings)
        # These are most of its memory.
        alignment = result.alignment if a3m or aligned_fasta else []
        return replace(result, alignment=alignment, motifs=None, placed=None, substitutions=None)

    if (a3m or aligned_fasta) and settings["sync"] != "aligned":
        raise OptionError(f"{'--a3m' if a3m else '--aligned-fasta'} needs --sync aligned")
    paths = options.files_of(inputs, translate, genetic_code, settings["alphabet"])
    structure = settings["structure"]
    check_structure(structure, len(paths))
    if structure and os.path.isdir(structure):
        settings["structure"] = StructureFolder(structure)  # listed once, for all families
    targets = [output, regions, bed, jalview, a3m, aligned_fasta, outliers]
    files.check_targets(targets, [*paths, *settings["exclude"], structure or os.devnull])
    profiles, status = options.each_family(
        paths, score, settings["aligned"], translate, genetic_code, keep_going
    )
    outputs = {output: tables.format_table(p.columns() for p in profiles)}
    if aligned_fasta and len(profiles) > 1:
        raise OptionError("--aligned-fasta takes one family, since each has rows of another length")
    if aligned_fasta:
        outputs[aligned_fasta] = viewers.to_aligned_fasta(profiles[0])
    if regions:
        outputs[regions] = tables.format_table(p.region_columns() for p in profiles)
    if outliers:
        lists = (outlier_columns(p.family, settings["sync"], p.outliers) for p in profiles)
        outputs[outliers] = tables.format_table(lists)
    for path, export in (bed, viewers.to_bed), (jalview, viewers.to_jalview), (a3m, viewers.to_a3m):
        if path:
            outputs[path] = export(*profiles)
    files.write(outputs)
    return status
