"""A comparison of subfamilies, and its two tables."""

from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any

import numpy as np

from imlcs.arrays import Floats
from imlcs.errors import warn
from imlcs.families.family import first_word
from imlcs.families.numbering import protein_positions
from imlcs.families.similarity import KNOWN
from imlcs.scoring.identity import residues_in_columns
from imlcs.subfamilies.division import divide
from imlcs.subfamilies.signatures import LEAST_PRESENT, WINDOW, Signature, signatures_of
from imlcs.subfamilies.specificity import specificity_of
from imlcs.windows.columns import GAP, column_counts
from imlcs.windows.mapping import Mapping

SYMBOLS = ascii_uppercase + "-"
KEPT = 0.8  # of a subfamily, that must have one residue for the subfamily to keep it
SIGNIFICANT = 0.05


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """Arrays have an entry for each residue of the reference."""

    family: str
    reference: str
    residues: str
    protein_positions: list[int]
    subfamilies: dict[str, int]  # by name: its sequences, near copies counting once
    specificity: Floats
    q_values: Floats
    shares: Floats  # [subfamily, position, A to Z and then a gap], of those that are there
    coverage: Floats  # [subfamily, position]: the share that is there
    signatures: list[Signature]

    @classmethod
    def of_nothing(cls) -> "Comparison":
        none, shares = np.empty(0), np.empty((0, 0, len(SYMBOLS)))
        return cls("", "", "", [], {}, none, none, shares, np.empty((0, 0)), [])

    def __len__(self) -> int:
        return len(self.residues)

    def __repr__(self) -> str:
        return f"<Comparison {self.family!r}: {', '.join(self.subfamilies)}>"

    def kept(self) -> list[dict[str, str]]:
        """For each position, the residue of every subfamily that keeps one."""
        residues = self.shares[..., :KNOWN].round(9)
        keeps = (residues.max(axis=2) >= KEPT) & (self.coverage.round(9) >= LEAST_PRESENT)
        names, commonest = list(self.subfamilies), residues.argmax(axis=2)
        return [
            {names[n]: SYMBOLS[commonest[n, at]] for n in np.flatnonzero(keeps[:, at])}
            for at in range(len(self))
        ]

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs compare` writes, as `pandas.DataFrame` takes it."""
        kept = self.kept()
        return {
            "family": [self.family] * len(self),
            "position": list(range(1, len(self) + 1)),
            "residue": list(self.residues),
            "specificity": self.specificity.tolist(),
            "q_value": self.q_values.tolist(),
            **{
                f"residues_{name}": list(map(spell_shares, shares.round(9).tolist()))
                for name, shares in zip(self.subfamilies, self.shares, strict=True)
            },
            "kind": [kind_of(own, len(self.subfamilies)) for own in kept],
            "kept_by": [", ".join(own) for own in kept],
            "reference": [self.reference] * len(self),
            "protein_position": self.protein_positions,
        }

    def signature_columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs compare --signatures` writes."""
        return {"family": [self.family] * len(self.signatures)} | {
            name: [getattr(row, name) for row in self.signatures] for name in Signature._fields
        }


def spell_shares(shares: list[float]) -> str:
    """As 'K:0.97 R:0.03', commonest first. A spreadsheet would take '-:' for a formula."""
    commonest = sorted((-share, c) for c, share in enumerate(shares) if share >= 0.005)
    return " ".join(f"{SYMBOLS[c].replace('-', 'gap')}:{-share:.2f}" for share, c in commonest)


def kind_of(kept: dict[str, str], subfamilies: int) -> str:
    if len(set(kept.values())) > 1:
        return "different"
    return "shared" if len(kept) == subfamilies else "one_sided" if kept else "variable"


def comparison_of(mapping: Mapping, labels: list[str], window: int = WINDOW) -> Comparison:
    """`labels` has each record's subfamily, or ""."""
    members, columns = mapping.members, residues_in_columns(mapping)
    division = divide(members, labels)
    specificity, q_values = specificity_of(columns, division)
    counts = np.array([
        column_counts(columns[division.members[own]], division.counts[own])[:, [*range(KNOWN), GAP]]
        for own in division.subfamilies == np.arange(len(division.names))[:, None]
    ])  # fmt: skip
    if q_values.min() > SIGNIFICANT:
        warn(
            f"{members.family.name}: no position has a q-value of {SIGNIFICANT} or less: the "
            "subfamilies are too small or too alike to tell from a random division, so the best "
            "positions and signatures may be chance"
        )
    name, residues = first_word(members.family.headers[0]), members.sequences[0]
    return Comparison(
        family=members.family.name,
        reference=name,
        residues=residues,
        protein_positions=protein_positions(name, len(residues)),
        subfamilies=dict(zip(division.names, division.sizes, strict=True)),
        specificity=specificity,
        q_values=q_values,
        shares=counts / counts.sum(axis=2, keepdims=True).clip(1e-12),
        coverage=counts.sum(axis=2) / np.array(division.sizes)[:, None],
        signatures=signatures_of(mapping, division, labels, min(window, len(residues))),
    )
