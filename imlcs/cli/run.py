import os
from pathlib import Path

import click

from imlcs.errors import InputError
from imlcs.project.bundle import SNAKEFILE

CONFIG = "config/config.yaml"


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
@click.argument("arguments", metavar="[SNAKEMAKE OPTIONS]", nargs=-1, type=click.UNPROCESSED)
def run(arguments: tuple[str, ...]) -> None:
    """Run the workflow in this folder.

    It reads config/config.yaml, which 'imlcs init' writes, and fills results/. All options go on
    to Snakemake, such as --dry-run, --keep-going or --config windows=30.

    \b
    Example:
      imlcs run --cores 2
    """
    from snakemake.cli import main, parse_args

    from imlcs.cli import warm
    from imlcs.project.config import check_config_file
    from imlcs.project.lock import clearing_stale_locks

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

    folder = Path(parsed.directory or ".")
    if not (folder / CONFIG).exists() and not parsed.configfile:
        raise InputError(f"there is no {folder / CONFIG}; start a project with 'imlcs init DIR'")
    for path in filter(os.path.exists, [folder / CONFIG, *(parsed.configfile or [])]):
        check_config_file(str(path))
    with clearing_stale_locks(folder), warm.serving():
        main([*own, *arguments])
