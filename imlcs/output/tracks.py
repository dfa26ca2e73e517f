"""A family's tables, from files or from results, as the numbers that a plot draws."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imlcs.arrays import Floats
from imlcs.errors import InputError, OptionError, some_of
from imlcs.families.read import stem
from imlcs.output.tables import DECIMALS, read_table
from imlcs.windows import SYNCS

# Every table of imlcs's has a `family`. Those that are drawn have always had these columns too.
KINDS = {
    "scan": {"window", "wrapped", "score"},
    "profile": {"position", "residue", "score", "coverage"},
    "regions": {"rank", "start", "end", "pattern"},
    "comparison": {"position", "residue", "specificity", "q_value"},
}


class Table:
    def __init__(self, path: str, columns: Mapping[str, Sequence[Any]], sync: str = "") -> None:
        """`sync` is a scan's kind of window, if that is known."""
        self.path, self.columns, self.sync = path, columns, sync

    def text(self, name: str) -> list[str]:
        if name not in self.columns:
            raise InputError(f"{self.path}: it has no column {name!r}")
        return list(map(str, self.columns[name]))

    def numbers(self, name: str) -> Floats:
        cells = self.columns.get(name) or self.text(name)
        if cells and isinstance(cells[0], str):
            try:
                # A spreadsheet may have saved decimal commas.
                cells = [float(cell.replace(",", ".")) for cell in cells]
            except ValueError as error:
                raise InputError(f"{self.path}: column {name!r}: {error}") from None
        values = np.array(cells, dtype=np.float64)
        if not (np.abs(values) < 1e9).all():
            raise InputError(f"{self.path}: column {name!r} has a value out of range")
        return values.round(DECIMALS)

    def optional(self, name: str) -> Floats | None:
        cells = self.columns.get(name)
        return self.numbers(name) if cells and cells[0] not in ("", None) else None

    def flags(self, name: str) -> NDArray[np.bool_]:
        return np.array([cell.lower() == "true" for cell in self.text(name)])

    def of_family(self, family: str) -> "Table":
        rows = [n for n, name in enumerate(self.text("family")) if name == family]
        own = {name: [cells[n] for n in rows] for name, cells in self.columns.items()}
        return Table(self.path, own, self.sync)


class ScanTrack:
    def __init__(self, table: Table) -> None:
        self.table, self.scores = table, table.numbers("score")
        self.panel_scores, self.expected = table.optional("panel_score"), table.optional("expected")
        self.conservation = table.optional("conservation")
        self.expected_conservation = table.optional("expected_conservation")
        self.wrapped = table.numbers("wrapped") > 0
        self.inexact = ~table.flags("exact" if self.conservation is None else "quorum_exact")

        best = self.scores.argmax()
        size = table.numbers("end")[0] - table.numbers("start")[0] + 1
        if self.wrapped[0] and self.scores[best] > 0:  # it may have wrapped more than once
            size = table.numbers("mlcs_length")[best] / self.scores[best]
        self.size = max(1, round(size))
        self.centres = table.numbers("window") + (self.size - 1) / 2

        # No stored column says how windows were synchronized, but only lockstep ones wrap.
        self.name = stem(table.path)
        named = (sync for sync in SYNCS if sync in self.name.lower())
        self.sync = table.sync or ("lockstep" if self.wrapped.any() else next(named, ""))
        self.kind = f"{self.sync} windows".strip()


