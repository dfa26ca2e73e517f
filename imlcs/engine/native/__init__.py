"""The compiled search kernel, in the fastest form that this CPU runs."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING

from imlcs.errors import KernelError

# In a checkout, ./imlcs hides the installed package, which is where the compiled modules are.
__path__ += [os.path.join(entry, "imlcs", "engine", "native") for entry in sys.path]


def load(path: str | None) -> tuple[str, ModuleType]:
    """The name and module of a CPU path: the one asked for, or else the best."""
    try:
        portable = import_module(f"{__name__}._portable")
    except ImportError as error:
        raise KernelError(
            f"the compiled kernel does not load ({error}); install imlcs with `pip install .`"
        ) from error
    if path == "portable" or (not path and not portable.cpu_has_avx2()):
        return "portable", portable
    if path and path != "avx2":
        raise KernelError(f"IMLCS_CPU is {path!r}; it must be 'portable' or 'avx2'")
    if not portable.cpu_has_avx2():
        raise KernelError("IMLCS_CPU is 'avx2', but this CPU has no AVX2")
    if find_spec(f"{__name__}._avx2") is None:
        raise KernelError(
            "this install lacks the AVX2 kernel: reinstall, or set IMLCS_CPU=portable"
        )
    return "avx2", import_module(f"{__name__}._avx2")


CPU_PATH, _module = load(os.environ.get("IMLCS_CPU"))

if TYPE_CHECKING:
    from imlcs.engine.native import _portable as kernel
else:
    kernel = _module

__all__ = ["CPU_PATH", "kernel", "load"]
