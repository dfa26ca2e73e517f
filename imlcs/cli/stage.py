import json
from dataclasses import replace
from pathlib import Path

import click

from imlcs.cli import options
from imlcs.errors import ImlcsError
from imlcs.output import files


@click.command(hidden=True)
@click.argument("name")
@click.argument("work", metavar="JSON", default="[]")
@click.option("--settings", "config", metavar="JSON", default="{}", help="The config.")
@click.option("--folders", metavar="PROJECT RESULTS", nargs=2, required=True, type=Path)
@click.option("--stamp", metavar="FILE", default="", help="For the outcome of a batch.")
@options.threads
def stage(
    name: str, work: str, config: str, folders: tuple[Path, Path], stamp: str, threads: int
) -> None:
    """Do one job of the workflow."""
    from imlcs.analysis.row import Row
    from imlcs.analysis.settings import settings_of
    from imlcs.report.stored import listed_in_summary
    from imlcs.runner import stages
    from imlcs.runner.jobs import located
    from imlcs.runner.plan import Plan
    from imlcs.store.folder import Folder
    from imlcs.store.names import LOGS, REPORT_FILES

    project, results = folders
    if name == "check":
        failed = [f"{f.name}: {f.error}" for f in listed_in_summary(results) if f.error]
        if failed:
            raise ImlcsError("\n".join(failed))
        return
    settings, items = settings_of(json.loads(config)), json.loads(work)
    rows = [located(Row(**item), project) for item in items if isinstance(item, dict)]
    try:
        match name:
            case "fetch_batch":
                files.write({stamp: stages.fetch_batch(items, project)})
            case "search":
                batch, database = items
                stages.search_batch(batch, str(project / database), project, settings, threads)
            case "parse":  # which need not wait for a structure
                stages.parse_family(replace(rows[0], fault=""), results, settings)
            case "score":
                stages.score_family(rows[0], results, settings, threads)
            case "score_batch":
                outcome = stages.score_batch(rows, project / LOGS, results, settings, threads)
                files.write({stamp: outcome})
            case "summarise":
                Plan(json.loads(config), project, results).summarise()
            case _:
                raise click.BadParameter(name)
    except BaseException:
        # It is outdated now, and a module has no `onerror` to write it anew.
        Folder.of_report(results).remove(REPORT_FILES)
        raise
