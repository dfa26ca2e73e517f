"""The command line. Every failure becomes a message and an exit status here."""

import atexit
import gc
import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence
from typing import Any

from imlcs.errors import (
    ERROR_PREFIX,
    OUT_OF_MEMORY,
    WARNING_PREFIX,
    ImlcsError,
    ImlcsWarning,
    OptionError,
    printable,
)


def main(arguments: Sequence[str] | None = None) -> int:
    # Nothing here gains from BLAS threads, and starting them is a good part of a short run.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if arguments is None and threading.current_thread() is threading.main_thread():
        if sys.getfilesystemencoding() == "ascii" and "utf8" not in sys._xoptions:
            # Many a family's folder would have no name.
            os.environ["PYTHONUTF8"] = "1"
            os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
        # Most runs are short, and collecting among the libraries' objects is a tenth of them.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", ImlcsWarning)
            warnings.showwarning = show_warning
            return dispatch(arguments)
    except KeyboardInterrupt:
        return 130
    except ImlcsError as error:
        say(ERROR_PREFIX, error)
        return 2 if isinstance(error, OptionError) else 1
    except MemoryError:
        say(ERROR_PREFIX, OUT_OF_MEMORY)
        return 1
    except OSError as error:
        say(ERROR_PREFIX, error)
        return 1


def dispatch(arguments: Sequence[str] | None) -> int:
    import click

    from imlcs.cli.commands import imlcs

    try:
        return imlcs.main(arguments, prog_name="imlcs", standalone_mode=False) or 0
    except click.Abort:
        return 130
    except click.ClickException as error:
        error.show()
        return error.exit_code


def show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    say(WARNING_PREFIX, message)


def say(prefix: str, message: object) -> None:
    line = "\n".join(map(printable, f"{prefix}{message}".split("\n")))
    if "tqdm" in sys.modules:
        sys.modules["tqdm"].tqdm.write(line, file=sys.stderr)
    else:
        print(line, file=sys.stderr)
