"""The two stages that a family goes through, for `imlcs analyze` and the workflow alike.

Each returns the files that it makes, by their names in the family's folder.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.errors import WARNING_PREFIX, ImlcsWarning, InputError, LimitError
from imlcs.families.family import Family, first_word, reference_first
from imlcs.families.read import read_each, source_name
from imlcs.output.facts import format_facts
from imlcs.output.fasta import format_family
from imlcs.project import layout
from imlcs.project.row import Row

if TYPE_CHECKING:
    from imlcs.scoring.profile_result import Profile
    from imlcs.scoring.scan_result import ScanResult
    from imlcs.windows.mapping import Mapping, Options

Files = dict[str, str | bytes]
Settings = dict[str, Any]

LONGEST_QUORUM = 40  # beyond this window a quorum can take minutes, so it must be asked of `scan`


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
        messages.append("".join(c if c.isprintable() else "?" for c in bare))


def format_warnings(name: str, messages: list[str]) -> str:
    # The name stands before the first ': ', and nothing else does.
    label = " ".join(name.replace(":", " ").split())
    return "".join(f"{WARNING_PREFIX}{label}: {message}\n" for message in dict.fromkeys(messages))


def read_row(row: Row, path: str, settings: Settings) -> tuple[Family, list[str]]:
    """The row's family, checked, and what reading it warned of."""
    with collecting(source_name(path)) as messages:
        ((_, family),) = read_each(path, row.aligned, row.translate, only=row.name)
    if isinstance(family, InputError):
        raise family
    return checked(family, row, settings), messages


def options_for(row: Row, settings: Settings) -> "Options":
    from imlcs.windows.mapping import Options

    realign = settings["realign"] if row.aligned is None else not row.aligned
    return Options(realign, settings["wrap"], reference_chosen=bool(row.reference))


def profile_method(family: Family, options: "Options", settings: Settings) -> str:
    """Aligned windows, unless they were not asked for and the family is too large to align."""
    from imlcs.windows.build import check_family

    if "aligned" not in settings["syncs"]:
        try:
            check_family(family, "aligned", 1, options)
        except LimitError:
            return "nearest"
    return "aligned"


def checked(family: Family, row: Row, settings: Settings) -> Family:
    """Named as its row is, the reference first. Refuses now whatever scoring it would."""
    from imlcs.windows.build import check_family
    from imlcs.windows.limits import check_in_view

    family = reference_first(replace(family, name=row.name), row.reference or None)
    size, options = max(settings["windows"]), options_for(row, settings)
    check_in_view(family, size)
    check_family(family, profile_method(family, options, settings), 1, options)
    for sync in settings["syncs"]:
        check_family(family, sync, size, options)
    if row.structure:
        from imlcs.structures.read import match_chains, read_structure

        reference = family.sequences[0], first_word(family.headers[0])
        match_chains(read_structure(row.structure), *reference)
    return family


def parse_stage(family: Family, messages: list[str], row: Row, path: str) -> Files:
    with collecting(path) as more:
        facts = format_facts(family, path)
    return {
        f"{row.folder}.fasta": format_family(family),
        "facts.json": facts,
        "warnings/parse.txt": format_warnings(row.name, messages + more),
    }


