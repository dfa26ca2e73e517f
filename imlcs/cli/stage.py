import json
from pathlib import Path

import click

from imlcs.cli import options
from imlcs.output import files


@click.command(hidden=True)
@click.argument("name", type=click.Choice(["parse", "score"]))
@click.argument("source", metavar="INPUT")
@click.option("--row", "cells", metavar="JSON", required=True, help="The family's row.")
@click.option("--settings", metavar="JSON", required=True, help="The config.")
@click.option("-o", "--output", metavar="DIR", required=True, type=click.Path(path_type=Path))
@options.threads
def stage(name: str, source: str, cells: str, settings: str, output: Path, threads: int) -> None:
    """Take one family through one stage of the workflow."""
    from dataclasses import replace

    from imlcs.families.alphabet import UNSTATED
    from imlcs.project import analysis
    from imlcs.project.row import Row

    row, config = Row(**json.loads(cells)), json.loads(settings)
    if config.get("alphabet") == UNSTATED:
        config["alphabet"] = UNSTATED
    if name == "parse":
        made = analysis.parse_stage(*analysis.read_row(row, source, config), row, source)
    else:
        as_parsed = replace(row, reference="", translate=False, structure=None)
        family, _ = analysis.read_row(as_parsed, source, config)
        names = f"{row.folder}.fasta", "facts.json", "warnings/parse.txt"
        parsed: analysis.Files = {name: (output / name).read_bytes() for name in names}
        made = analysis.score_stage(family, row, parsed, config, threads)
    (output / "warnings").mkdir(parents=True, exist_ok=True)
    files.write({str(output / name): content for name, content in made.items()})
