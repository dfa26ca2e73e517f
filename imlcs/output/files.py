"""Outputs appear whole or not at all."""

import gzip
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import IO

from imlcs.errors import ImlcsError, OptionError

STDOUT = "-"
PARTS = ".imlcs-*.part"  # the names of files that are not yet whole
GZIP = b"\x1f\x8b"  # how a file starts that is compressed already
SPOOLED = 2**25  # bytes for a stream that wait in memory; more wait on disk


def check_targets(targets: Iterable[str | None], inputs: Iterable[str] = ()) -> None:
    """Refuse, before any work, outputs that cannot be written or would destroy something."""
    taken = {identity(path, sys.stdin): "an input" for path in inputs if not is_stream(path)}
    taken.pop(STDOUT, None)
    for target in targets:
        if target is None or target == os.devnull:
            continue
        name = "standard output" if is_stdout(target) else target
        key = identity(STDOUT if is_stdout(target) else target, sys.stdout)
        if key in taken:
            raise OptionError(f"{name} is also {taken[key]}; choose another name for the output")
        taken[key] = "another output"
        if is_stdout(target) or is_stream(target):
            continue
        real = os.path.realpath(target)
        if os.path.isdir(real):
            raise ImlcsError(f"cannot write {target}: it is a folder")
        if not os.path.isdir(os.path.dirname(real)):
            raise ImlcsError(f"cannot write {target}: its folder does not exist")
        if not os.access(os.path.dirname(real), os.W_OK):
            raise ImlcsError(f"cannot write {target}: permission denied")
        # Renaming would get past the file's own permissions, as root always does.
        if os.path.exists(real) and not (
            os.stat(real).st_mode & 0o222 and os.access(real, os.W_OK)
        ):
            raise ImlcsError(f"cannot write {target}: it is read-only")


def identity(path: str, standard: IO[str]) -> object:
    """The same for all names of a file, a redirection among them."""
    with suppress(OSError, ValueError, AttributeError):
        found = os.fstat(standard.fileno()) if path == STDOUT else os.stat(path)
        if stat.S_ISREG(found.st_mode):
            return found.st_dev, found.st_ino
    return path if path == STDOUT else os.path.realpath(path)


def descriptor(path: str) -> int | None:
    """The open file that a name such as /dev/stderr stands for."""
    path = os.path.abspath(path)
    numbered = re.fullmatch(r"/(dev|proc/self)/fd/(\d{1,9})", path)
    return int(numbered[2]) if numbered else {"/dev/stdout": 1, "/dev/stderr": 2}.get(path)


def is_stdout(path: str) -> bool:
    return path == STDOUT or descriptor(path) == 1


def is_stream(path: str) -> bool:
    """A pipe or a device, which can be written to but must never be replaced."""
    if descriptor(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def as_stored(target: str, content: str | bytes) -> bytes:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if not target.endswith(".gz") or data.startswith(GZIP):
        return data

    return gzip.compress(data, mtime=0)


def write(
    outputs: Mapping[str, bytes | Iterable[str] | Iterable[bytes]],
    before_renaming: Callable[[Mapping[str, str]], None] = lambda _: None,
) -> None:
    """Write every file under a temporary name, and rename them once all are whole.

    A large text may come in pieces. `before_renaming` gets the targets by their temporary names.
    """
    renames: dict[str, str] = {}
    streams: dict[str, IO[bytes]] = {}
    target = ""
    try:
        for target, content in outputs.items():
            pieces = [content] if isinstance(content, str | bytes) else content
            stored = (as_stored(target, piece) for piece in pieces)
            if target == STDOUT or is_stream(target):
                streams[target] = SpooledTemporaryFile(SPOOLED)  # noqa: SIM115
                for piece in stored:
                    streams[target].write(piece)
                continue
            real = os.path.realpath(target)
            temporary = os.path.join(os.path.dirname(real), PARTS.replace("*", os.urandom(6).hex()))
            renames[temporary] = real
            with open(temporary, "xb") as file:
                file.writelines(stored)
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(real).st_mode))
        before_renaming(renames)
        for temporary, target in renames.items():
            os.replace(temporary, target)
        for target, spool in streams.items():
            spool.seek(0)
            write_stream(target, iter(partial(spool.read, 2**20), b""))
    except OSError as error:
        raise cannot_write(target, error) from error
    finally:
        for spool in streams.values():
            spool.close()
        for temporary in renames:
            with suppress(FileNotFoundError):
                os.remove(temporary)


def write_as_it_comes(target: str, pieces: Iterable[bytes]) -> None:
    """To a stream, for as long as it is read."""
    try:
        write_stream(target, pieces)
    except OSError as error:
        raise cannot_write(target, error) from error


def cannot_write(target: str, error: OSError) -> ImlcsError:
    name = "to standard output" if target == STDOUT else target
    return ImlcsError(f"cannot write {name}: {error.strerror}")


def write_stream(target: str, pieces: Iterable[bytes]) -> None:
    def copy(file: IO[bytes]) -> None:
        for piece in pieces:
            file.write(piece)
            file.flush()

    if not is_stdout(target):
        # Opened anew, a redirected file would get a position of its own.
        number = descriptor(target)
        with suppress(BrokenPipeError), open(os.dup(number) if number else target, "ab") as file:
            copy(file)
        return
    try:
        copy(sys.stdout.buffer)
    except OSError as error:
        # Python would flush again on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise
