"""The public services on loopback, as their published contracts describe them, faults included.

Every accession and sequence here is invented.
"""

import gzip
import hashlib
import json
import random
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from samples import atoms, mutate, random_string

_rng = random.Random(0)
DOMAIN = random_string(_rng, 40)
MEMBERS = {
    f"P9{n:04}": "MSS" + "".join(c if _rng.random() < 0.8 else "A" for c in DOMAIN) + "KKE"
    for n in range(450)
}
REVIEWED = list(MEMBERS)[:5]
SEED, FULL = list(MEMBERS)[:4], list(MEMBERS)[:60]

MERGED = {"Q90001": "P90001"}
SPLIT = {"Q90002": ["P90002", "P90003"]}
IN_UNISAVE = {accession: mutate(_rng, DOMAIN, 0.2) for accession in ("Q90003", "Q90002")}
IN_UNIPARC = {"Q90004": mutate(_rng, DOMAIN, 0.2)}
LOST = "Q90005"  # deleted, and in no archive

ENTRIES = {
    "PF90001": {"alignment:seed": len(SEED), "alignment:full": len(FULL)},
    "PF90002": {"hmm": 0},
    "IPR900001": {},
}
DELETED_ENTRY = "PF90009"
SHORT_NAMES = {f"Toy_fold_{n}": f"PF8{n:04}" for n in range(250)} | {"Toy_fold": "PF90001"}
STREAM_ERROR = "\n\nError encountered when streaming data. Please try again later.\n"


@dataclass
class Answer:
    status: int = 200
    body: bytes = b""
    headers: dict = field(default_factory=dict)
    cut: bool = False  # promise the whole body, and send half


def as_json(document, status=200):
    headers = {"Content-Type": "application/json", "InterPro-Version": "107.0"}
    return Answer(status, json.dumps(document).encode(), headers)


def as_fasta(records):
    text = "".join(f">{h}\n{s[:30]}\n{s[30:]}\n" for h, s in records)
    return Answer(200, text.encode(), {"x-uniprot-release": "2026_03"})


def aligned_row(accession):
    row = MEMBERS[accession][3:-3]
    return row[:20] + ("gg" if accession == "P90001" else "..") + row[20:]


def stockholm(accessions):
    lines = ["# STOCKHOLM 1.0", "#=GF ID Toy_fold", f"#=GF SQ {len(accessions)}"]
    lines += [f"#=GS {a}_TOY/4-43 AC {a}.1" for a in accessions]
    lines += [f"{a}_TOY/4-43   {aligned_row(a)}" for a in accessions]
    return "\n".join([*lines, "#=GC RF " + "x" * 42, "//\n"]).encode()


def page(url, query, rows, count):
    if not rows:
        return Answer(204)
    start, size = int(query.get("cursor", "0")), int(query.get("page_size", 20))
    more = start + size < len(rows)
    following = f"{url}?{urlencode(query | {'cursor': start + size})}" if more else None
    return as_json({"count": count, "next": following, "results": rows[start : start + size]})


def protein_row(accession, entry):
    """The first protein has a second copy of the domain, in two pieces."""
    copies = [[(4, 43)], [(44, 46), (1, 2)]] if accession == "P90000" else [[(4, 43)]]
    places = [{"fragments": [{"start": a, "end": b} for a, b in copy]} for copy in copies]
    return {
        "metadata": {"accession": accession, "name": "Toy protein"},
        "entries": [{"accession": entry, "entry_protein_locations": places}],
        "extra_fields": {"sequence": MEMBERS[accession]},
    }


def interpro(words, query, url, estimate):
    match words:
        case []:
            return as_json({"databases": {"pfam": {"version": "38.0"}}})
        case ["entry", "pfam"]:
            rows = [
                {"metadata": {"accession": accession}, "extra_fields": {"short_name": name}}
                for name, accession in SHORT_NAMES.items()
                if query["search"].lower() in name.lower()
            ]
            return page(url, query, rows, len(rows))
        case ["entry", _, entry] if entry == DELETED_ENTRY:
            return as_json({"accession": entry.lower(), "deletion_date": "2021-03-04T00:00"}, 410)
        case [*_, entry] if entry not in ENTRIES:
            return Answer(204)
        case ["entry", _, entry] if "annotation" not in query:
            return as_json({"metadata": {"accession": entry, "entry_annotations": ENTRIES[entry]}})
        case ["entry", _, entry] if query["annotation"] in ENTRIES[entry]:
            body = gzip.compress(stockholm(SEED if "seed" in query["annotation"] else FULL))
            return Answer(200, body, {"Content-Type": "text/plain", "Content-Encoding": "gzip"})
        case ["protein", database, "entry", _, entry]:
            accessions = REVIEWED if database == "reviewed" else list(MEMBERS)
            rows = [protein_row(a, entry) for a in accessions if entry != "PF90002"]
            return page(url, query, rows, estimate or len(rows) + 3)
    return as_json({"Error": "list index out of range"}, 404)


