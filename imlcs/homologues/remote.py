"""Downloads what an argument names, if it is no file. Only the id is sent."""

import os

from imlcs.errors import InputError
from imlcs.fetch import TIMEOUT
from imlcs.fetch.identifiers import PROTEIN, structure_id
from imlcs.output import files
from imlcs.output.downloads import files_of_family, files_of_structure


def local_structure(given: str, folder: str) -> str:
    """The path of a file, or of the download in `folder`, which is fetched only once."""
    if os.path.exists(given) or not (wanted := structure_id(given)):
        return given
    path = os.path.join(folder, f"{wanted}.cif")
    if not os.path.exists(path):
        from imlcs.fetch.structures import fetch_structure

        made = files_of_structure(*fetch_structure(wanted, TIMEOUT, progress=True), wanted, path)
        os.makedirs(folder, exist_ok=True)
        files.write(made)
    return path


def local_query(given: str, folder: str) -> str:
    """Here a bare accession stands for its sequence, and AF-ACCESSION for its model."""
    if given == "-" or os.path.exists(given):
        return given
    if not PROTEIN.fullmatch(given):
        if not structure_id(given):
            raise InputError(f"{given}: there is no such file, and it is no accession or PDB id")
        return local_structure(given, folder)
    path = os.path.join(folder, f"{given.upper()}.fasta")
    if not os.path.exists(path):
        from imlcs.fetch.uniprot import UniProt

        uniprot = UniProt(TIMEOUT, progress=True)
        with uniprot.service.session:
            download = uniprot.fetch([given.upper()], skip_missing=False)
        os.makedirs(folder, exist_ok=True)
        files.write(files_of_family(download, {"ids": [given.upper()]}, path))
    return path
