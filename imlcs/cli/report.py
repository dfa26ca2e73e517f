import json
from pathlib import Path

import click

from imlcs.cli.help import Command
from imlcs.errors import InputError, OptionError, warn


@click.command(cls=Command)
@click.option(
    "--results",
    metavar="DIR",
    default="results",
    help="The folder that the workflow or analyze wrote.",
)
@click.option("--logs", metavar="DIR", default="logs", help="The workflow's logs.")
@click.option("--settings", "config", metavar="JSON", help="The config that the workflow ran with.")
def report(results: str, logs: str, config: str | None) -> None:
    """Write the summary and report.html for stored results.

    The workflow and analyze end with this step. A family that is not finished is listed with its
    error. Without --settings, the families and settings are those of the folder's last run.

    \b
    Example:
      imlcs report --results results
    """
    from imlcs.analysis.reporting import report_folder
    from imlcs.store.lock import locked

    try:
        given = None if config is None else dict(json.loads(config))
    except (ValueError, TypeError) as error:
        raise OptionError(f"--settings must be a JSON object: {error}") from None
    if not Path(results).is_dir():
        raise InputError(f"there is no folder {results}; name the results with --results")
    with locked(Path(results), shared=True):
        for family in report_folder(Path(results), Path(logs), given):
            warn(f"{family.name} is not finished: {family.error}")
