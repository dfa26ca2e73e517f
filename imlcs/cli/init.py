import os
import shlex
from pathlib import Path

import click

from imlcs.analysis.bundle import starter_files
from imlcs.cli import say
from imlcs.cli.help import Command
from imlcs.errors import some_of, warn
from imlcs.output import files


@click.command(cls=Command)
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def init(folder: Path) -> None:
    """Start a project, with a Snakefile, a config and three example families.

    Files that are already there are left as they are.

    \b
    Example:
      imlcs init my-project
    """
    starters = starter_files()
    if any((folder / name).exists() for name in ("snakefile", "workflow/Snakefile")):
        del starters["Snakefile"]  # which Snakemake would take in place of the user's
    if kept := [name for name in starters if os.path.lexists(folder / name)]:
        warn(f"already there, and left alone: {some_of(kept)}")
    new = {folder / name: source for name, source in starters.items() if name not in kept}
    for path in new:
        path.parent.mkdir(parents=True, exist_ok=True)
    files.write({str(path): source.read_bytes() for path, source in new.items()})
    say("imlcs: ", f"list your families in {folder / 'config/families.tsv'}, then")
    say("  ", f"cd {shlex.quote(str(folder))} && imlcs run --cores 2")
