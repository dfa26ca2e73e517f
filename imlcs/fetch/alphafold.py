"""Which of AlphaFold DB's records is the model that was asked for, and how it is numbered."""

import re
from contextlib import suppress
from typing import Any, NamedTuple
from urllib.parse import urljoin, urlsplit

from imlcs.errors import FetchError, some_of
from imlcs.fetch.download import Download
from imlcs.fetch.http import BadReply, Reply, Service, StatusError
from imlcs.fetch.identifiers import PROTEIN
from imlcs.fetch.uniprot import UniProt

DEEPMIND = "GDM"
# The items of an mmCIF file that hold residues' numbers as viewers show them.
NUMBERS = re.compile(r"(?i).*(auth_seq_(id|num|align_beg|align_end)(_\d)?|pdb_seq_num)$")


class Model(NamedTuple):
    url: str
    id: str
    accession: str
    is_complex: bool
    provider: str
    start: int  # in the protein
    length: int
    version: str


def models_in(reply: Reply) -> list[Model]:
    """Fields have a new name and an old. A record that cannot be used is passed over."""

    def field(record: dict[str, Any], *names: str) -> str:
        values = (record.get(name) for name in names)
        return next((str(v) for v in values if isinstance(v, str | int) and v != ""), "")

    def number(record: dict[str, Any], *names: str) -> int:
        return int(text) if re.fullmatch("[0-9]{1,9}", text := field(record, *names)) else 0

    def model(record: dict[str, Any]) -> Model:
        start = number(record, "sequenceStart", "uniprotStart") or 1
        end = number(record, "sequenceEnd", "uniprotEnd")
        return Model(
            url=record["cifUrl"],
            id=field(record, "modelEntityId", "entryId"),
            accession=field(record, "uniprotAccession"),
            is_complex=bool(record.get("isComplex")),
            provider=field(record, "providerId") or DEEPMIND,
            start=start,
            length=end - start + 1 if end else len(field(record, "sequence", "uniprotSequence")),
            version=field(record, "latestVersion"),
        )

    if not isinstance(listed := reply.json_value(), list):
        raise BadReply("the reply is not a list of models")
    records = (record for record in listed if isinstance(record, dict))
    return [model(r) for r in records if isinstance(r.get("cifUrl"), str) and r["cifUrl"]]


def choose_model(service: Service, wanted: str, download: Download) -> Model:
    """`wanted` is as `structure_id` gives it. A reply lists isoforms, parts and complexes too."""
    accession = re.sub(r"^AF-|-F\d+$", "", wanted)
    if not PROTEIN.fullmatch(accession):
        models = listed_for(service, wanted)
    elif not (models := of_protein(service, accession)) and (now := primary_of(accession, service)):
        download.note(f"{accession} was merged into {now}; took that one's model")
        models, wanted, accession = of_protein(service, now), wanted.replace(accession, now), now
    if wanted != f"AF-{accession}" or not PROTEIN.fullmatch(accession):  # it names one model
        models = [model for model in models if model.id == wanted]
    if not models:
        raise StatusError("no model", 404)

    def preference(model: Model) -> tuple[bool, bool, bool, int, int]:
        is_own, is_deepminds = model.accession == accession, model.provider == DEEPMIND
        return is_own, not model.is_complex, is_deepminds, model.length, -model.start

    best = max(models, key=preference)
    if best.accession != accession and best.id != wanted:
        download.note(f"AlphaFold DB has no model of {accession}; took {best.accession}")
    describe(best, [model for model in models if model.accession == best.accession], download)
    download.url = urljoin(f"{service.base}/", best.url)
    if urlsplit(download.url).scheme not in ("http", "https"):
        raise FetchError(f"AlphaFold DB gave {download.url!r} as the address of a model")
    download.releases = {"AlphaFold DB": best.version}
    return best


def listed_for(service: Service, name: str) -> list[Model]:
    try:
        return service.get(f"{service.base}/api/prediction/{name}", models_in)
    except StatusError as error:
        if error.status not in (400, 404, 410):
            raise
        return []


def of_protein(service: Service, accession: str) -> list[Model]:
    """Its isoforms' too."""
    stem = accession.partition("-")[0]
    return [m for m in listed_for(service, accession) if m.accession.partition("-")[0] == stem]


def primary_of(accession: str, service: Service) -> str:
    """The entry that a secondary accession was merged into. Empty if UniProt names none."""
    with suppress(FetchError):
        uniprot = UniProt(service.timeout, progress=False)
        with uniprot.service.session:
            protein = uniprot.trace(accession)
        if protein and protein.status == "merged":
            return protein.accession
    return ""


def describe(best: Model, models: list[Model], download: Download) -> None:
    """Unless it is DeepMind's, and of the whole protein as far as the reply tells."""
    end = best.start + best.length - 1
    others = [m for m in models if m.start < best.start or m.start + m.length - 1 > end]
    others = [model for model in others if not model.is_complex]
    if best.provider == DEEPMIND and best.start == 1 and not others:
        return
    maker = "DeepMind" if best.provider == DEEPMIND else f"{best.provider}, whose own terms apply"
    parts = [f"{m.id} ({m.start}-{m.start + m.length - 1})" for m in others if m.id]
    download.note(
        f"the model {best.id or 'that was taken'} covers residues {best.start} to {end} of "
        f"{best.accession}, and is numbered so; it was made by {maker}"
        + f". Others are {some_of(parts, 30)}"
        * bool(parts)
    )


def numbered_as_the_protein(text: str, model: Model) -> str:
    """A part's file counts from 1."""
    if model.start == 1:
        return text
    from gemmi import cif

    try:
        document = cif.read_string(text)
    except (ValueError, RuntimeError) as error:
        raise BadReply("the reply is no whole mmCIF file") from error
    block = document[0]
    if not (numbers := block.find_values("_atom_site.auth_seq_id")):
        labels = list(block.find_values("_atom_site.label_seq_id"))
        block.find_mmcif_category("_atom_site.").loop.add_columns(["_atom_site.auth_seq_id"], "?")
        numbers = block.find_values("_atom_site.auth_seq_id")
        for n, label in enumerate(labels):
            numbers[n] = label
    own = [int(number) for number in numbers if number.isdigit()]
    if min(own, default=0) >= model.start and max(own) > model.length:  # it is numbered already
        return text
    for name in block.get_mmcif_category_names():
        for tag in filter(NUMBERS.match, list(block.find_mmcif_category(name).tags)):
            column = block.find_values(tag)
            for n in (n for n, number in enumerate(column) if number.isdigit()):
                column[n] = str(int(column[n]) + model.start - 1)
    return document.as_string()
