import os
import signal
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from imlcs.analysis.bundle import SNAKEFILE
from imlcs.cli import say
from imlcs.cli.help import Command
from imlcs.errors import ERROR_PREFIX, InputError, collecting, warn

if TYPE_CHECKING:
    from imlcs.runner.watch import Run

CONFIG, LOG = "config/config.yaml", "logs/snakemake.log"
# Snakemake's options whose whole point is what it prints, by the start of their names.
PRINTING_OPTIONS = (
    *(
        "dryrun",
        "printshellcmds",
        "verbose",
        "debug",
        "show_failed_logs",
        "logger",
        "lint",
        "list_",
    ),
    *("summary", "detailed_summary", "dag", "rulegraph", "filegraph", "d3dag", "report", "unlock"),
    *("archive", "cleanup_", "delete_", "containerize", "export_cwl", "generate_unit_tests"),
    *("print_compilation", "runtime_profile", "touch", "conda_cleanup_envs"),
)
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


def with_defaults(arguments: list[str]) -> tuple[list[str], Namespace]:
    from snakemake.cli import parse_args

    from imlcs.analysis.config import check_config_file, in_utf8

    # The default scheduler would start a solver for every few short jobs.
    own = ["--snakefile", SNAKEFILE, "--scheduler", "greedy"]
    # Outputs are written whole, so redoing what a killed run left open is always right.
    if not {"--ignore-incomplete", "--ii"} & set(arguments):
        own.append("--rerun-incomplete")
    _, parsed = parse_args([*own, *arguments])
    if parsed.cores is None and parsed.jobs is None:
        own.append("--cores=all")
    if parsed.executor in (None, "local") and parsed.scheduler_subsample is None:
        # Weighing every waiting job at every turn makes the time quadratic in the families.
        own.append(f"--scheduler-subsample={max(16, os.cpu_count() or 1)}")

    folder, configs = Path(parsed.directory or "."), list(map(str, parsed.configfile or []))
    if not (folder / CONFIG).exists() and not configs:
        raise InputError(f"there is no {folder / CONFIG}; start a project with 'imlcs init DIR'")
    for path in filter(os.path.exists, [str(folder / CONFIG), *configs]):
        check_config_file(path)
    readable = [in_utf8(path, str(folder)) for path in configs]
    # Of an option that is given twice, the last counts.
    last = ["--configfile", *readable] if readable != configs else []
    return [*own, *arguments, *last], parsed


def asks_for_printing(parsed: Namespace) -> bool:
    from snakemake.cli import get_argument_parser

    default = get_argument_parser().get_default
    asked = (name for name, value in vars(parsed).items() if value and value != default(name))
    return any(name.startswith(PRINTING_OPTIONS) for name in asked)


def run_snakemake(arguments: list[str]) -> int:
    """Snakemake swallows Ctrl-C, so it is noted on its way."""
    from snakemake.cli import args_to_api, parse_args
    from snakemake.exceptions import print_exception

    from imlcs.cli import warm

    interrupts = []

    def interrupt(*_: object) -> None:
        interrupts.append(True)
        raise KeyboardInterrupt

    before, folder = signal.signal(signal.SIGINT, interrupt), os.getcwd()
    try:
        parser, parsed = parse_args(arguments)
        with warm.serving():
            status = 0 if args_to_api(without_rate_limit(parsed, parser), parser) else 1
    except SystemExit as end:
        status = int(end.code or 0)
    except Exception as error:
        print_exception(error)
        status = 1
    finally:
        signal.signal(signal.SIGINT, before)
        os.chdir(folder)
    return 130 if interrupts else status


def without_rate_limit(parsed: Namespace, parser: ArgumentParser) -> Namespace:
    """Snakemake's default limit on job starts is meant for clusters, and no option lifts it. With
    one, each job adds a timer that wakes the scheduler for good, so the time becomes quadratic."""
    limit = parsed.max_jobs_per_timespan
    default = limit.parse_choice(parser.get_default("max_jobs_per_timespan"))
    if parsed.executor in (None, "local") and vars(limit) == vars(default):
        parsed.max_jobs_per_timespan = None
    return parsed


def explain_failure(run: "Run", folder: Path) -> None:
    """The families' errors, or the failed jobs' own, or else Snakemake's."""
    from imlcs.report.stored import NOT_RUN, RESULTS, listed_in_summary
    from imlcs.store.logs import error_in, read_log

    causes = []
    if run.failed_logs:  # then the workflow has summarised what it could
        with suppress(InputError):
            listed = listed_in_summary(folder / RESULTS)
            causes = [
                f"{o.row.name} is not finished: {o.error}"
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
    from imlcs.report.stored import RESULTS

    if idle := not (run.rules or status):
        say("imlcs: ", "nothing to be done")
    if idle or run.failed_logs or "summarise" in run.rules:
        with suppress(InputError):  # other targets were asked for
            close(folder / RESULTS, with_warnings=not idle)