def uniprot(words, query):
    def live(accessions):
        return as_fasta(
            (f"sp|{a}|{a}_TOY Toy SV=2", MEMBERS[a]) for a in accessions if a in MEMBERS
        )

    accession, _, suffix = words[-1].partition(".")
    match words:
        case ["uniprotkb", "accessions"]:
            return live(query["accessions"].split(","))
        case ["uniprotkb", _] if accession in MERGED:
            place = f"/uniprot/uniprotkb/{MERGED[accession]}.{suffix}?from={accession}"
            return Answer(303, headers={"Location": place})
        case ["uniprotkb", _] if accession in MEMBERS:
            return live([accession]) if suffix == "fasta" else as_json({"entryType": "reviewed"})
        case ["uniprotkb", _] if accession in (*SPLIT, *IN_UNISAVE, *IN_UNIPARC, LOST):
            reason = {"inactiveReasonType": "DELETED"}
            if accession in SPLIT:
                reason = {"inactiveReasonType": "DEMERGED", "mergeDemergeTo": SPLIT[accession]}
            entry = {"entryType": "Inactive", "inactiveReason": reason}
            entry["extraAttributes"] = {"uniParcId": f"UPI{accession}"}
            return as_fasta([]) if suffix == "fasta" else as_json(entry)
        case ["unisave", _] if accession in IN_UNISAVE | MEMBERS:
            newest = f"{accession}: EV=3-9 SV=2", (IN_UNISAVE | MEMBERS)[accession]
            return as_fasta([newest, (f"{accession}: EV=1-2 SV=1", DOMAIN)])
        case ["uniparc", _] if accession[3:] in IN_UNIPARC:
            return as_fasta([(f"{accession} status=inactive", IN_UNIPARC[accession[3:]])])
    return Answer(404, b"Error messages\nResource not found")


def mmcif(sequence):
    import gemmi

    structure = gemmi.read_pdb_string(atoms(sequence))
    structure.setup_entities()
    return structure.make_mmcif_document().as_string().encode()


def pdb(words):
    known = words[-1] in ("9zz9.cif.gz", "pdb_1000zzz9.cif.gz")
    return Answer(200, gzip.compress(mmcif(MEMBERS["P90001"]))) if known else Answer(404)


PARTS = "AF-0000000000000001", "AF-0000000000000002"  # of P90004, by another provider


def alphafold(words, base):
    """P90001 also has an isoform and a complex. P90002 has only an isoform."""
    if words[0] == "files" and words[1] in PARTS:
        return Answer(200, mmcif(MEMBERS["P90001"]))
    if words[0] == "files":
        return Answer(200, mmcif(MEMBERS[words[1][3:9]][: 30 if "-2-" in words[1] else None]))

    def model(accession, **fields):
        url = f"{base}/files/AF-{accession}-F1-model_v6.cif"
        return {"uniprotAccession": accession, "cifUrl": url, "latestVersion": 6} | fields

    def part(name, start, length):
        place = {"sequenceStart": start, "sequenceEnd": start + length - 1, "providerId": "LAB"}
        return model("P90004", modelEntityId=name, cifUrl=f"{base}/files/{name}", **place)

    parts = [part(PARTS[0], 5, 20), part(PARTS[1], 1368, len(MEMBERS["P90001"]))]
    listed = {
        "P90001": [
            model("P90001-2", sequence="A" * 90),
            model("P90001", sequence="A" * 90, isComplex=True, cifUrl=f"{base}/nowhere"),
            model("P90001", uniprotSequence=MEMBERS["P90001"]),
        ],
        "P90002": [model("P90002-2", sequence=MEMBERS["P90002"][:30])],
        "P90004": [None, {"cifUrl": 7}, model(None), *parts[:2]],
        "P90005": [parts[1] | {"uniprotAccession": "P90005"}, model("P90005", sequence="A" * 9)],
        PARTS[0]: parts[:1],
    }
    return as_json(listed[words[-1]]) if words[-1] in listed else as_json({}, 404)


def uniprot_files(words, database, wanted):
    if words[-1] == "RELEASE.metalink":
        files = "".join(
            f'<file name="{name}.fasta.gz"><size>{len(body)}</size><verification>'
            f'<hash type="md5">{hashlib.md5(body).hexdigest()}</hash></verification></file>'
            for name, body in [("other", b""), ("uniprot_sprot", database), ("uniref50", database)]
        )
        xml = f'<metalink xmlns="http://www.metalinker.org/"><version>2026_03</version>{files}'
        return Answer(200, f"{xml}</metalink>".encode())
    start = int(wanted.removeprefix("bytes=").rstrip("-") or 0)
    span = f"bytes {start}-{len(database) - 1}/{len(database)}"
    return Answer(206, database[start:], {"Content-Range": span})


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        parts = urlsplit(self.path)
        service, *words = parts.path.strip("/").split("/")
        query = dict(parse_qsl(parts.query))
        if service == "interpro":
            answer = interpro(words, query, server.url + parts.path, server.estimate)
        elif service == "pdb":
            answer = pdb(words)
        elif service == "alphafold":
            answer = alphafold(words, f"{server.url}/alphafold")
        elif service == "uniprot_files":
            server.ranges.append(self.headers.get("Range", ""))
            answer = uniprot_files(words, server.database, server.ranges[-1])
        else:
            answer = uniprot(words, query)
        for n, (part, fault) in enumerate(server.faults):
            if part in self.path:
                del server.faults[n]
                answer = fault(answer) if callable(fault) else fault
                break

        self.close_connection = answer is None or answer.cut
        if answer is None:
            return
        self.send_response(answer.status)
        for name, value in {**answer.headers, "Content-Length": len(answer.body)}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(answer.body[: len(answer.body) // 2] if answer.cut else answer.body)

    def log_message(self, *_):
        pass


class StandIn(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.requests, self.faults, self.ranges = [], [], []
        self.database = gzip.compress(as_fasta(MEMBERS.items()).body)
        self.estimate = None  # of an entry's proteins
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def fail(self, part, fault, times=1):
        """Spoil the next replies to addresses that hold `part`.

        `fault` is an Answer, None to hang up, or a function from the right Answer to either.
        """
        self.faults += [(part, fault)] * times

    def count(self, part):
        return sum(part in path for path in self.requests)
