"""Outputs appear whole or not at all."""

import os
import stat
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress

from imlcs.errors import ImlcsError, OptionError

STDOUT = "-"


def check_targets(targets: Iterable[str | None], inputs: Iterable[str] = ()) -> None:
    """Refuse, before any work, outputs that cannot be written or would destroy something."""
    taken = {os.path.realpath(path): "an input" for path in inputs if path != STDOUT}
    for target in targets:
        if target is None or (target != STDOUT and is_stream(target)):
            continue
        real = target if target == STDOUT else os.path.realpath(target)
        if real in taken:
            name = "standard output" if target == STDOUT else target
            raise OptionError(f"{name} is also {taken[real]}; choose another name for the output")
        taken[real] = "another output"
        if target == STDOUT:
            continue
        folder = os.path.dirname(real)
        if os.path.isdir(real):
            raise ImlcsError(f"cannot write {target}: it is a folder")
        if not os.path.isdir(folder):
            raise ImlcsError(f"cannot write {target}: its folder does not exist")
        if not os.access(folder, os.W_OK):
            raise ImlcsError(f"cannot write {target}: permission denied")


def is_stream(path: str) -> bool:
    """A pipe or a device, which can be written to but must never be replaced."""
    if path.startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def as_stored(target: str, content: str | bytes) -> bytes:
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if not target.endswith(".gz"):
        return data

    import gzip

    return gzip.compress(data, mtime=0)


def write(outputs: Mapping[str, str | bytes]) -> None:
    """Write every file under a temporary name, and rename them once all are whole."""
    renames: dict[str, str] = {}
    streams: dict[str, bytes] = {}
    target = ""
    try:
        for target, content in outputs.items():
            data = as_stored(target, content)
            if target == STDOUT or is_stream(target):
                streams[target] = data
                continue
            real = os.path.realpath(target)
            temporary = os.path.join(os.path.dirname(real), f".imlcs-{os.urandom(6).hex()}.part")
            renames[temporary] = real
            with open(temporary, "xb") as file:
                file.write(data)
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(real).st_mode))
        for temporary, target in renames.items():
            os.replace(temporary, target)
        for target, data in streams.items():
            write_stream(target, data)
    except OSError as error:
        name = "to standard output" if target == STDOUT else target
        raise ImlcsError(f"cannot write {name}: {error.strerror}") from error
    finally:
        for temporary in renames:
            with suppress(FileNotFoundError):
                os.remove(temporary)


def write_stream(target: str, data: bytes) -> None:
    if target != STDOUT:
        with suppress(BrokenPipeError), open(target, "ab") as file:
            file.write(data)
        return
    try:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would flush again on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise
