"""Protein conservation from exact, incremental multiple longest common subsequences.

The names exported here are the public interface. Every module below them is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from imlcs.errors import ImlcsError, ImlcsWarning
from imlcs.version import __version__

if TYPE_CHECKING:
    from imlcs.analysis.bundle import SNAKEFILE
    from imlcs.engine.incremental import IncrementalMLCS
    from imlcs.families.family import Family
    from imlcs.families.read import read_families
    from imlcs.homologues.api import search
    from imlcs.mutations.api import variants
    from imlcs.mutations.scores import ScoredVariant, Variants
    from imlcs.output.meme import to_meme
    from imlcs.output.plot import plot
    from imlcs.output.viewers import to_a3m, to_aligned_fasta, to_bed, to_jalview
    from imlcs.patterns.search import match
    from imlcs.scoring.lcs import LcsResult, lcs
    from imlcs.scoring.motifs.find import motifs
    from imlcs.scoring.motifs.result import Motif, Motifs, Region, Site
    from imlcs.scoring.profile import profile
    from imlcs.scoring.profile_result import Profile
    from imlcs.scoring.scan import scan
    from imlcs.scoring.scan_result import ScanResult
    from imlcs.subfamilies.api import compare
    from imlcs.subfamilies.comparison import Comparison
    from imlcs.subfamilies.signatures import Signature

# Loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "SNAKEFILE": "analysis.bundle",
    "Comparison": "subfamilies.comparison",
    "Signature": "subfamilies.signatures",
    "compare": "subfamilies.api",
    "Family": "families.family",
    "IncrementalMLCS": "engine.incremental",
    "LcsResult": "scoring.lcs",
    "Motif": "scoring.motifs.result",
    "Motifs": "scoring.motifs.result",
    "Profile": "scoring.profile_result",
    "Region": "scoring.motifs.result",
    "Site": "scoring.motifs.result",
    "ScanResult": "scoring.scan_result",
    "ScoredVariant": "mutations.scores",
    "Variants": "mutations.scores",
    "variants": "mutations.api",
    "lcs": "scoring.lcs",
    "match": "patterns.search",
    "motifs": "scoring.motifs.find",
    "plot": "output.plot",
    "profile": "scoring.profile",
    "read_families": "families.read",
    "scan": "scoring.scan",
    "search": "homologues.api",
    "to_a3m": "output.viewers",
    "to_aligned_fasta": "output.viewers",
    "to_bed": "output.viewers",
    "to_jalview": "output.viewers",
    "to_meme": "output.meme",
}

__all__ = [
    "SNAKEFILE",
    "Comparison",
    "Family",
    "ImlcsError",
    "ImlcsWarning",
    "IncrementalMLCS",
    "LcsResult",
    "Motif",
    "Motifs",
    "Profile",
    "Region",
    "ScanResult",
    "ScoredVariant",
    "Signature",
    "Site",
    "Variants",
    "__version__",
    "compare",
    "lcs",
    "match",
    "motifs",
    "plot",
    "profile",
    "read_families",
    "scan",
    "search",
    "to_a3m",
    "to_aligned_fasta",
    "to_bed",
    "to_jalview",
    "to_meme",
    "variants",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'imlcs' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"imlcs.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
