"""Proteins by accession, whatever has become of each since it was issued."""

import os
import re
from collections import Counter
from typing import Any, NamedTuple

from imlcs.errors import FetchError, InputError, some_of
from imlcs.families import formats, residues
from imlcs.families.family import first_word
from imlcs.families.formats.records import SERVER_ERROR
from imlcs.fetch.download import Download
from imlcs.fetch.http import BadReply, Reply, Service
from imlcs.progress import bar

DEFAULT_URL = "https://rest.uniprot.org"
BATCH = 200  # the service takes 1,000, but proxies refuse so long an address
FASTA = "text/plain;format=fasta"
MOST_MERGES = 5
HISTORY = "unisave/{}?format=fasta&uniqueSequences=true"  # a record for each sequence version


class Protein(NamedTuple):
    header: str
    sequence: str
    status: str = "live"
    origin: str = "UniProtKB"
    detail: str = ""

    @property
    def version(self) -> int | None:
        """Of the sequence."""
        found = re.search(r"\bSV=(\d+)", self.header)
        return int(found[1]) if found else None

    @property
    def accession(self) -> str:
        """From a header such as 'sp|P12345|NAME_HUMAN ...'."""
        parts = first_word(self.header).split("|")
        return parts[min(1, len(parts) - 1)]


class UniProt:
    def __init__(self, timeout: float, progress: bool) -> None:
        base = os.environ.get("IMLCS_UNIPROT_URL") or DEFAULT_URL
        self.service = Service("UniProt", base, timeout, progress)
        self.download = Download("UniProt", self.service.base)

    def fetch(self, asked: list[str], skip_missing: bool) -> Download:
        download = self.download
        if repeated := [accession for accession, n in Counter(asked).items() if n > 1]:
            download.note(f"asked for more than once, and fetched once: {some_of(repeated)}")
        accessions = list(dict.fromkeys(asked))

        missing = []
        with bar(self.service.progress, "UniProt", len(accessions), "protein") as done:
            for start in range(0, len(accessions), BATCH):
                batch = accessions[start : start + BATCH]
                bare = ",".join(dict.fromkeys(word.partition(".")[0] for word in batch))
                # Whatever is not live drops out of a batch without a word.
                path = f"uniprotkb/accessions?accessions={bare}&format=fasta"
                live = {protein.accession: protein for protein in self.fasta(path)}
                for word in batch:
                    accession, _, version = word.partition(".")
                    protein = live.get(accession) or self.trace(accession)
                    if protein and version:
                        protein = self.pin(accession, int(version), protein)
                    outcome = {"accession": accession, "status": "missing"}
                    if protein:
                        outcome |= self.keep(word, protein)
                    else:
                        missing.append(word)
                    download.accessions.append(outcome | {"asked": word})
                    if done:
                        done(1)

        fault = f"UniProtKB, UniSave and UniParc have no sequence for {', '.join(missing)}"
        if missing and not (skip_missing and download.rows):
            raise FetchError(f"{fault}; check the spelling, or go on with --skip-missing")
        if missing:
            download.note(f"{fault}; left out")
        return download

    def pin(self, accession: str, version: int, newest: Protein) -> Protein:
        """The sequence version that was asked for, or else the newest with a warning."""
        if newest.version == version and (newest.status == "live" or newest.origin == "UniSave"):
            return newest
        # Isoforms have no history of their own.
        history = [] if "-" in accession else self.fasta(HISTORY.format(accession))
        if old := next((protein for protein in history if protein.version == version), None):
            return old._replace(status="pinned", origin="UniSave", detail="asked for by version")
        self.download.note(
            f"UniSave has no sequence version {version} of {accession}, so this is the newest, "
            f"which may differ from {accession}.{version}"
        )
        return newest

    def keep(self, accession: str, protein: Protein) -> dict[str, str]:
        header = protein.header
        if protein.status != "live":
            outcome = f"{protein.detail}; sequence from {protein.origin}"
            self.download.note(f"{accession} was {outcome}")
            header = f"{accession} ({outcome}) {header}"
        self.download.headers.append(header)
        self.download.rows.append(protein.sequence)
        return {"status": protein.status, "origin": protein.origin, "record": protein.header}

    def trace(self, accession: str, merges: int = 0) -> Protein | None:
        """Find the sequence of an accession that a batch left out."""
        if found := self.fasta(f"uniprotkb/{accession}.fasta"):
            now = found[0].accession
            if now.split("-")[0] == accession.split("-")[0]:
                return found[0]
            return found[0]._replace(status="merged", detail=f"merged into {now}")

        # A deleted or split entry gives an empty 200 as FASTA; only its JSON says which it is.
        entry = self.entry(accession)
        reason = entry.get("inactiveReason") or {}
        kind, heirs = reason.get("inactiveReasonType"), reason.get("mergeDemergeTo") or []
        if entry and not reason and entry.get("entryType") != "Inactive":
            raise FetchError(f"UniProt lists {accession} as live but sent no sequence; try again")
        merged = kind == "MERGED" and heirs and merges < MOST_MERGES
        if merged and (heir := self.trace(heirs[0], merges + 1)):
            return heir._replace(status="merged", detail=f"merged into {heirs[0]}")

        status = "split" if kind == "DEMERGED" else "deleted"
        detail = f"split into {', '.join(heirs)}" if status == "split" else "deleted"
        archives = {"UniSave": HISTORY.format(accession)}
        if uniparc := (entry.get("extraAttributes") or {}).get("uniParcId"):
            archives["UniParc"] = f"uniparc/{uniparc}.fasta"
        if status == "split" and heirs:
            archives[heirs[0]] = f"uniprotkb/{heirs[0]}.fasta"
        failure = None
        for origin, path in archives.items():
            try:
                if found := self.fasta(path):  # the newest comes first
                    return found[0]._replace(status=status, origin=origin, detail=detail)
            except FetchError as error:
                failure = error
        if failure:
            raise failure
        return None

    def entry(self, accession: str) -> dict[str, Any]:
        def read(reply: Reply) -> dict[str, Any]:
            entry = reply.json() if reply.status == 200 else {}
            if "error" in entry:
                raise BadReply("the reply holds an error message")
            return entry

        url = f"{self.service.base}/uniprotkb/{accession}.json"
        return self.service.get(url, read, answers=(200, 404, 410))

    def fasta(self, path: str) -> list[Protein]:
        url = f"{self.service.base}/{path}"
        return self.service.get(url, self.read_fasta, accept=FASTA, answers=(200, 204, 404, 410))

    def read_fasta(self, reply: Reply) -> list[Protein]:
        if release := reply.headers.get("X-UniProt-Release"):
            self.download.releases["UniProt"] = release
        body = reply.text() if reply.status == 200 else ""
        if not body.strip():
            return []
        if SERVER_ERROR in body:
            raise BadReply("the reply ends in an error message")
        # Without a stated length, only the final newline tells a whole reply from a cut one.
        framed = "Content-Length" in reply.headers or "Transfer-Encoding" in reply.headers
        if not body.startswith(">") or not (framed or body.endswith("\n")):
            raise BadReply("the reply is not whole FASTA")
        try:
            records = formats.parse(body.split("\n"), "UniProt")[0]
        except InputError as error:
            raise BadReply("the reply is not whole FASTA") from error
        if not all(records.headers + records.rows) or not residues.is_clean("".join(records.rows)):
            raise BadReply("the reply is not whole FASTA")
        return list(map(Protein, records.headers, records.rows))
