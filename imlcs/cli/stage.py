import json
from pathlib import Path

import click

from imlcs.cli import options


@click.command(hidden=True)
@click.argument("name", type=click.Choice(["search", "parse", "score"]))
@click.argument("source", metavar="INPUT")
@click.option("--row", "cells", metavar="JSON", default="{}", help="The family's row.")
@click.option("--settings", "config", metavar="JSON", required=True, help="The config.")
@click.option("-o", "--output", metavar="DIR", required=True, type=click.Path(path_type=Path))
@click.option(
    "--record",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="Keeps the list of what was made, since Snakemake deletes the manifest before a job.",
)
@click.option("--batch", metavar="N", default=1, help="Of the queries.")
@options.threads
def stage(
    name: str,
    source: str,
    cells: str,
    config: str,
    output: Path,
    record: Path | None,
    batch: int,
    threads: int,
) -> None:
    """Take one family through one stage of the workflow, or search for a batch."""
    from dataclasses import replace

    from imlcs.analysis import analyse as scoring
    from imlcs.analysis import parsing, searches
    from imlcs.analysis import products as layout
    from imlcs.analysis.row import Row
    from imlcs.analysis.settings import settings_of
    from imlcs.store import manifest

    settings = settings_of(json.loads(config))
    if name == "search":
        searches.search_batch(settings, batch, source, output, threads)
        return
    row = Row(**json.loads(cells))
    if row.structure and row.structure_id:  # as a module, the project has a prefix
        row = replace(row, structure=str(output.parents[1] / row.structure))
    if name == "parse":
        source = str(Path(source).with_name(f"{row.folder}.a3m")) if row.query else source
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
