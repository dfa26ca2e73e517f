"""A family's tables, read back as the numbers that a plot draws."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import InputError, OptionError, some_of
from imlcs.families.read import stem
from imlcs.output.tables import read_table

Floats = NDArray[np.float64]


class Table:
    def __init__(self, path: str, columns: dict[str, list[str]]) -> None:
        self.path, self.columns = path, columns

    def text(self, name: str) -> list[str]:
        if name not in self.columns:
            raise InputError(f"{self.path}: it has no column {name!r}")
        return self.columns[name]

    def numbers(self, name: str) -> Floats:
        cells = self.text(name)
        try:
            # A spreadsheet may have saved decimal commas.
            values = np.array([float(cell.replace(",", ".")) for cell in cells])
        except ValueError as error:
            raise InputError(f"{self.path}: column {name!r}: {error}") from None
        if not (np.abs(values) < 1e9).all():
            raise InputError(f"{self.path}: column {name!r} has a value out of range")
        return values

    def optional(self, name: str) -> Floats | None:
        return self.numbers(name) if name in self.columns else None


class ScanTrack:
    def __init__(self, table: Table) -> None:
        self.scores = table.numbers("score")
        self.panel_scores, self.expected = table.optional("panel_score"), table.optional("expected")
        self.wrapped = table.numbers("wrapped") > 0
        self.inexact = np.array([cell.lower() != "true" for cell in table.text("exact")])

        best = self.scores.argmax()
        size = table.numbers("end")[0] - table.numbers("start")[0] + 1
        if self.wrapped[0] and self.scores[best] > 0:  # it may have wrapped more than once
            size = table.numbers("mlcs_length")[best] / self.scores[best]
        self.size = max(1, round(size))
        self.centres = table.numbers("window") + (self.size - 1) / 2

        # No column says how windows were synchronized, but only lock-step ones wrap.
        self.name = stem(table.path)
        self.kind = "aligned windows" if "aligned" in self.name.lower() else "windows"
        if self.wrapped.any() or "lockstep" in self.name.lower():
            self.kind = "lock-step windows"


@dataclass
class Tracks:
    family: str
    profile: Table | None = None
    regions: Table | None = None
    scans: dict[str, list[ScanTrack]] = field(default_factory=dict)  # by kind, in order of size


def read_tracks(paths: list[str], family: str | None) -> Tracks:
    tables = [Table(path, read_table(path)) for path in paths]
    for table in tables:
        if not {"wrapped", "residue", "pattern"} & set(table.columns):
            raise InputError(f"{table.path}: it is no table from imlcs scan or imlcs profile")
    names = list(dict.fromkeys(name for table in tables for name in table.text("family")))
    if family is None and len(names) > 1:
        raise OptionError(f"the tables hold {some_of(names)}; choose one with --family")
    if family is not None and family not in names:
        raise InputError(f"the tables have no family {family!r}; they hold {some_of(names)}")

    tracks = Tracks(family or "".join(names))
    for whole in tables:
        rows = [n for n, name in enumerate(whole.text("family")) if name == tracks.family]
        if not rows:
            continue
        table = Table(whole.path, {k: [v[n] for n in rows] for k, v in whole.columns.items()})
        if "wrapped" in table.columns:
            scan = ScanTrack(table)
            clash = any(other.size == scan.size for other in tracks.scans.get(scan.kind, []))
            group = tracks.scans.setdefault(f"{scan.name}: windows" if clash else scan.kind, [])
            group.append(scan)
            group.sort(key=lambda scan: scan.size)
        elif getattr(tracks, kind := "profile" if "residue" in table.columns else "regions"):
            raise OptionError(f"{table.path} is a second {kind} table; a plot takes one")
        else:
            setattr(tracks, kind, table)
    if not (tracks.profile or tracks.scans):
        raise InputError("there is nothing to draw: give a scan or a profile table that has rows")
    return tracks
