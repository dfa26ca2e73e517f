"""A family's variants, checked against its reference and scored."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any, NamedTuple

from imlcs.errors import OptionError, counted, some_of, warn
from imlcs.mutations.notation import STOP, Change, Variant
from imlcs.scoring.features import RESIDUES
from imlcs.scoring.profile_result import Profile

MOSTLY = 0.9  # of a list's positions, which an offset must make fit


class ScoredVariant(NamedTuple):
    """A row of the table. What is of one position is None for a variant of several."""

    variant: str
    effect: float | None = None
    ddg: float | None = None
    frequency: float | None = None
    note: str = ""
    uncertain: bool | None = None
    protein_position: int | None = None
    residue: str | None = None
    new_residue: str | None = None
    consensus: str | None = None
    consensus_frequency: float | None = None
    structure_used: bool | None = None
    given: str = ""


@dataclass(frozen=True, repr=False)
class Variants(Sequence[ScoredVariant]):
    family: str
    reference: str
    rows: list[ScoredVariant]

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: Any) -> Any:
        return self.rows[index]

    def __repr__(self) -> str:
        return f"<Variants {self.family!r}: {counted(len(self), 'variant')}>"

    def columns(self) -> dict[str, list[Any]]:
        """The table that `imlcs variants` writes, as `pandas.DataFrame` takes it."""
        cells = {
            name: [row[n] for row in self.rows] for n, name in enumerate(ScoredVariant._fields)
        }
        return {
            "family": [self.family] * len(self),
            **cells,
            "reference": [self.reference] * len(self),
        }


def variants_of(profile: Profile, listed: list[Variant] | None) -> Variants:
    """Of all substitutions, if none are listed."""
    if not profile.substitutions:
        raise OptionError(f"{profile.family}: variants are scored only for proteins")
    scorer = Scorer(profile)
    if listed is None:
        rows = list(map(scorer.row, scorer.every_substitution()))
    else:
        offset = scorer.warn_of_numbering(listed)
        rows = [scorer.row(variant, offset) for variant in listed]
        if not any(row.effect is not None for row in rows):
            warn(f"{profile.family}: none of the variants could be scored; each has a note")
        if len(names := sorted({variant.protein for variant in listed} - {""})) > 1:
            warn(
                f"{profile.family}: the list names {some_of(names)}, but all its variants are "
                f"taken to be of {profile.reference}"
            )
    return Variants(profile.family, profile.reference, rows)


class Scorer:
    def __init__(self, profile: Profile) -> None:
        assert profile.substitutions
        self.profile, self.numbers = profile, profile.protein_positions.tolist()
        self.index = {number: n for n, number in enumerate(self.numbers)}
        self.residues = dict(zip(self.numbers, profile.residues, strict=True))
        self.effect, self.ddg = (
            profile.substitutions.effect.tolist(),
            profile.substitutions.ddg.tolist(),
        )
        self.shares, self.used = profile.shares.tolist(), profile.structure_used.tolist()
        self.consensus = profile.consensus

    def every_substitution(self) -> Iterator[Variant]:
        for number, residue in self.residues.items():
            for new in RESIDUES.replace(residue, "") * (residue in RESIDUES):
                yield Variant("", (Change(residue, number, new),))

    def misfit(self, change: Change) -> str:
        if (
            STOP in change.residue
            or (there := self.residues.get(change.position)) == change.residue
        ):
            return ""
        if there:
            return f"the reference has {there} at {change.position}, not {change.residue}"
        return (
            f"the reference has no position {change.position}; it runs from {self.numbers[0]} to "
            f"{self.numbers[-1]}"
        )

    def row(self, variant: Variant, offset: int = 0) -> ScoredVariant:
        """`offset` is what the list as a whole seems to be off by."""
        name = ":".join(map(str, variant.changes)) or variant.given
        changes = [change for change in variant.changes if change.new != change.residue]
        faults = [*filter(None, map(self.misfit, variant.changes)), variant.fault]
        if not any(faults) and any(
            c.residue not in RESIDUES or c.new not in RESIDUES for c in changes
        ):
            faults.append("only the twenty standard residues are scored")
        if any(faults):
            return ScoredVariant(name, note="; ".join(filter(None, faults)), given=variant.given)

        cells = [(self.index[change.position], RESIDUES.index(change.new)) for change in changes]
        doubts = list(dict.fromkeys(filter(None, (self.profile.doubts[n] for n, _ in cells))))
        doubts += [f"the list may be misnumbered by {offset:+}"] * bool(offset)
        notes = [f"the sum of {len(cells)} changes, each scored alone"] * (len(cells) > 1)
        notes += [f"uncertain: {doubt}" for doubt in doubts]
        (n, _), (residue, number, new), is_one = cells[0], changes[0], len(cells) == 1
        return ScoredVariant(
            variant=name,
            effect=sum(self.effect[n][new] for n, new in cells),
            ddg=sum(self.ddg[n][new] for n, new in cells),
            frequency=self.shares[n][ascii_uppercase.index(new)] if is_one else None,
            note="; ".join(notes),
            uncertain=bool(doubts),
            protein_position=number if is_one else None,
            residue=residue if is_one else None,
            new_residue=new if is_one else None,
            consensus=self.consensus[n] if is_one else None,
            consensus_frequency=max(self.shares[n]) if is_one else None,
            structure_used=all(self.used[n] for n, _ in cells),
            given=variant.given,
        )

    def warn_of_numbering(self, listed: list[Variant]) -> int:
        """Returns the offset that would make the list fit, if only one would; or else 0."""
        changes = [change for variant in listed for change in variant.changes]
        if not (wrong := list(dict.fromkeys(filter(self.misfit, changes)))):
            return 0
        message = (
            f"{self.profile.family}: not scored, since {self.profile.reference} does not have the "
            f"wild-type residue: {some_of(wrong)}"
        )
        offsets = self.offsets({change[:2] for change in changes if change.residue != STOP})
        if offsets:
            how = f"adding {offsets[0]} to" if offsets[0] > 0 else f"taking {-offsets[0]} from"
            message += f". The list fits with an offset of {offsets[0]:+}, {how} every position"
            message += f", and with {counted(len(offsets) - 1, 'larger one')}" * (len(offsets) > 1)
        warn(
            message
            + ". Is it numbered without a first Met or a signal peptide, or of another isoform?"
        )
        return offsets[0] if len(offsets) == 1 else 0

    def offsets(self, wild: set[tuple[str, int]]) -> list[int]:
        """Those that fit best, if they fit nearly all and more than none does. The least first."""
        numbers: dict[str, list[int]] = {}
        for number, residue in self.residues.items():
            numbers.setdefault(residue, []).append(number)
        fits = Counter(there - at for residue, at in wild for there in numbers.get(residue, ()))
        best = max(fits.values(), default=0)
        if best < MOSTLY * len(wild) or best == fits[0]:
            return []
        return sorted(
            (offset for offset in fits if fits[offset] == best), key=lambda d: (abs(d), -d)
        )
