"""Pfam and InterPro entries: their alignments and their member proteins."""

import io
import os
from collections.abc import Callable, Iterator
from time import sleep
from typing import Any, TypeVar
from urllib.parse import quote, urlsplit

from imlcs.errors import FetchError, InputError, LimitError, some_of
from imlcs.families import formats, residues, text
from imlcs.families.formats.records import Records
from imlcs.fetch.download import Download, sample
from imlcs.fetch.http import WAITS, BadReply, Reply, Service, StatusError
from imlcs.progress import bar

Item = TypeVar("Item")
Json = dict[str, Any]

DEFAULT_URL = "https://www.ebi.ac.uk/interpro/api"
PAGE, SMALL_PAGE = "page_size=200", "page_size=20"
PAUSE = 0.2  # seconds between pages, to go easy on a public service
MOST_TO_SAMPLE = 10_000  # a sample needs every page, and that is not worth it for more proteins
LEAST_SHORTFALL = 5  # rows
# InterPro also answers 404 for its own passing faults.
RETRIES = {404: WAITS[:2]}


class InterPro:
    def __init__(self, timeout: float, progress: bool) -> None:
        base = os.environ.get("IMLCS_INTERPRO_URL") or DEFAULT_URL
        self.service = Service("InterPro", base, timeout, progress)
        self.download = Download("InterPro")

    def fetch(
        self, accession: str, members: str | None, domain_only: bool, cap: int | None, seed: int
    ) -> Download:
        pfam = accession.startswith("PF")
        path = f"{'pfam' if pfam else 'interpro'}/{accession}"
        annotations = self.entry(path, accession).get("entry_annotations")
        if members in ("reviewed", "all"):
            self.proteins(path, accession, members, domain_only, cap, seed)
        elif not self.alignment(path, members or "seed", annotations, cap, seed):
            fault = f"{accession} has no {members or 'seed'} alignment"
            if members or pfam:
                raise FetchError(f"{fault}; try --members reviewed or --members all")
            self.download.note(f"{fault}, so these are the domains of its reviewed proteins")
            self.proteins(path, accession, "reviewed", True, cap, seed)
        if pfam:
            self.pfam_release()
        return self.download

    def accession_of(self, short_name: str) -> str:
        # The search matches any part of any name, so the right row may be on any page.
        url = f"{self.service.base}/entry/pfam/?search={quote(short_name)}&extra_fields=short_name"

        def read(row: Json) -> tuple[str, str]:
            return row["extra_fields"]["short_name"] or "", row["metadata"]["accession"].upper()

        found: dict[str, str] = {}
        for _, rows in self.pages(f"{url}&{PAGE}", read):
            found.update(rows)
            if short_name in found:
                return found[short_name]
        alike = [name for name in found if name.lower() == short_name.lower()]
        if len(alike) == 1:
            return found[alike[0]]
        hint = f"; these come close: {some_of(alike or sorted(found, key=len))}" if found else ""
        raise FetchError(f"Pfam has no family named {short_name!r}, and it is no accession{hint}")

    def entry(self, path: str, accession: str) -> Json:
        def read(reply: Reply) -> Json:
            if reply.status == 204:
                raise FetchError(f"InterPro has no entry {accession}; it may have been retired")
            if reply.status == 410:
                date = str(reply.json().get("deletion_date") or "")[:10]
                raise FetchError(f"{accession} was deleted from InterPro{date and ' on ' + date}")
            if version := reply.headers.get("InterPro-Version"):
                self.download.releases["InterPro"] = version
            return {**reply.json()["metadata"]}

        url = f"{self.service.base}/entry/{path}/"
        return self.service.get(url, read, answers=(200, 204, 410), waits=RETRIES)

    def pfam_release(self) -> None:
        try:
            self.download.releases["Pfam"] = self.service.get(
                f"{self.service.base}/", lambda r: str(r.json()["databases"]["pfam"]["version"])
            )
        except FetchError:
            self.download.note("InterPro did not say which Pfam release this is")

    def alignment(
        self, path: str, kind: str, annotations: object, cap: int | None, seed: int
    ) -> bool:
        """Whether the entry has one."""
        if isinstance(annotations, dict) and annotations and f"alignment:{kind}" not in annotations:
            return False
        url = self.download.url = f"{self.service.base}/entry/{path}/?annotation=alignment:{kind}"
        try:
            records, total = self.service.get(
                url, lambda reply: read_alignment(reply, cap, seed), accept="*/*", waits=RETRIES
            )
        except StatusError as error:
            if error.status in (204, 404) and not annotations:
                return False
            raise
        self.download.headers, self.download.rows = records.headers, records.rows
        if total > len(records.rows):
            self.note_sample(total, seed)
        return True

    def proteins(
        self, path: str, accession: str, members: str, domain_only: bool, cap: int | None, seed: int
    ) -> None:
        database = "reviewed" if members == "reviewed" else "uniprot"
        url = f"{self.service.base}/protein/{database}/entry/{path}/?{PAGE}&extra_fields=sequence"
        self.download.url = url
        rows: dict[str, str] = {}  # by header, so that a protein sent twice counts once
        first_only = False
        with bar(self.service.progress, accession, None, "protein") as done:
            for count, page in self.pages(
                url, lambda row: read_protein(row, accession, domain_only)
            ):
                for records in page:
                    rows.update(records)
                if done:
                    done(len(page))
                if first_only := cap is not None and count > MOST_TO_SAMPLE and len(rows) > cap:
                    break
                if max(len(rows), 0 if cap else count) > residues.MAX_SEQUENCES:
                    raise LimitError(
                        f"{accession} has about {count:,} proteins; set --max-sequences"
                    )
        if not rows:
            kind = "reviewed proteins" if members == "reviewed" else "proteins"
            raise FetchError(f"InterPro lists no {kind} for {accession}")

        kept = set(list(rows)[:cap] if first_only or cap is None else sample(rows, cap, seed))
        self.download.headers = [header for header in rows if header in kept]
        self.download.rows = [rows[header] for header in self.download.headers]
        if first_only:
            self.download.note(
                f"took the first {cap:,} sequences by accession, of about {count:,} proteins; "
                "this is no random sample, which --members full would give"
            )
        elif len(kept) < len(rows):
            self.note_sample(len(rows), seed)

    def note_sample(self, total: int, seed: int) -> None:
        size = len(self.download.rows)
        self.download.note(f"took a random sample of {size:,} of {total:,} sequences (seed {seed})")

    def pages(self, url: str, read_row: Callable[[Json], Item]) -> Iterator[tuple[int, list[Item]]]:
        """Each page, with the server's estimate of the rows in all of them."""

        def read(reply: Reply) -> tuple[int, list[Item], str]:
            if reply.status == 204:
                if seen:  # a page is linked to only if it has rows
                    raise BadReply("a page of the list came back empty")
                return 0, [], ""
            page = reply.json()
            if seen and not page["results"]:
                raise BadReply("a page of the list came back empty")
            received.update(row["metadata"]["accession"] for row in page["results"])
            return page.get("count") or 0, list(map(read_row, page["results"])), page["next"] or ""

        seen: set[str] = set()
        received: set[str] = set()
        promised = 0
        retries = dict(RETRIES)
        while url:
            if url in seen:
                raise FetchError("InterPro's pages run in a circle, so the list is not whole")
            try:
                count, rows, following = self.service.get(
                    url, read, answers=(200, 204), waits=retries
                )
            except StatusError as error:
                if error.status != 408 or PAGE not in url or 408 in retries:
                    raise
                url, retries[408] = url.replace(PAGE, SMALL_PAGE), WAITS
                continue
            seen.add(url)
            promised = max(promised, count)
            yield count, rows
            # A mirror may pass on links to the service that it mirrors; only the query matters.
            if following and urlsplit(following).hostname != urlsplit(url).hostname:
                following = urlsplit(url)._replace(query=urlsplit(following).query).geturl()
            if url := following:
                sleep(PAUSE)

        # The count is an estimate, though a close one.
        fault = f"InterPro's list ended after {len(received):,} of about {promised:,} rows"
        if promised - len(received) > max(LEAST_SHORTFALL, promised / 20):
            raise FetchError(f"{fault}, so it is not whole; try again later")
        if promised - len(received) > max(LEAST_SHORTFALL, promised / 100):
            self.download.note(f"{fault}; fetch it again if every one matters")


