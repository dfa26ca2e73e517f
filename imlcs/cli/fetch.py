import json

import click

from imlcs.cli import options, say
from imlcs.errors import OptionError, counted
from imlcs.fetch.download import SOURCE_SUFFIX
from imlcs.fetch.identifiers import MEMBERS, parse_query
from imlcs.output import files
from imlcs.output.fasta import format_fasta


@click.command()
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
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
@click.option("--skip-missing", is_flag=True, help="Go on without accessions that are nowhere.")
@click.option(
    "--timeout",
    metavar="SECONDS",
    type=click.FloatRange(0.1, 3600),
    default=100,  # InterPro itself gives up on a query after 90
    help="How long a server may stay silent.",
)
@options.output
def fetch(
    ids: tuple[str, ...],
    members: str | None,
    domain_only: bool,
    max_sequences: int | None,
    seed: int,
    skip_missing: bool,
    timeout: float,
    output: str,
) -> None:
    """Download a family from Pfam, InterPro or UniProt, as FASTA.

    ID is a Pfam or InterPro accession, a Pfam short name, or several UniProt accessions. With -o,
    the source, release, date and checksum go to FILE.source.json.

    \b
    Example:
      imlcs fetch AP_endonuc_2 -o AP_endonuc_2.fasta
    """
    from imlcs.fetch.interpro import InterPro
    from imlcs.fetch.uniprot import UniProt

    query = parse_query(" ".join(ids))
    files.check_targets([output])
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

    fasta = format_fasta(download.headers, download.rows)
    asked = {
        "ids": query.ids,
        "members": members,
        "domain_only": domain_only,
        "max_sequences": max_sequences,
        "seed": seed,
    }
    outputs: dict[str, str | bytes] = {}
    if output != files.STDOUT and not files.is_stream(output):
        record = download.provenance(asked, files.as_stored(output, fasta))
        outputs[output + SOURCE_SUFFIX] = json.dumps(record, indent=2) + "\n"
    files.write(outputs | {output: fasta})
    releases = ", ".join(f"{name} {release}" for name, release in download.releases.items())
    say(
        "imlcs: ",
        f"fetched {counted(len(download.rows), 'sequence')} from {releases or download.service}",
    )
