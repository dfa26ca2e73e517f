from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from imlcs.cli import say
from imlcs.cli.help import Command
from imlcs.errors import ERROR_PREFIX, InputError, collecting, warn
from imlcs.store.names import RESULTS

if TYPE_CHECKING:
    from imlcs.runner.watch import Run

LOG = "logs/snakemake.log"
MOST_LINES = 25  # of a failure's cause


@click.command(
    cls=Command, context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False}
)
@click.option(
    "--show-snakemake", is_flag=True, help=f"Print Snakemake's output, in place of writing {LOG}."
)
@click.argument("arguments", metavar="[SNAKEMAKE OPTIONS]", nargs=-1, type=click.UNPROCESSED)
def run(show_snakemake: bool, arguments: tuple[str, ...]) -> int:
    """Run the workflow in this folder.

    It reads config/config.yaml, which 'imlcs init' writes, and fills results/. Other options go on
    to Snakemake, such as --dry-run, --keep-going or --config windows=30.

    \b
    Example:
      imlcs run --cores 2
    """
    from imlcs.runner.launch import asks_for_printing, run_snakemake, with_defaults
    from imlcs.runner.stale_locks import clearing_stale_locks
    from imlcs.runner.watch import logging_to

    # After an option of Snakemake's, click no longer looks for ours.
    passed = [argument for argument in arguments if argument != "--show-snakemake"]
    show_snakemake |= len(passed) < len(arguments)
    complete, parsed = with_defaults(passed)
    folder, quiet = Path(parsed.directory or "."), parsed.quiet is not None
    with clearing_stale_locks(folder):
        if show_snakemake or asks_for_printing(parsed):
            return run_snakemake(complete)
        with logging_to((folder / LOG).absolute(), not quiet) as run, collecting() as warnings:
            status = run_snakemake(complete)
    if status > 1:
        return status
    if status:
        explain_failure(run, folder)
    if status or not quiet:
        for warning in dict.fromkeys(warnings):
            warn(warning)
        sum_up(run, folder, status)
    return status


def explain_failure(run: "Run", folder: Path) -> None:
    """The families' errors, or the failed jobs' own, or else Snakemake's."""
    from imlcs.report.stored import NOT_RUN, listed_in_summary
    from imlcs.store.logs import error_in, read_log

    causes = []
    if run.failed_logs:  # then the workflow has summarised what it could
        with suppress(InputError):
            listed = listed_in_summary(folder / RESULTS)
            causes = [
                f"{o.name} is not finished: {o.error}"
                for o in listed
                if o.error not in ("", NOT_RUN)
            ]
    causes = causes or [error for log in run.failed_logs if (error := error_in(folder / log))]
    for cause in list(dict.fromkeys(causes))[:MOST_LINES]:
        say(ERROR_PREFIX, cause)
    if not causes:
        output = "\n".join(run.errors) or read_log(folder / LOG)
        for line in [line for line in output.splitlines() if line.strip()][-MOST_LINES:]:
            say("", line)
    say("imlcs: ", f"the run failed; Snakemake's output is in {folder / LOG}")


def sum_up(run: "Run", folder: Path, status: int) -> None:
    from imlcs.cli.closing import close

    if idle := not (run.rules or status):
        say("imlcs: ", "nothing to be done")
    if idle or run.failed_logs or "summarise" in run.rules:
        with suppress(InputError):  # other targets were asked for
            close(folder / RESULTS, with_warnings=not idle)
