"""What finding motifs gives back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from imlcs.scoring.motifs.prosite import parse_pattern
from imlcs.scoring.motifs.repeats import Repeat
from imlcs.scoring.motifs.text import text_of

NAN = float("nan")


@dataclass(frozen=True)
class Region:
    """A motif where the reference has it. Positions are from 1, inclusive.

    `support` is the share of the family that `pattern` matches, and `score` sums the bits of its
    elements, each times the chance that two sequences both have the commonest residue there.
    `signature` is the same motif with the family's range of gaps.
    """

    start: int
    end: int
    score: float
    pattern: str
    support: float = NAN
    signature: str = ""
    signature_support: float = NAN
    e_value: float = NAN
    rank: int = 0  # among all the family's motifs, from 1
    prominent: bool = False  # whether it stands out from the rest of the protein


@dataclass(frozen=True)
class Motif:
    """As a Region, but `start` and `end` are None if the reference lacks it."""

    start: int | None
    end: int | None
    score: float
    pattern: str
    support: float
    signature: str
    signature_support: float
    e_value: float
    rank: int
    # [element of `pattern`, letter from A to Z]
    frequencies: NDArray[np.float64] = field(repr=False, compare=False)
    # If members have it several times: what finds the copies that the signature misses.
    repeat: Repeat | None = field(default=None, repr=False, compare=False)
    prominent: bool = False
    # For each member, whether it has this part of the protein; None if that is not known.
    homologues: NDArray[np.bool_] | None = field(default=None, repr=False, compare=False)


class Site(NamedTuple):
    """Where a sequence has a motif, from 1 and inclusive. The last three are None if it has not."""

    family: str
    rank: int
    sequence: str
    start: int | None
    end: int | None
    match: str | None


class NamedSite(Site):
    """Of a motif that has a name, as a library's do. It still unpacks as a Site."""

    motif = ""


class SiteList(list[Site]):
    def __init__(self, sites: Iterable[Site] = (), are_named: bool = False) -> None:
        super().__init__(sites)
        self.are_named = are_named

    def columns(self) -> dict[str, list[Any]]:
        """The table of sites, as `pandas.DataFrame` takes it."""
        table = {name: [site[k] for site in self] for k, name in enumerate(Site._fields)}
        if self.are_named:
            table["motif"] = [getattr(site, "motif", "") for site in self]
        return table


@dataclass(frozen=True, repr=False, eq=False)
class Motifs(Sequence[Motif]):
    """A family's motifs, best first. If there is none, `reason` says why."""

    family: str
    reference: str
    motifs: list[Motif]
    reason: str
    alphabet: str
    names: list[str]  # of the members, the reference first
    sequences: list[str]
    protein_positions: list[int]  # of the reference's residues

    def __len__(self) -> int:
        return len(self.motifs)

    @overload
    def __getitem__(self, index: int) -> Motif: ...
    @overload
    def __getitem__(self, index: slice) -> list[Motif]: ...
    def __getitem__(self, index: int | slice) -> Motif | list[Motif]:
        return self.motifs[index]

    def __repr__(self) -> str:
        return f"<Motifs {self.family!r}: {len(self)}>"

    @property
    def regions(self) -> list[Region]:
        """Those that the reference has."""
        fields = Region.__dataclass_fields__
        return [Region(*(getattr(m, name) for name in fields)) for m in self.motifs if m.start]

    @cached_property
    def spans(self) -> list[list[list[tuple[int, int]]]]:
        """[motif, member]: the first and the last residue of each site."""
        text, found = text_of(self.sequences, self.alphabet), []
        for motif in self.motifs:
            found.append([list[tuple[int, int]]() for _ in self.sequences])
            sites = text.sites(parse_pattern(motif.signature))
            sites = motif.repeat.copies(text, sites) if motif.repeat else sites
            for n, start, end in text.spans(sites):
                found[-1][n].append((start, end))
        return found

    @cached_property
    def sites(self) -> SiteList:
        """Every occurrence of each motif, and a site without a place for who lacks it."""
        return SiteList(
            Site(self.family, motif.rank, name, start, end, sequence[start - 1 : end])
            if start
            else Site(self.family, motif.rank, name, None, None, None)
            for motif, spans in zip(self.motifs, self.spans, strict=True)
            for name, sequence, own in zip(self.names, self.sequences, spans, strict=True)
            for start, end in own or [(0, 0)]
        )

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs motifs` writes, as `pandas.DataFrame` takes it."""
        return motif_columns(self.family, self.reference, self.motifs, self.protein_positions)


def motif_columns(
    family: str, reference: str, motifs: Sequence[Motif | Region], numbers: Sequence[int]
) -> dict[str, list[Any]]:
    """`numbers` are the reference's positions in the whole protein."""

    def column(name: str) -> list[Any]:
        return [getattr(motif, name) for motif in motifs]

    return {
        "family": [family] * len(motifs),
        "rank": [motif.rank or n for n, motif in enumerate(motifs, 1)],
        **{name: column(name) for name in ("start", "end", "score", "pattern", "support")},
        "reference": [reference] * len(motifs),
        "protein_start": [start and numbers[start - 1] for start in column("start")],
        "protein_end": [end and numbers[end - 1] for end in column("end")],
        **{name: column(name) for name in ("signature", "signature_support", "e_value")},
        "prominent": column("prominent"),
    }
