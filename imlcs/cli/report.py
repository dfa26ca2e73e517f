import json
from pathlib import Path

import click

from imlcs.cli.help import Command
from imlcs.errors import OptionError, warn
from imlcs.output import files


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

    This is the workflow's last step. A family that is not finished is listed with its error.
    Without --settings, the families and settings are those of the folder's last run.

    \b
    Example:
      imlcs report --settings '{"windows": [10, 20]}'
    """
    from imlcs.report.page import OWN_STARTS, write_report
    from imlcs.report.stored import Outcome, gather, what_to_report

    try:
        given = None if config is None else dict(json.loads(config))
    except (ValueError, TypeError) as error:
        raise OptionError(f"--settings must be a JSON object: {error}") from None
    folder = Path(results)
    listed, settings = what_to_report(folder, given)
    files.check_targets(str(folder / name) for name in OWN_STARTS)

    def gathered(outcome: Outcome) -> Outcome:
        found = outcome if outcome.error else gather(outcome.row, folder, Path(logs), settings)
        if found.error:
            warn(f"{found.row.name} is not finished: {found.error}")
        return found

    write_report(map(gathered, listed), len(listed), folder, settings)
