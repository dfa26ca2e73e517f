"""A FASTA file of any size, which is read once for each round."""

import os
import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import InputError, warn
from imlcs.families.residues import looks_like_nucleotides
from imlcs.families.stream import BLOCK, read_blocks
from imlcs.families.text import COMPRESSIONS
from imlcs.output.facts import file_checksum, stored_record
from imlcs.progress import Progress

BGZF_START, BGZF_END = b"BC\x02\0", b"\x1b\0\x03" + bytes(9)
# The endings of their files, and how to get FASTA from them.
INDEXES = {
    "BLAST": (["pin", "phr", "psq", "pal"], "blastdbcmd -db {} -entry all -out proteins.fa"),
    "DIAMOND": (["dmnd"], "diamond getseq -d {} -o proteins.fa"),
    "MMseqs2": (["dbtype"], "mmseqs convert2fasta {} proteins.fa"),
}
CUT = "download or copy it again"


class Targets(NamedTuple):
    """A block of the database."""

    headers: Sequence[str]
    sequences: Sequence[str]
    text: bytes  # those, joined
    lengths: NDArray[np.int64]
    before: int  # sequences in the blocks before it


@dataclass
class Database:
    path: str

    def __post_init__(self) -> None:
        refuse_index(self.path)
        if not os.path.exists(self.path):
            raise InputError(
                f"{self.path}: there is no such file; 'imlcs fetch --database swissprot -o "
                "uniprot_sprot.fasta.gz' downloads a database"
            )
        if not os.path.isfile(self.path):
            raise InputError(f"{self.path}: a database must be a file, as each round reads it anew")
        self.state = state_of(self.path)

    @property
    def name(self) -> str:
        return os.path.basename(self.path)

    @cached_property
    def checksum(self) -> str | None:
        return file_checksum(self.path)

    @cached_property
    def releases(self) -> dict[str, str]:
        """If imlcs has downloaded it, and it is still that file."""
        record = stored_record(self.path)
        return dict(record["releases"]) if record and record["sha256"] == self.checksum else {}

    def check_whole(self) -> None:
        """By its end. A gzip file that is cut anywhere else fails as it is read."""
        with open(self.path, "rb") as file:
            start, size = file.read(1000), file.seek(0, os.SEEK_END)
            file.seek(max(0, size - 2**16))
            end = file.read()
        expected = (stored_record(self.path) or {}).get("bytes")
        if isinstance(expected, int) and size < expected:
            raise InputError(f"{self.path}: it is shorter than when it was downloaded; {CUT}")
        if start[12:16] == BGZF_START and not end.endswith(BGZF_END):
            raise InputError(f"{self.path}: it seems to be a truncated bgzip file; {CUT}")
        if start.startswith(tuple(COMPRESSIONS)) or b"\0" in start or b">" not in start:
            return
        last_line = re.split(rb"[\r\n]", end.rstrip())[-1]
        if end.endswith(b"\0") or last_line.startswith(b">"):
            raise InputError(f"{self.path}: it seems to be cut, as it ends in no sequence; {CUT}")
        if not end.rstrip(b" \t").endswith((b"\n", b"\r")):
            fault = f"{self.path}: it may be cut, as it ends in the middle of a line; {CUT}"
            if size >= BLOCK:  # no editor made it
                raise InputError(f"{fault}. If it is whole, add a line break at its end")
            warn(fault)

    def blocks(self, progress: Progress | None) -> Iterator[Targets]:
        before, residues = 0, 0
        for block in read_blocks(self.path, progress):
            if not residues and looks_like_nucleotides(list(block.sequences[:100])):
                raise InputError(f"{self.path}: this looks like DNA; give a database of proteins")
            text, lengths = block.joined()
            yield Targets(*block, text, lengths, before)
            before, residues = before + len(lengths), residues + len(text)
        if not residues:
            raise InputError(f"{self.path}: it has no sequences")
        if state_of(self.path) != self.state:
            raise InputError(f"{self.path}: it changed during the search; search again")


def refuse_index(path: str) -> None:
    """Other programs' databases are named by what their files' names start with."""
    for program, (endings, command) in INDEXES.items():
        own = re.search(rf"(\.\d\d+)?\.({'|'.join(endings)})$", path)
        prefix = path[: own.start()] if own else path
        beside = (f"{prefix}{volume}.{end}" for end in endings for volume in ("", ".00", ".000"))
        # BLAST leaves the FASTA file in place, but MMseqs2 puts its own data under the bare name.
        is_named = own or not os.path.exists(path) or (program == "MMseqs2" and not is_fasta(path))
        if is_named and any(map(os.path.exists, beside)):
            raise InputError(
                f"{path}: it is a {program} database, and imlcs needs FASTA; get that with "
                f"'{command.format(shlex.quote(prefix))}'"
            )


def is_fasta(path: str) -> bool:
    with suppress(OSError), open(path, "rb") as file:
        return file.read(10).startswith((b">", *COMPRESSIONS))
    return False


def state_of(path: str) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns
