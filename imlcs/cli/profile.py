from typing import Any

import click

from imlcs.cli import options
from imlcs.output import files, tables


@click.command()
@options.inputs
@options.reference
@options.realign
@options.groups
@options.alphabet
@click.option("--regions", metavar="FILE", help="Write the regions that stand out, ranked.")
@click.option("--bed", metavar="FILE", help="Write the regions as BED.")
@click.option("--jalview", metavar="FILE", help="Write the profile as a Jalview annotation file.")
@options.threads
@options.output
def profile(
    inputs: tuple[str, ...],
    output: str,
    regions: str | None,
    bed: str | None,
    jalview: str | None,
    **settings: Any,
) -> None:
    """Score every residue of the reference, and find motifs.

    \b
    Example:
      imlcs profile data/Pkinase.sto --regions regions.tsv -o profile.tsv
    """
    from imlcs.output import viewers
    from imlcs.scoring.profile import profile

    files.check_targets([output, regions, bed, jalview], inputs)
    profiles = [profile(family, progress=True, **settings) for family in options.families(inputs)]
    outputs = {output: tables.format_table(p.columns() for p in profiles)}
    if regions:
        outputs[regions] = tables.format_table(map(tables.region_columns, profiles))
    if bed:
        outputs[bed] = viewers.to_bed(*profiles)
    if jalview:
        outputs[jalview] = viewers.to_jalview(*profiles)
    files.write(outputs)
