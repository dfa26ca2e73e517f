"""What can go wrong, and how the user hears of it."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

# On standard error. The report finds messages in the logs by them.
WARNING_PREFIX = "imlcs: warning: "
ERROR_PREFIX = "imlcs: error: "

OUT_OF_MEMORY = "out of memory; use fewer sequences, a smaller window or fewer threads"


class ImlcsError(Exception):
    """A failure that the user can act on. The message says how."""


class InputError(ImlcsError, ValueError):
    """Data that cannot be used as it is."""


class OptionError(ImlcsError, ValueError):
    """An option out of range, or options that do not go together."""


class LimitError(InputError):
    """Input or work past a documented limit."""


class UnsupportedEditError(ImlcsError, NotImplementedError):
    """An edit that the chosen engine cannot make."""


class FetchError(ImlcsError):
    """A download that did not give a whole family."""


class KernelError(ImlcsError, ImportError):
    """The compiled kernel is missing, or this CPU cannot run the one asked for."""


class ImlcsWarning(UserWarning):
    """Something was skipped, changed or left unproven, and the work went on."""


def warn(message: str) -> None:
    warnings.warn(message, ImlcsWarning, stacklevel=2)


def format_warnings_plainly() -> None:
    """For a program that is not ours: imlcs's warnings look as they do on its command line."""
    usual = warnings.formatwarning

    def plain(message: Warning | str, category: type[Warning], *rest: Any, **named: Any) -> str:
        if issubclass(category, ImlcsWarning):
            return f"{WARNING_PREFIX}{printable(str(message))}\n"
        return usual(message, category, *rest, **named)

    warnings.formatwarning = plain


def printable(text: str, filler: str = "?") -> str:
    """Names come from users' files, and must not steer a terminal or break a table."""
    return "".join(c if c.isprintable() else filler for c in text)


def explain(error: Exception) -> str:
    """In one line, whether it was foreseen or not."""
    if isinstance(error, ImlcsError | OSError):
        return str(error)
    if isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    from traceback import extract_tb

    frame = extract_tb(error.__traceback__)[-1]
    place = f"{os.path.basename(frame.filename)}, line {frame.lineno}"
    return f"a fault in imlcs, which is worth reporting: {error!r} in {place}"


def some_of(names: Sequence[object], most: int = 5) -> str:
    """The first few names, for a message that must stay one line."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(str, names[:most])) + rest


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@contextmanager
def collecting(*names: str) -> Iterator[list[str]]:
    """Gathers imlcs's warnings, less the name for the family or its file that each starts with."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ImlcsWarning)
        yield messages
    for message in (str(w.message) for w in caught if issubclass(w.category, ImlcsWarning)):
        start = next((name for name in names if message.startswith(name)), None)
        bare = message if start is None else message.removeprefix(start).lstrip(":, ")
        messages.append(printable(bare))
