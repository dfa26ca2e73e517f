import click

from imlcs.cli import say
from imlcs.cli.help import Command
from imlcs.output import files


@click.command(cls=Command)
@click.argument("table", metavar="PROFILE.tsv")
@click.argument("structure")
@click.option(
    "--column",
    metavar="NAME",
    show_default="grade, or a comparison's specificity",
    help="The score to write.",
)
@click.option("--family", metavar="NAME", help="The family to take, if the table holds several.")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    required=True,
    help="Ends in .pdb or .cif, or in .gz after that.",
)
def paint(table: str, structure: str, column: str | None, family: str | None, output: str) -> None:
    """Put the residues' scores on a structure, as its B-factors.

    STRUCTURE is a PDB or mmCIF file of the reference or of a homologue. Each molecule is aligned
    to the reference, and residues without a score get 0. Nothing else changes. Beside FILE go
    scripts that colour it, for PyMOL (.pml) and ChimeraX (.cxc).

    \b
    Example:
      imlcs profile data/globins45.fa -o profile.tsv
      imlcs paint profile.tsv data/2hhb.pdb.gz -o painted.pdb
    """
    from imlcs.output.paint import paint, script_paths
    from imlcs.output.tracks import choose_family, kind_of, tables_of
    from imlcs.structures.read import read_structure

    files.check_targets([output, *script_paths(output)], [table, structure])
    (whole,) = tables_of(table)
    profile = whole.of_family(choose_family([whole], family))
    column = column or ("specificity" if kind_of(profile) == "comparison" else "grade")
    painting = paint(profile, column, read_structure(structure), output)
    files.write(painting.files)
    for note in painting.notes:
        say("imlcs: ", note)