def read_protein(row: Json, entry: str, domain_only: bool) -> dict[str, str]:
    accession, sequence = row["metadata"]["accession"].upper(), row["extra_fields"]["sequence"]
    if not sequence or not residues.is_clean(sequence):
        raise BadReply(f"the reply has no proper sequence for {accession}")
    name = " ".join((row["metadata"].get("name") or "").split())
    if not domain_only:
        return {f"{accession} {name}".strip(): sequence}

    domains = {}
    for match in row.get("entries") or row["entry_subset"]:
        if match["accession"].upper() != entry:
            continue
        for copy in match["entry_protein_locations"]:
            pieces = sorted((piece["start"], piece["end"]) for piece in copy["fragments"])
            if not all(1 <= start <= end <= len(sequence) for start, end in pieces):
                raise BadReply(f"the reply puts a domain outside the sequence of {accession}")
            place = ",".join(f"{start}-{end}" for start, end in pieces)
            domains[f"{accession}/{place} {name}".strip()] = "".join(
                sequence[start - 1 : end] for start, end in pieces
            )
    if not domains:
        raise BadReply(f"the reply does not say where the domain lies in {accession}")
    return domains


def read_alignment(reply: Reply, cap: int | None, seed: int) -> tuple[Records, int]:
    """The rows, and how many there were. With a cap, only the sampled ones are ever in memory."""

    def lines() -> Iterator[tuple[str, str]]:
        """Each line, after the name of the row that it belongs to."""
        file = reply.open()
        while line := file.readline(16 * residues.MAX_RESIDUES).decode(errors="replace"):
            words = line.split(maxsplit=2)
            if words[:1] == ["#=GS"] and len(words) > 2:
                yield words[1], line
            elif not line.startswith("#="):
                yield words[0] if len(words) > 1 and line[0] != "#" else "", line

    names = {name for name, _ in lines() if name} if cap else set()
    kept = sample(names, cap, seed) if cap else None
    stockholm = io.StringIO()
    for name, line in lines():
        if kept is None or not name or name in kept:
            stockholm.write(line)
        if stockholm.tell() > text.MAX_BYTES:
            raise LimitError("this alignment is too large to hold; set --max-sequences lower")
    try:
        records = formats.parse(stockholm.getvalue().split("\n"), "InterPro")[0]
    except LimitError:
        raise
    except InputError as error:
        raise BadReply("the reply is not a whole Stockholm alignment") from error
    records.rows = residues.tidy(records.rows)
    if not records.aligned or len(set(map(residues.width, records.rows))) != 1:
        raise BadReply("the reply is not a whole Stockholm alignment")
    return records, len(names)
