import json
from pathlib import Path

import click

from imlcs.cli import options, say
from imlcs.cli.help import Command
from imlcs.errors import OptionError, counted
from imlcs.fetch import TIMEOUT
from imlcs.fetch.download import SOURCE_SUFFIX
from imlcs.fetch.identifiers import DATABASES, MEMBERS, database_name, parse_query, structure_id
from imlcs.output import files
from imlcs.output.downloads import files_of_family, files_of_structure


@click.command(cls=Command)
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
@click.option(
    "--structure",
    is_flag=True,
    help="ID is a PDB id, or a UniProt accession for its AlphaFold model.",
)
@click.option("--database", is_flag=True, help=f"ID is one of {', '.join(DATABASES)}.")
@click.option(
    "--members",
    type=click.Choice(MEMBERS),
    show_default="seed",
    help="The seed or full alignment, or the reviewed or all member proteins.",
)
@click.option("--domain-only", is_flag=True, help="Cut member proteins to the domain.")
@click.option(
    "--max-sequences", metavar="N", type=click.IntRange(2), help="Take at most N, as a sample."
)
@options.seed
@click.option(
    "--skip-missing", is_flag=True, help="Go on without accessions that UniProt does not know."
)
@click.option(
    "--timeout",
    metavar="SECONDS",
    type=click.FloatRange(0.1, 3600),
    default=TIMEOUT,
    help="How long to wait for a server that sends nothing.",
)
@options.output
def fetch(
    ids: tuple[str, ...],
    structure: bool,
    database: bool,
    members: str | None,
    domain_only: bool,
    max_sequences: int | None,
    seed: int,
    skip_missing: bool,
    timeout: float,
    output: str,
) -> None:
    """Download a family, a structure or a database.

    ID is a Pfam or InterPro accession, a Pfam short name, or several UniProt accessions. With -o,
    the source, release, date and checksum go to FILE.source.json.

    \b
    Example:
      imlcs fetch AP_endonuc_2 -o AP_endonuc_2.fasta
    """
    from imlcs.fetch.interpro import InterPro
    from imlcs.fetch.uniprot import UniProt

    files.check_targets([output])
    database = database or (not structure and bool(database_name(" ".join(ids))))
    if structure or database:
        if (structure and database) or members or domain_only or max_sequences or skip_missing:
            raise OptionError("--structure and --database take no other option but --timeout")
        (save_structure if structure else save_database)(" ".join(ids), output, timeout)
        return
    query = parse_query(" ".join(ids))
    if query.kind == "proteins":
        if members or domain_only or max_sequences:
            raise OptionError(
                "--members, --domain-only and --max-sequences are for Pfam and InterPro families"
            )
        uniprot = UniProt(timeout, progress=True)
        with uniprot.service.session:
            download = uniprot.fetch(query.ids, skip_missing)
    else:
        interpro = InterPro(timeout, progress=True)
        with interpro.service.session:
            accession = (
                query.ids[0] if query.kind == "entry" else interpro.accession_of(query.ids[0])
            )
            download = interpro.fetch(accession, members, domain_only, max_sequences, seed)

    asked = {
        "ids": query.ids,
        "members": members,
        "domain_only": domain_only,
        "max_sequences": max_sequences,
        "seed": seed,
    }
    files.write(files_of_family(download, asked, output))
    releases = ", ".join(f"{name} {release}" for name, release in download.releases.items())
    say(
        "imlcs: ",
        f"fetched {counted(len(download.rows), 'sequence')} from {releases or download.service}",
    )


def save_structure(text: str, output: str, timeout: float) -> None:
    from imlcs.fetch.structures import fetch_structure

    if not (wanted := structure_id(text)):
        raise OptionError(f"{text!r} is not one PDB id or UniProt accession")
    if output.lower().removesuffix(".gz").endswith((".pdb", ".ent")):
        raise OptionError("a structure comes as mmCIF; end the output's name in .cif")
    download, structure = fetch_structure(wanted, timeout, progress=True)
    files.write(files_of_structure(download, structure, wanted, output))
    say("imlcs: ", f"fetched {wanted} from {download.service}")


def save_database(text: str, output: str, timeout: float) -> None:
    from imlcs.fetch.databases import fetch_database

    if not (name := database_name(text)):
        raise OptionError(f"the database must be one of {', '.join(DATABASES)}, not {text!r}")
    if not output.endswith(".gz") or files.is_stream(output):
        raise OptionError(f"a database stays gzipped; give a file such as -o {name}.fasta.gz")
    record = fetch_database(name, Path(output).resolve(), timeout, progress=True)
    files.write({output + SOURCE_SUFFIX: json.dumps(record, indent=2) + "\n"})
    say("imlcs: ", f"{output} is {name} {record['releases'][name]}, with its published checksum")
