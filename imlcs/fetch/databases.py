"""One of UniProt's FASTA files: resumed where it broke off, and checked before it gets its name."""

import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from imlcs.errors import FetchError
from imlcs.fetch.download import Download
from imlcs.fetch.http import BadReply, Reply, Service
from imlcs.fetch.identifiers import DATABASES

DEFAULT_URL = "https://ftp.uniprot.org/pub/databases/uniprot"


class Published(NamedTuple):
    size: int
    md5: str
    release: str


def fetch_database(name: str, path: Path, timeout: float, progress: bool) -> dict[str, Any]:
    """Writes `path`, unless it is that release already, and returns its record."""
    base = os.environ.get("IMLCS_UNIPROT_FILES_URL") or DEFAULT_URL
    service = Service("UniProt's downloads", base, timeout, progress)
    folder, _, file = f"{service.base}/{DATABASES[name]}".rpartition("/")
    with service.session:
        published = service.get(
            f"{folder}/RELEASE.metalink", lambda reply: published_in(reply, file), accept="*/*"
        )
        if not (checksum := checked(path, published)):
            checksum = download_to(path, service, f"{folder}/{file}", published)
    download = Download("UniProt", f"{folder}/{file}", {name: published.release})
    record = download.provenance({"database": name}, b"")
    return record | {"sha256": checksum, "sequences": None, "bytes": published.size}


def download_to(path: Path, service: Service, url: str, published: Published) -> str:
    """A new release has the same address, so the unfinished file is named by its checksum."""
    part = path.with_name(f"{path.name}.{published.md5[:8]}.part")
    for other in path.parent.iterdir():
        is_part = re.fullmatch(re.escape(path.name) + r"\.[0-9a-f]{8}\.part", other.name)
        if is_part and other != part:
            other.unlink()
    for was_resumed in part.exists(), False:
        service.resume(url, part, published.size)
        if checksum := checked(part, published):
            part.replace(path)
            return checksum
        part.unlink()
        if not was_resumed:
            break
    raise FetchError(
        f"{url} does not have its published checksum, and was discarded. A new release may have "
        "appeared meanwhile; try again"
    )


def published_in(reply: Reply, file: str) -> Published:
    """Metalink 3 or 4."""
    try:
        root = ElementTree.fromstring(reply.text())
    except ElementTree.ParseError as error:
        raise BadReply("the list of files is not whole XML") from error
    for entry in root.iterfind(".//{*}file"):
        hashes = {own.get("type", "").lower(): own.text for own in entry.iterfind(".//{*}hash")}
        size, md5 = entry.findtext("{*}size", "").strip(), (hashes.get("md5") or "").strip().lower()
        if entry.get("name") == file and re.fullmatch("[0-9]+ [0-9a-f]{32}", f"{size} {md5}"):
            return Published(int(size), md5, root.findtext(".//{*}version", "").strip())
    raise BadReply(f"the list of files has no size and checksum for {file}")


def checked(path: Path, published: Published) -> str | None:
    """Its SHA-256, if it is the published file."""
    md5, sha256 = hashlib.md5(usedforsecurity=False), hashlib.sha256()
    with suppress(FileNotFoundError), open(path, "rb") as file:
        if path.stat().st_size == published.size:
            while piece := file.read(2**20):
                md5.update(piece)
                sha256.update(piece)
            return sha256.hexdigest() if md5.hexdigest() == published.md5 else None
    return None
