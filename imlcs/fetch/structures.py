"""A structure from the PDB, or a model from AlphaFold DB, always as mmCIF."""

import os
import re
from typing import Any
from urllib.parse import urljoin, urlsplit

from imlcs.errors import FetchError
from imlcs.fetch.download import Download
from imlcs.fetch.http import BadReply, Reply, Service, StatusError

PDB_URL, ALPHAFOLD_URL = "https://files.rcsb.org", "https://alphafold.ebi.ac.uk"
MMCIF = "chemical/x-cif, */*"


def fetch_structure(wanted: str, timeout: float, progress: bool) -> tuple[Download, str]:
    """`wanted` is as `structure_id` gives it."""
    is_model = wanted.startswith("AF-")
    name, variable, default = (
        ("AlphaFold DB", "IMLCS_ALPHAFOLD_URL", ALPHAFOLD_URL)
        if is_model
        else ("the PDB", "IMLCS_PDB_URL", PDB_URL)
    )
    service = Service(name, os.environ.get(variable) or default, timeout, progress)
    download = Download(name, f"{service.base}/download/{wanted}.cif.gz")
    with service.session:
        try:
            if is_model:
                choose_model(service, wanted.removeprefix("AF-"), download)
            return download, service.get(download.url, whole_mmcif, accept=MMCIF)
        except StatusError as error:
            if error.status not in (400, 404, 410):
                raise
            why = "viral and very long proteins have none" if is_model else "it may be obsolete"
            raise FetchError(f"{name} has no {wanted}; {why}") from error


def choose_model(service: Service, accession: str, download: Download) -> None:
    """The reply lists isoforms, parts and complexes too. Fields have an old name and a new."""

    def models_in(reply: Reply) -> list[dict[str, Any]]:
        listed = reply.json_value()
        if not isinstance(listed, list):
            raise BadReply("the reply is not a list of models")
        return [model for model in listed if model["cifUrl"] and model["uniprotAccession"]]

    def preference(model: dict[str, Any]) -> tuple[bool, bool, int]:
        sequence = model.get("sequence") or model.get("uniprotSequence") or ""
        return model["uniprotAccession"] == accession, not model.get("isComplex"), len(sequence)

    models = service.get(f"{service.base}/api/prediction/{accession}", models_in)
    stem = accession.partition("-")[0]
    models = [model for model in models if model["uniprotAccession"].partition("-")[0] == stem]
    if not models:
        raise StatusError("no model", 404)
    best = max(models, key=preference)
    if best["uniprotAccession"] != accession:
        download.note(f"AlphaFold DB has no model of {accession}; took {best['uniprotAccession']}")
    download.url = urljoin(f"{service.base}/", best["cifUrl"])
    if urlsplit(download.url).scheme not in ("http", "https"):
        raise FetchError(f"AlphaFold DB gave {download.url!r} as the address of a model")
    download.releases = {"AlphaFold DB": str(best.get("latestVersion", ""))}


def whole_mmcif(reply: Reply) -> str:
    text = reply.text()
    if not (re.match(r"\s*(#.*\n\s*)*data_", text) and "_atom_site." in text):
        raise BadReply("the reply is no mmCIF file")
    if not text.endswith("\n"):
        raise BadReply("the download was cut short")
    return text
