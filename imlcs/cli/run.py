import os
import signal
from argparse import Namespace
from contextlib import nullcontext, suppress
from pathlib import Path

import click

from imlcs.cli import say
from imlcs.errors import ERROR_PREFIX, InputError
from imlcs.project.bundle import SNAKEFILE

CONFIG, LOG = "config/config.yaml", "logs/snakemake.log"
# Snakemake's options whose whole point is what it prints, by the start of their names.
TALKATIVE = (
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


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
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
    from imlcs.project.lock import clearing_stale_locks
    from imlcs.project.watch import logging_to

    # After an option of Snakemake's, click no longer looks for ours.
    passed = [argument for argument in arguments if argument != "--show-snakemake"]
    show_snakemake |= len(passed) < len(arguments)
    complete, parsed = with_defaults(passed)
    folder = Path(parsed.directory or ".")
    show_snakemake |= is_talkative(parsed)

    log, quiet = (folder / LOG).absolute(), parsed.quiet is not None
    start = log.stat().st_size if log.exists() else 0
    with (
        clearing_stale_locks(folder),
        nullcontext() if show_snakemake else logging_to(log, not quiet),
    ):
        status = run_snakemake(complete)
    if show_snakemake or status > 1:
        return status
    with open(log, errors="replace") as file:
        file.seek(start)
        lines = file.read().splitlines()
    if status:
        explain_failure(lines, folder)
    if status or not quiet:
        sum_up(lines, folder, status)
    return status


def with_defaults(arguments: list[str]) -> tuple[list[str], Namespace]:
    from snakemake.cli import parse_args

    from imlcs.project.config import check_config_file, in_utf8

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


def is_talkative(parsed: Namespace) -> bool:
    from snakemake.cli import get_argument_parser

    default = get_argument_parser().get_default
    asked = (name for name, value in vars(parsed).items() if value and value != default(name))
    return any(name.startswith(TALKATIVE) for name in asked)


def run_snakemake(arguments: list[str]) -> int:
    """Snakemake swallows Ctrl-C, so it is noted on its way."""
    from snakemake.cli import main

    from imlcs.cli import warm

    interrupts = []

    def interrupt(*_: object) -> None:
        interrupts.append(True)
        raise KeyboardInterrupt

    before, folder = signal.signal(signal.SIGINT, interrupt), os.getcwd()
    try:
        with warm.serving():
            main(arguments)
    except SystemExit as end:
        return 130 if interrupts else int(end.code or 0)
    finally:
        signal.signal(signal.SIGINT, before)
        os.chdir(folder)
    return 0


def explain_failure(lines: list[str], folder: Path) -> None:
    """The jobs' own errors, or else the end of what Snakemake said."""
    unfinished = [
        line for line in lines if " is not finished: " in line and "have not all run" not in line
    ]
    causes = [line.partition(": warning: ")[2] for line in unfinished]
    causes = causes or [
        line.removeprefix(ERROR_PREFIX) for line in lines if line.startswith(ERROR_PREFIX)
    ]
    for cause in causes[:MOST_LINES]:
        say(ERROR_PREFIX, cause)
    if not causes:
        for line in [line for line in lines if line.strip()][-MOST_LINES:]:
            say("", line)
    say("imlcs: ", f"the run failed; Snakemake's output is in {folder / LOG}")


def sum_up(lines: list[str], folder: Path, status: int) -> None:
    from imlcs.cli.analyze import close
    from imlcs.errors import WARNING_PREFIX
    from imlcs.output.tables import read_table
    from imlcs.project.results import warnings_of

    for line in dict.fromkeys(lines):
        if line.startswith(WARNING_PREFIX) and " is not finished: " not in line:
            say("", line)
    reported = any("rule summarise:" in line or " is not finished: " in line for line in lines)
    idle = any(line.startswith("Nothing to be done") for line in lines)
    if idle:
        say("imlcs: ", "nothing to be done")
    if reported or (idle and not status):
        results = folder / "results"
        with suppress(InputError):  # other targets were asked for
            summary = read_table(str(results / "summary.tsv"))
            folders = summary.get("folder", summary["family"])
            warnings = [warnings_of(results / name) if reported else [] for name in folders]
            close(list(zip(summary["family"], summary["error"], warnings, strict=True)), results)