def score_stage(
    family: Family,
    row: Row,
    parsed: Files,
    settings: Settings,
    threads: int,
    progress: bool = False,
) -> Files:
    from imlcs.output import viewers
    from imlcs.output.plot import render
    from imlcs.output.tables import format_table
    from imlcs.output.tracks import read_tracks
    from imlcs.scoring.profile import profile_of
    from imlcs.scoring.profile_result import outlier_columns
    from imlcs.windows.build import map_family
    from imlcs.windows.members import members_of

    name = family.name
    with collecting(f"{name}: ") as messages:
        options = options_for(row, settings)._replace(threads=threads, progress=progress)
        members = members_of(
            family,
            aligned=row.aligned,
            realign=options.realign,
            groups=settings["groups"],
            alphabet=settings["alphabet"],
        )
        method = profile_method(members.family, options, settings)
        mappings = {method: map_family(members, method, options)}
        profile = profile_of(mappings[method])
        exports: Files = {
            "profile.tsv": format_table([profile.columns()]),
            "regions.tsv": format_table([profile.region_columns()]),
            "regions.bed": viewers.to_bed(profile),
            "profile.jalview.txt": viewers.to_jalview(profile),
            "alignment.a3m": viewers.to_a3m(profile) if profile.alignment else "",
        }
    files = exports | {"warnings/profile.txt": format_warnings(name, messages)}

    scans = []
    for sync in settings["syncs"]:
        with collecting(f"{name}: ") as messages:
            if sync not in mappings:
                mappings[sync] = map_family(members, sync, options)
            results = scan_all(mappings[sync], settings)
            files |= {f"{sync}.w{r.window}.tsv": format_table([r.columns()]) for r in results}
        files |= {
            f"warnings/{sync}.w{r.window}.txt": format_warnings(name, messages) for r in results
        }
        scans += results
    left_out = (outlier_columns(name, m.method, m.outliers) for m in mappings.values())
    files[layout.OUTLIERS] = format_table(left_out)

    with collecting():
        tracks = read_tracks([profile, *scans], None)
    for suffix in dict.fromkeys(["png", *settings["plot_formats"]]):
        files[f"plot.{suffix}"] = render(tracks, suffix)
    if row.structure:
        from imlcs.structures.paint import paint
        from imlcs.structures.read import read_structure

        assert tracks.profile
        files |= paint(
            tracks.profile, "grade", read_structure(row.structure), layout.PAINTED[0]
        ).files

    manifest = {
        "notes": notes_of(list(mappings.values()), settings),
        "logos": logos_of(profile),
        "profile_sync": method,
        "identity_above_chance": round(profile.identity_above_chance, 6),
        "files": {name: layout.checksum(content) for name, content in (parsed | files).items()},
    }
    return files | {layout.MANIFEST: layout.format_manifest(manifest)}


def scan_all(mapping: "Mapping", settings: Settings) -> list["ScanResult"]:
    """Lock-step windows get no chance level, and only aligned ones get what concerns `score`."""
    from imlcs.scoring.scan import Plan, scan_sizes

    sync = mapping.method
    plan = Plan(
        step=settings["step"],
        panel=settings["panel"] if sync == "aligned" else None,
        shuffles=settings["shuffles"] if sync != "lockstep" else 0,
        seed=settings["seed"],
        budget=settings["budget"] or WINDOW_BUDGET,
        strict_chance=sync == "aligned",
    )
    short = [size for size in settings["windows"] if size <= LONGEST_QUORUM]
    long = [size for size in settings["windows"] if size > LONGEST_QUORUM]
    results = scan_sizes(mapping, short, plan._replace(quorum=settings["quorum"])) if short else []
    return results + (scan_sizes(mapping, long, plan) if long else [])


def notes_of(mappings: list["Mapping"], settings: Settings) -> list[str]:
    """Routine facts, which call for no action."""
    from imlcs.windows.lockstep import drift

    sequences = mappings[0].members.family.sequences
    notes = [note for mapping in mappings for note in mapping.notes]
    notes += [drift(mapping, min(settings["windows"])) for mapping in mappings]
    if unknown := sum(sequence.count("X") for sequence in sequences):
        notes.append(f"unknown residues, which count as missing data: {unknown:,}")
    # Each kind of window may tell of the same fragments.
    return list({note.partition(":")[0]: note for note in reversed(notes) if note}.values())[::-1]


def logos_of(profile: "Profile") -> list[list[dict[str, int]]]:
    """For each position of each region, the commonest residues' weighted percentages."""

    def stack(position: int) -> dict[str, int]:
        shares = enumerate(profile.frequencies[position].tolist())
        commonest = sorted(shares, key=lambda pair: -pair[1])
        return {chr(ord("A") + c): round(100 * share) for c, share in commonest if share >= 0.01}

    return [list(map(stack, range(region.start - 1, region.end))) for region in profile.regions]
