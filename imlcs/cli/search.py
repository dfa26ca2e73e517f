import os
from tempfile import TemporaryDirectory

import click

from imlcs.cli import options, say
from imlcs.cli.help import Command
from imlcs.errors import ERROR_PREFIX, OptionError, counted, some_of, warn
from imlcs.fetch.download import SOURCE_SUFFIX
from imlcs.homologues.settings import E_VALUE, MAX_SEQUENCES, ROUNDS, SearchSettings
from imlcs.output import files


@click.command(cls=Command)
@click.argument("inputs", metavar="QUERY...", nargs=-1, required=True)
@click.option(
    "--database",
    metavar="FASTA",
    required=True,
    help="The proteins to search, in a file of any size, compressed or not.",
)
@click.option(
    "--rounds",
    metavar="N",
    default=ROUNDS,
    help="Rounds of search. Each finds more distant homologues.",
)
@click.option(
    "--e-value", metavar="E", default=E_VALUE, help="How many false hits a round may expect."
)
@click.option(
    "--max-sequences",
    metavar="N",
    default=MAX_SEQUENCES,
    help="The most homologues to keep for each stretch of the query.",
)
@options.threads
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    default=files.STDOUT,
    show_default="standard output",
    help="The family, as A3M; or a folder, for several queries.",
)
def search(
    inputs: tuple[str, ...],
    database: str,
    rounds: int,
    e_value: float,
    max_sequences: int,
    threads: int,
    output: str,
) -> int:
    """Find a protein's homologues in a local database.

    QUERY is a file of sequences, a structure, a folder of them, a UniProt accession or a PDB id.
    Each sequence, and each distinct chain, gives a family. The database and the settings are
    recorded in FILE.source.json.

    \b
    Example:
      imlcs search data/2hhb.pdb.gz --database data/globins45.fa -o families/
    """
    from imlcs.analysis.searches import query_files
    from imlcs.homologues.database import Database
    from imlcs.homologues.found import files_of, remark_on
    from imlcs.homologues.queries import read_queries
    from imlcs.homologues.rounds import search_all
    from imlcs.scoring.options import check_range
    from imlcs.store.names import FolderNames

    check_range("threads", threads, 1)
    settings, source = SearchSettings(rounds, e_value, max_sequences), Database(database)
    with TemporaryDirectory() as downloads:
        paths = query_files(inputs, downloads)
        queries = [query for path in paths for query in read_queries(path)]
    is_stream = output == files.STDOUT or files.is_stream(output)
    is_folder = os.path.isdir(output) or output.endswith(os.sep)
    if len(queries) > 1 and not is_folder and (is_stream or os.path.splitext(output)[1]):
        raise OptionError(
            f"there are {len(queries)} queries ({some_of([query.name for query in queries])}), "
            "and each gives a family; give -o a folder, such as families/"
        )
    targets = [output]
    if is_folder or len(queries) > 1:
        names = FolderNames()
        stems = [names.take(query.name, "an earlier query") for query in queries]
        targets = [os.path.join(output, f"{stem}.a3m") for stem in stems]
        os.makedirs(output, exist_ok=True)
    records = [target + SOURCE_SUFFIX for target in targets if not is_stream]
    files.check_targets([*targets, *records], [*paths, database])

    status = 0
    searches = search_all(queries, source, settings, threads, progress=True)
    for target, found in zip(targets, searches, strict=True):
        name, count = found.query.name, len(found.family)
        remark = remark_on(found.tally, source.name)
        if not count:
            say(ERROR_PREFIX, f"{name}: {remark}")
            status = 1
            continue
        files.write(files_of(found, target, source, settings))
        if remark:
            warn(f"{name}: {remark}")
        else:
            say(
                "imlcs: ",
                f"{name}, in {counted(found.rounds, 'round')}: {found.tally.spell(source.name)}",
            )
    return status
