import json
from pathlib import Path

import click

from imlcs.errors import OptionError, warn
from imlcs.output import files


@click.command()
@click.option("--results", metavar="DIR", default="results", help="The workflow's results.")
@click.option("--logs", metavar="DIR", default="logs", help="The workflow's logs.")
@click.option("--settings", metavar="JSON", default="{}", help="The config that it ran with.")
def report(results: str, logs: str, settings: str) -> None:
    """Write summary.tsv and report.html for the workflow's results.

    This is the workflow's last step. A family that is not finished is listed with its error.

    \b
    Example:
      imlcs report --settings '{"windows": [10, 20]}'
    """
    from imlcs.project.config import check_config
    from imlcs.project.report import write_report
    from imlcs.project.results import gather
    from imlcs.project.sheet import read_sheet

    try:
        config = check_config(dict(json.loads(settings)))
    except (json.JSONDecodeError, TypeError) as error:
        raise OptionError(f"--settings must be a JSON object: {error}") from None
    files.check_targets([f"{results}/summary.tsv", f"{results}/report.html"])

    outcomes = [
        gather(row, Path(results), Path(logs), config) for row in read_sheet(config["families"])
    ]
    for outcome in outcomes:
        if outcome.error:
            warn(f"{outcome.row.name} is not finished: {outcome.error}")
    write_report(outcomes, Path(results), config)
