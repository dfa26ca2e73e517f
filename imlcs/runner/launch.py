"""Starts Snakemake in this process, with the options that suit this workflow."""

import os
import signal
from argparse import ArgumentParser, Namespace
from pathlib import Path

from snakemake.cli import args_to_api, get_argument_parser, parse_args
from snakemake.exceptions import print_exception

from imlcs.analysis.bundle import SNAKEFILE
from imlcs.analysis.config import check_config_file, in_utf8
from imlcs.errors import InputError

CONFIG = "config/config.yaml"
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


def with_defaults(arguments: list[str]) -> tuple[list[str], Namespace]:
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
    default = get_argument_parser().get_default
    asked = (name for name, value in vars(parsed).items() if value and value != default(name))
    return any(name.startswith(PRINTING_OPTIONS) for name in asked)


def run_snakemake(arguments: list[str]) -> int:
    """Snakemake swallows Ctrl-C, so it is noted on its way."""
    interrupts = []

    def interrupt(*_: object) -> None:
        interrupts.append(True)
        raise KeyboardInterrupt

    before, folder = signal.signal(signal.SIGINT, interrupt), os.getcwd()
    try:
        parser, parsed = parse_args(arguments)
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
