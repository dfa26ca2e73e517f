"""A structure from the PDB, or a model from AlphaFold DB, always as mmCIF."""

import os
import re

from imlcs.errors import FetchError
from imlcs.fetch.alphafold import choose_model, numbered_as_the_protein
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
            if not is_model:
                return download, service.get(download.url, whole_mmcif, accept=MMCIF)
            model = choose_model(service, wanted, download)

            def read(reply: Reply) -> str:
                return numbered_as_the_protein(whole_mmcif(reply), model)

            return download, service.get(download.url, read, accept=MMCIF)
        except StatusError as error:
            if error.status not in (400, 404, 410):
                raise
            why = "viral and very long proteins have none" if is_model else "it may be obsolete"
            raise FetchError(f"{name} has no {wanted}; {why}") from error


def whole_mmcif(reply: Reply) -> str:
    text = reply.text()
    if not (re.match(r"\s*(#.*\n\s*)*data_", text) and "_atom_site." in text):
        raise BadReply("the reply is no mmCIF file")
    if not text.endswith("\n"):
        raise BadReply("the download was cut short")
    return text