@dataclass
class Tracks:
    family: str
    reference: str = ""
    profile: Table | None = None
    regions: Table | None = None
    comparison: Table | None = None
    scans: dict[str, list[ScanTrack]] = field(default_factory=dict)  # by kind, in order of size
    shifts: dict[float, float] = field(default_factory=dict)  # to the protein, by position

    @property
    def length(self) -> int:
        """Of the reference, as far as the tables reach."""
        return int(max(self.shifts))

    def in_protein(self, positions: Floats) -> Floats:
        """One that lies between two residues, as a window's centre may, goes with the first."""
        known, shifts = self.shifts_in_order
        before = (np.searchsorted(known, positions, "right") - 1).clip(0)
        shifted: Floats = positions + shifts[before]
        return shifted

    @cached_property
    def shifts_in_order(self) -> Floats:
        """Once all tables have been added."""
        return np.array(sorted(self.shifts.items())).T.copy()

    def along(self, positions: Floats, values: Floats) -> tuple[Floats, Floats]:
        """As a line in the protein, which breaks where the reference lacks residues."""
        x = self.in_protein(positions)
        jumps = np.flatnonzero(np.diff(x - positions)) + 1
        return np.insert(x, jumps, np.nan), np.insert(values, jumps, np.nan)

    @property
    def missing(self) -> list[tuple[float, float]]:
        """The edges of the stretches of the protein that lie between the reference's pieces."""
        numbers = np.unique(self.in_protein(np.arange(1.0, self.length + 1)))
        return [(a + 0.5, b - 0.5) for a, b in pairwise(numbers.tolist()) if b > a + 1]

    def add(self, table: Table) -> None:
        for name in set(table.columns.get("reference", [])):
            if name != (self.reference or name):
                raise InputError(
                    f"{table.path} is on the reference {name}, but other rows are on "
                    f"{self.reference}; make all the tables with the same --reference"
                )
            self.reference = name
        for column in {"position", "start", "end"} & set(table.columns):
            own, whole = table.numbers(column), table.optional(f"protein_{column}")
            shifts = dict(
                zip(own.tolist(), (0 * own if whole is None else whole - own).tolist(), strict=True)
            )
            self.shifts = shifts | self.shifts if whole is None else self.shifts | shifts

        if (kind := kind_of(table)) == "scan":
            scan = ScanTrack(table)
            if any(other.size == scan.size for other in self.scans.get(scan.kind, [])):
                scan.kind = f"{scan.name}: windows"
            group = self.scans.setdefault(scan.kind, [])
            group.append(scan)
            group.sort(key=lambda scan: scan.size)
        elif getattr(self, kind):
            raise OptionError(f"{table.path} is a second {kind} table; a plot takes one")
        else:
            setattr(self, kind, table)


def tables_of(source: Any) -> list[Table]:
    if isinstance(source, Table):
        return [source]
    if isinstance(source, str | os.PathLike):
        return [Table(os.fspath(source), read_table(os.fspath(source)))]
    if hasattr(source, "region_columns"):
        return [Table("profile", source.columns()), Table("regions", source.region_columns())]
    if hasattr(source, "signature_columns"):
        return [Table("comparison", source.columns())]
    if hasattr(source, "upper_bounds"):
        return [Table(source.sync, source.columns(), source.sync)]
    raise TypeError(
        f"give results of scan, profile or compare, or tables' paths, not {type(source).__name__}"
    )


def kind_of(table: Table) -> str:
    return next((kind for kind, marks in KINDS.items() if marks <= table.columns.keys()), "")


def choose_family(tables: list[Table], family: str | None) -> str:
    names = list(dict.fromkeys(name for table in tables for name in table.text("family")))
    if family is None and len(names) > 1:
        raise OptionError(f"the tables hold {some_of(names)}; choose one with --family")
    if family is not None and family not in names:
        raise InputError(f"the tables have no family {family!r}; they hold {some_of(names)}")
    return family or "".join(names)


def read_tracks(sources: Iterable[Any], family: str | None) -> Tracks:
    """Tables of imlcs's that a plot has no use for are passed over."""
    tables = [table for source in sources for table in tables_of(source)]
    for table in tables:
        if "family" not in table.columns:
            raise InputError(f"{table.path}: it is no table from imlcs scan or imlcs profile")
    tables = list(filter(kind_of, tables))
    tracks = Tracks(choose_family(tables, family))
    for whole in tables:
        table = (
            whole
            if set(whole.columns["family"]) == {tracks.family}
            else whole.of_family(tracks.family)
        )
        if table.columns["family"]:
            tracks.add(table)
    if not (tracks.profile or tracks.scans or tracks.comparison):
        raise InputError("there is nothing to draw: give a scan or a profile table that has rows")
    if tracks.profile and tracks.length > tracks.profile.numbers("position").max():
        raise InputError(
            f"the tables reach past the end of {tracks.profile.path}, so they are on different "
            "references; make them all with the same --reference"
        )
    return tracks
