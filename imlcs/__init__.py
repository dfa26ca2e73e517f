"""Protein conservation from exact, incremental multiple longest common subsequences.

The names exported here are the public interface. Every module below them is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from imlcs.errors import ImlcsError, ImlcsWarning
from imlcs.version import __version__

if TYPE_CHECKING:
    from imlcs.engine.incremental import IncrementalMLCS
    from imlcs.families.family import Family
    from imlcs.families.read import read_families
    from imlcs.output.plot import plot
    from imlcs.output.viewers import to_a3m, to_bed, to_jalview
    from imlcs.project.bundle import SNAKEFILE
    from imlcs.scoring.lcs import LcsResult, lcs
    from imlcs.scoring.profile import profile
    from imlcs.scoring.profile_result import Profile
    from imlcs.scoring.regions import Region
    from imlcs.scoring.scan import scan
    from imlcs.scoring.scan_result import ScanResult

# Loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "SNAKEFILE": "project.bundle",
    "Family": "families.family",
    "IncrementalMLCS": "engine.incremental",
    "LcsResult": "scoring.lcs",
    "Profile": "scoring.profile_result",
    "Region": "scoring.regions",
    "ScanResult": "scoring.scan_result",
    "lcs": "scoring.lcs",
    "plot": "output.plot",
    "profile": "scoring.profile",
    "read_families": "families.read",
    "scan": "scoring.scan",
    "to_a3m": "output.viewers",
    "to_bed": "output.viewers",
    "to_jalview": "output.viewers",
}

__all__ = [
    "SNAKEFILE",
    "Family",
    "ImlcsError",
    "ImlcsWarning",
    "IncrementalMLCS",
    "LcsResult",
    "Profile",
    "Region",
    "ScanResult",
    "__version__",
    "lcs",
    "plot",
    "profile",
    "read_families",
    "scan",
    "to_a3m",
    "to_bed",
    "to_jalview",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'imlcs' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"imlcs.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
