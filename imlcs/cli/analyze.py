from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from imlcs.cli import options, say
from imlcs.cli.help import Command
from imlcs.errors import ERROR_PREFIX, OptionError
from imlcs.families.alphabet import ALPHABETS
from imlcs.windows import SYNCS

if TYPE_CHECKING:
    from imlcs.analysis.parsing import Failed


@click.command(cls=Command)
@click.argument("inputs", metavar="INPUT...", nargs=-1)
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the report and the tables.",
)
@options.reference
@options.exclude
@options.structure
@click.option("--variants", metavar="FILE|LIST", help=options.VARIANTS_HELP)
@options.subfamilies
@click.option(
    "--database",
    metavar="FASTA",
    help="Take each INPUT as single proteins, and find their families in this file.",
)
@click.option(
    "--config", metavar="FILE", help="A config.yaml as 'imlcs init' writes it. Options overrule it."
)
@click.option(
    "-w",
    "--window",
    "windows",
    metavar="N",
    type=int,
    multiple=True,
    show_default="10 and 20",
    help="Residues in a window, the stretch that is scored at a time. May be repeated.",
)
@click.option(
    "--sync",
    "syncs",
    type=click.Choice(SYNCS),
    multiple=True,
    show_default="all three",
    help=f"{options.SYNC_HELP} May be repeated.",
)
@click.option(
    "--quorum",
    metavar="SHARE",
    type=float,
    show_default="0.8",
    help="In each window, find the longest subsequence that this share of the sequences have.",
)
@click.option(
    "--step", metavar="N", type=int, show_default="1", help="Residues from one window to the next."
)
@click.option("--shuffles", metavar="N", type=int, show_default="100", help=options.SHUFFLES_HELP)
@click.option("--seed", metavar="N", type=int, show_default="0", help="The seed for random draws.")
@options.aligned
@options.translate
@options.genetic_code
@options.realign
@options.groups
@click.option(
    "--alphabet",
    type=click.Choice(ALPHABETS),
    show_default="protein",
    help="With dna, N is unknown and U equals T.",
)
@options.threads
def analyze(
    inputs: tuple[str, ...],
    output: Path,
    config: str | None,
    reference: str | None,
    exclude: tuple[str, ...],
    aligned: bool | None,
    translate: bool,
    genetic_code: int | None,
    structure: str | None,
    variants: str | None,
    subfamilies: str | None,
    threads: int,
    **stated: Any,
) -> int:
    """Score families, find their motifs, and write one report.

    Each INPUT is a file with one family of related sequences, aligned or not, or a folder of such
    files. With --database it is one protein instead, as a sequence or a structure. Without an
    INPUT, the families are those that the --config lists.

    A bad family is skipped, and makes the exit status 1. Run again, the command does only what is
    missing or changed.

    \b
    Example:
      imlcs analyze data/globins45.fa data/fn3.sto -o analysis -t 2
    """
    from imlcs.analysis import inputs as sources
    from imlcs.analysis.batch import analyse_all
    from imlcs.analysis.config import check_config_file
    from imlcs.analysis.reporting import refuse_in_report, report
    from imlcs.analysis.row import Row
    from imlcs.analysis.settings import overruled
    from imlcs.cli.closing import close
    from imlcs.report.stored import Listed, has_results
    from imlcs.scoring.options import check_range
    from imlcs.store.lock import locked
    from imlcs.windows.build import check_realign

    check_range("threads", threads, 1)
    check_realign(aligned, stated["realign"])
    for given in exclude:
        sources.refuse_pipe(given, "--exclude")
    if variants is not None:
        sources.check_variants(variants)
    if subfamilies is not None:
        sources.check_subfamilies(subfamilies)
    settings = overruled(check_config_file(config) if config else {}, stated)
    common = Row(
        reference=reference or "",
        exclude=exclude,
        aligned=aligned,
        translate=translate,
        genetic_code=genetic_code,
        structure=structure,
        variants=variants,
        subfamilies=subfamilies,
    )
    if inputs and stated["database"]:
        rows = sources.rows_of_queries(inputs, common, output)
    elif inputs:
        rows = sources.rows_of_files(inputs, common, settings)
    elif config and common == Row():
        rows = sources.rows_of_sheet(settings)
    else:
        raise OptionError("give an INPUT, or only --config with a family sheet that says the rest")
    settings.warn_of_long_windows()
    others = [config, settings.database, None if inputs else settings.families]
    refuse_in_report(others, rows, output)
    output.mkdir(parents=True, exist_ok=True)
    with locked(output):
        rows = sources.downloaded(rows, output)
        if settings.database:
            rows = sources.with_families(rows, output, settings, threads)
        endings = analyse_all(rows, others, output, settings, threads, name_failure)
        report([Listed(e.row.name, e.row.folder, e.error) for e in endings], output, settings)
        if all(ended.error for ended in endings) and has_results(output):  # an earlier run's
            return 1
        if kept := sum(ended.was_up_to_date for ended in endings):
            say("imlcs: ", f"up to date from an earlier run: {kept:,} of the families")
        return close(output)


def name_failure(failed: "Failed") -> None:
    name, error = failed.row.name, failed.error
    say(ERROR_PREFIX, error if error.startswith(f"{name}: ") else f"{name}: {error}")
