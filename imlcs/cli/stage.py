import json
from pathlib import Path

import click

from imlcs.cli import options


@click.command(hidden=True)
@click.argument("name", type=click.Choice(["parse", "score"]))
@click.argument("source", metavar="INPUT")
@click.option("--row", "cells", metavar="JSON", required=True, help="The family's row.")
@click.option("--settings", "config", metavar="JSON", required=True, help="The config.")
@click.option("-o", "--output", metavar="DIR", required=True, type=click.Path(path_type=Path))
@click.option(
    "--record",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="Keeps the list of what was made, since Snakemake deletes the manifest before a job.",
)
@options.threads
def stage(
    name: str, source: str, cells: str, config: str, output: Path, record: Path | None, threads: int
) -> None:
    """Take one family through one stage of the workflow."""
    from dataclasses import replace

    from imlcs.project import layout, manifest, parsing, scoring
    from imlcs.project.row import Row
    from imlcs.project.settings import settings_of

    row, settings = Row(**json.loads(cells)), settings_of(json.loads(config))
    if name == "parse":
        manifest.write(
            output, parsing.parse_stage(*parsing.read_row(row, source, settings), row, source)
        )
        return
    as_parsed = replace(row, reference="", translate=False, genetic_code=None)
    family, _ = parsing.read_row(as_parsed, source, settings)
    parsed: manifest.Files = {own: (output / own).read_bytes() for own in layout.parsed_names(row)}
    made = scoring.score_stage(family, row, parsed, settings, threads)
    manifest.write(output, made)
    if record:
        manifest.renew_record(record, output)
