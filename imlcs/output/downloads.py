"""A download's file, and the record that stands beside it."""

import json
from typing import Any

from imlcs.fetch.download import SOURCE_SUFFIX, Download
from imlcs.output import files
from imlcs.output.fasta import format_fasta


def files_of_family(download: Download, asked: dict[str, Any], path: str) -> dict[str, str]:
    return with_record(download, asked, path, format_fasta(download.headers, download.rows))


def files_of_structure(download: Download, text: str, wanted: str, path: str) -> dict[str, str]:
    return with_record(download, {"structure": wanted}, path, text)


def with_record(download: Download, asked: dict[str, Any], path: str, text: str) -> dict[str, str]:
    if path == files.STDOUT or files.is_stream(path):
        return {path: text}
    record = download.provenance(asked, files.as_stored(path, text))
    return {path + SOURCE_SUFFIX: json.dumps(record, indent=2) + "\n", path: text}
