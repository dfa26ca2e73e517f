"""From a file's bytes to its lines, whatever the compression, encoding and line ends."""

import codecs
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import IO, Any

from imlcs.errors import InputError, LimitError

MAX_BYTES = 512 * 2**20  # unpacked
MAX_LINES = 20_000_000
CHUNK = 2**20
NEXT_QUERY = "\0"  # a line of its own, where MMseqs2 has ended a query's alignment

Source = str | os.PathLike[str] | IO[Any]

ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
# Modules, by how their files start. pzstd puts a frame of its own first.
COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
COMPRESSIONS |= {b"\x28\xb5\x2f\xfd": ZSTD, b"\x50\x2a\x4d\x18": ZSTD}
COMPRESSION_NAMES = {"gzip": "gzip", "bz2": "bzip2", "lzma": "xz", ZSTD: "Zstandard"}
PACKED_ENDINGS = ".gz", ".bgz", ".bz2", ".xz", ".zst", ".zstd"
PACKED = f"(?:{'|'.join(map(re.escape, PACKED_ENDINGS))})"
# UTF-32 comes first, since its little-endian mark starts like that of UTF-16.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
BINARY_FORMATS = {
    b"PK\x03\x04": "a Word, Excel or zip file",
    b"\xd0\xcf\x11\xe0": "a Word or Excel file",
    b"{\\rtf": "an RTF file",
    b"%PDF": "a PDF file",
    b"\x28\xb5\x2f\xfd": "compressed twice",
    b"\x1f\x8b": "compressed twice",
}


def read_lines(path: Source) -> list[str]:
    """`-` is standard input. Errors leave it to the caller to name the file."""
    with explained():
        if not isinstance(path, str | bytes | os.PathLike):
            return to_lines(read_capped(path))
        if path == "-":
            return to_lines(read_capped(sys.stdin.buffer))
        with open(path, "rb") as file:
            check_size(os.fstat(file.fileno()).st_size)
            return to_lines(read_capped(file))


def lines_as_they_come(path: str) -> Iterator[bytes]:
    """Of a file or a pipe of any length: whole lines of UTF-8, as many at a time as have come."""
    with ExitStack() as stack, explained():
        stored: Any = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        stored = stored if hasattr(stored, "peek") else io.BufferedReader(stored)
        file: Any = stack.enter_context(opened_within(stored, stored.peek()))
        piece, rest = file.read1(CHUNK), b""
        if b"\0" in piece or piece.startswith((*BYTE_ORDER_MARKS, *BINARY_FORMATS)):
            yield "\n".join([*to_lines(piece + read_capped(file)), ""]).encode()
            return
        while piece:
            # A carriage return at the end may be half of a line break.
            rest += piece
            cut = max(rest.rfind(b"\n"), rest.rfind(b"\r", 0, -1)) + 1
            if cut:
                yield as_plain_lines(rest[:cut])
            elif len(rest) > CHUNK:
                raise InputError("it has a line of over a million characters")
            rest, piece = rest[cut:], file.read1(CHUNK)
        yield as_plain_lines(rest.removesuffix(b"\x1a") + b"\n")


def as_plain_lines(data: bytes) -> bytes:
    if not data.isascii():
        data = data.decode("utf-8", "imlcs-cp1252").replace("\ufeff", "").encode()
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except FileNotFoundError as error:
        raise InputError("there is no such file") from error
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from error
    except UnicodeDecodeError as error:
        raise InputError("it is not in the handle's encoding; open it with mode 'rb'") from error


def to_lines(data: bytes) -> list[str]:
    text = decode(unpack(data) if data.startswith(tuple(COMPRESSIONS)) else data)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"it has over {MAX_LINES:,} lines, the limit; split or sample it")
    if "\0" in text:
        text = re.sub("\0(?=.)", NEXT_QUERY + "\n", text)
    # Files joined end to end have byte order marks inside, and old editors end with Ctrl-Z.
    return text.replace("\ufeff", "").removesuffix("\x1a").split("\n")


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise LimitError(
            f"it holds over {MAX_BYTES // 2**20} MiB of text, the limit; split or sample it"
        )


def chunks(file: IO[Any]) -> Iterator[bytes]:
    size = 0
    while chunk := file.read(CHUNK):
        size += len(chunk)
        check_size(size)
        yield chunk.encode(errors="surrogateescape") if isinstance(chunk, str) else chunk


def read_capped(file: IO[Any]) -> bytes:
    return b"".join(chunks(file))


def unpack(data: bytes) -> bytes:
    with opened_within(io.BytesIO(data), data) as file:
        # The first pass keeps nothing, so a file that unpacks past the limit costs no memory.
        for _ in chunks(file):
            pass
        file.seek(0)
        return read_capped(file)


@contextmanager
def opened_within(file: IO[bytes], start: bytes) -> Iterator[IO[bytes]]:
    """What a compressed file holds, or else the file itself. `start` is its first bytes."""
    name = next((name for magic, name in COMPRESSIONS.items() if start.startswith(magic)), None)
    if name is None:
        yield file
        return
    module = import_module(name)
    # A file from `zstd --long` needs a larger window than is allowed by default.
    more = {"options": {module.DecompressionParameter.window_log_max: 31}} if name == ZSTD else {}
    own = getattr(module, "LZMAError", getattr(module, "ZstdError", OSError))
    try:
        with module.open(file, **more) as inner:
            yield inner
    except (EOFError, OSError, zlib.error, own) as error:
        raise InputError(
            f"it seems to be a truncated or damaged {COMPRESSION_NAMES[name]} file; "
            "copy or download it again"
        ) from error


def decode(data: bytes) -> str:
    for magic, kind in BINARY_FORMATS.items():
        if data.startswith(magic):
            raise InputError(f"it seems to be {kind}; save or unpack it as plain text")
    encoding = next((e for mark, e in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    head = data[:200]
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding) if encoding else data.decode("utf-8", "imlcs-cp1252")
    except UnicodeDecodeError as error:
        raise InputError("it seems to be binary data, or damaged Unicode text") from error
    if "\0" in text and re.search("[^\n\r]\0|^\0|\0[^>#\n\r]", text):
        kind = "a tar archive" if data[257:262] == b"ustar" else "binary data"
        raise InputError(f"it seems to be {kind}, not plain text")
    return text


def as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """For the bytes that are no UTF-8, and for those alone."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("imlcs-cp1252", as_windows_1252)
