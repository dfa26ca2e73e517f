"""Reads a FASTA file of any size, such as a database, in blocks of whole records."""

import io
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import chain, starmap
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.engine.native import kernel
from imlcs.errors import InputError
from imlcs.families import formats, gaps, residues, text
from imlcs.families.formats.fasta import PIR, parse_fasta
from imlcs.families.read import placed, source_name
from imlcs.progress import Progress

BLOCK = 2**20  # bytes


class Slices(Sequence[str]):
    """Strings that are cut from bytes only when they are asked for, as a search does of few."""

    def __init__(self, data: bytes, bounds: NDArray[np.int64]) -> None:
        self.data, self.bounds = data, bounds

    def __len__(self) -> int:
        return len(self.bounds)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(Slices(self.data, self.bounds[index]))
        return self.cut(*self.bounds[index].tolist())

    def __iter__(self) -> Iterator[str]:
        return starmap(self.cut, self.bounds.tolist())

    def cut(self, start: int, end: int) -> str:
        return self.data[start:end].decode("utf-8", "imlcs-cp1252").strip()


class Block(NamedTuple):
    """Sequences are in capitals and without gaps, as a Family's are. Some may be empty."""

    headers: Sequence[str]
    sequences: Sequence[str]

    def joined(self) -> tuple[bytes, NDArray[np.int64]]:
        """All the sequences' residues, and their lengths."""
        if isinstance(own := self.sequences, Slices):
            return own.data, own.bounds[:, 1] - own.bounds[:, 0]
        return "".join(own).encode(), np.fromiter(map(len, own), np.int64, len(own))


class Counted(io.RawIOBase):
    """A file or handle as bytes, which tells how many have been read."""

    def __init__(self, file: IO[Any], progress: Progress | None) -> None:
        self.file, self.progress, self.left = file, progress, b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self.left or self.file.read(len(buffer))
        data = data.encode(errors="surrogateescape") if isinstance(data, str) else data
        data, self.left = data[: len(buffer)], data[len(buffer) :]
        buffer[: len(data)] = data
        if self.progress:
            self.progress(len(data))
        return len(data)


def read_blocks(path: text.Source, progress: Progress | None = None) -> Iterator[Block]:
    """A small file, or one in another format, is read whole. `progress` counts stored bytes."""
    source = source_name(path)
    try:
        pieces = unpacked(path, progress)
        first = next(pieces, b"")
        if len(first) == BLOCK and is_plain_fasta(first):
            yield from fasta_blocks(chain([first], pieces), source)
            return
        whole = bytearray(first)
        for piece in pieces:
            whole += piece
            text.check_size(len(whole))
        for records in formats.parse(text.to_lines(bytes(whole)), source):
            rows = gaps.read_dots(residues.without_layout(records.rows), records.aligned, source)
            yield Block(records.headers, bare(rows))
    except InputError as error:
        raise placed(error, source) from error


def unpacked(path: text.Source, progress: Progress | None) -> Iterator[bytes]:
    with ExitStack() as stack, text.explained():
        if isinstance(path, str | os.PathLike):
            path = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        stored = io.BufferedReader(Counted(path, progress), BLOCK)
        with text.opened_within(stored, stored.peek()) as file:
            yield from iter(lambda: file.read(BLOCK), b"")


def is_plain_fasta(start: bytes) -> bool:
    """In UTF-8 or the like, and perhaps under a few comments."""
    lines = start[:10_000].removeprefix(b"\xef\xbb\xbf").decode("latin-1").splitlines()
    first = next((line for line in map(str.strip, lines) if line[:1] not in ";#"), "")
    return first.startswith(">") and "\0" not in first and not PIR.match(first)


def fasta_blocks(pieces: Iterator[bytes], source: str) -> Iterator[Block]:
    waiting, lines = list[bytes](), 0
    for piece in chain(pieces, [b""]):
        cut = piece.rfind(b"\n>") + 1 or piece.rfind(b"\r>") + 1
        waiting.append(piece[:cut] if cut else piece)
        if piece and not cut:
            text.check_size(BLOCK * len(waiting))
            continue
        data, waiting = b"".join(waiting), [piece[cut:]]
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield plain_block(data) or checked_block(data, source, lines)
        lines += data.count(b"\n")


def plain_block(data: bytes) -> Block | None:
    """None unless it is only headers and capitals, with perhaps a final stop, as databases are."""
    if b"\0" in data or not (found := kernel.plain_fasta(data)):
        return None
    bounds = np.frombuffer(found[1], np.int64).reshape(-1, 4)
    return Block(Slices(data, bounds[:, :2]), Slices(found[0], bounds[:, 2:]))


def checked_block(data: bytes, source: str, lines_before: int) -> Block:
    lines = [line.strip() for line in text.to_lines(data) if line != text.NEXT_QUERY]
    start = next((n for n, line in enumerate(lines) if line.startswith(">")), None)
    if start is None:
        return Block([], [])
    counted = f"after its first {lines_before:,} lines"
    try:
        records = parse_fasta(lines, 0, start, len(lines), f"{source}, {counted}")
    except InputError as error:
        raise (placed(error, counted) if lines_before else error) from None
    return Block(records.headers, bare(records.rows))


def bare(rows: list[str]) -> list[str]:
    return [row.replace("-", "").upper() for row in residues.tidy(rows, keep_case=True)]
