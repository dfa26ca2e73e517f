"""A family's second stage, for `imlcs analyze` and the workflow alike: all that is made of it."""

import json
from typing import TYPE_CHECKING

from imlcs.analysis import products as layout
from imlcs.analysis.parsing import options_for, profile_method
from imlcs.analysis.row import Row
from imlcs.analysis.settings import Settings
from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.errors import ImlcsError, collecting, warn
from imlcs.families.alphabet import UNSTATED
from imlcs.families.family import Family
from imlcs.output import viewers
from imlcs.output.facts import file_checksum
from imlcs.output.tables import Columns, cells_by_column, format_table, join_cells
from imlcs.output.tracks import Table, read_tracks
from imlcs.report.motif_view import logos_of, with_motifs
from imlcs.report.structure_view import with_view
from imlcs.report.view import result_of
from imlcs.scoring.profile import profile_of
from imlcs.scoring.profile_result import outlier_columns
from imlcs.scoring.scan import Plan, scan_sizes
from imlcs.scoring.scan_result import ScanResult
from imlcs.scoring.spatial import place_reference
from imlcs.store.logs import format_warnings, warnings_in
from imlcs.store.manifest import Files, Manifest, checksum
from imlcs.structures.read import read_structure
from imlcs.version import __version__
from imlcs.windows.build import map_family
from imlcs.windows.lockstep import drift
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import members_of
from imlcs.windows.remarks import new_in

if TYPE_CHECKING:
    from imlcs.structures.placed import Placed


def made_from(parsed: Files, row: Row, settings: Settings) -> str:
    """A checksum of all that scoring depends on. Paths are no part of it."""
    inputs = [*map(checksum, parsed.values()), row.structure and str(file_checksum(row.structure))]
    asked = row.name, row.shown_source, row.aligned, bool(row.reference), settings.as_config()
    quorums = [size <= settings.longest_quorum for size in settings.windows]
    written = layout.scored_names(settings)
    return checksum(json.dumps([__version__, inputs, asked, quorums, written]))


def score_stage(
    family: Family,
    row: Row,
    parsed: Files,
    settings: Settings,
    threads: int,
    progress: bool = False,
) -> Files:
    name, warnings = family.name, {}
    with collecting(f"{name}: ") as warnings["profile"]:
        options = options_for(row, settings)._replace(threads=threads, progress=progress)
        members = members_of(
            family,
            aligned=row.aligned,
            realign=options.realign,
            groups=settings.groups,
            alphabet=settings.alphabet or UNSTATED,
        )
        method = profile_method(members.family, options, settings)
        mappings = {method: map_family(members, method, options)}
        profile = profile_of(mappings[method], placed_on(mappings[method], row.structure))
        tables: dict[str, Columns] = {
            "profile": profile.columns(),
            "regions": profile.region_columns(),
        }
        assert profile.motifs is not None
        files: Files = {
            layout.SITES: format_table([profile.motifs.sites.columns()]),
            "regions.bed": viewers.to_bed(profile),
            "profile.jalview.txt": viewers.to_jalview(profile),
            layout.ALIGNMENT: viewers.to_a3m(profile) if profile.alignment else "",
        }
        painted = painted_structure(tables["profile"], profile.placed) if profile.placed else {}

    for sync in settings.syncs:
        with collecting(f"{name}: ") as messages:
            if sync not in mappings:
                mappings[sync] = map_family(members, sync, options, mappings[method])
            for scan in scan_all(mappings[sync], settings):
                tables[f"{sync}.w{scan.window}"] = scan.columns()
                warnings[f"{sync}.w{scan.window}"] = messages
    cells = {stem: cells_by_column(columns) for stem, columns in tables.items()}
    files |= {f"{stem}.tsv": join_cells(table) for stem, table in cells.items()}
    files |= {f"warnings/{step}.txt": format_warnings(name, own) for step, own in warnings.items()}
    files[layout.OUTLIERS] = format_table(
        outlier_columns(name, mapping.method, mapping.outliers) for mapping in mappings.values()
    )
    files |= plots(tables, settings)
    # The workflow must write every file that it has announced, so these may be empty.
    files |= dict.fromkeys(layout.PAINTED * bool(row.structure), "") | painted

    made = parsed | files
    _, facts, of_parsing = (as_text(parsed[own]) for own in layout.parsed_names(row))
    given = members.family.alignment and not (options.realign or members.family.aligned_by_imlcs)
    result = result_of(
        row.shown_source,
        json.loads(facts),
        "" if method != "aligned" else "input" if given else "imlcs",
        round(profile.identity_above_chance, 6),
        cells,
        [*warnings_in(of_parsing), *(message for own in warnings.values() for message in own)],
        [own for own in layout.linked_names(row, settings) if made[own]],
    )
    manifest = Manifest(
        {own: checksum(content) for own, content in made.items()},
        notes_of(list(mappings.values()), settings),
        logos_of(profile.motifs),
        made_from(parsed, row, settings),
        settings.as_config(),
        with_view(with_motifs(result, profile.motifs), profile.placed),
    )
    return files | {layout.MANIFEST: manifest.format()}


def as_text(content: str | bytes) -> str:
    return (content.encode(errors="replace") if isinstance(content, str) else content).decode()


def scan_all(mapping: Mapping, settings: Settings) -> list[ScanResult]:
    """Lockstep windows get no chance level, and only aligned ones get what concerns `score`."""
    sync = mapping.method
    plan = Plan(
        step=settings.step,
        panel=settings.panel if sync == "aligned" else None,
        shuffles=settings.shuffles if sync != "lockstep" else 0,
        seed=settings.seed,
        budget=settings.budget or WINDOW_BUDGET,
        strict_chance=sync == "aligned",
    )
    short = [size for size in settings.windows if size <= settings.longest_quorum]
    long = [size for size in settings.windows if size > settings.longest_quorum]
    results = scan_sizes(mapping, short, plan._replace(quorum=settings.quorum)) if short else []
    return results + (scan_sizes(mapping, long, plan) if long else [])


def plots(tables: dict[str, Columns], settings: Settings) -> Files:
    from imlcs.output.plot import render

    with collecting():
        own = (Table(stem, columns, stem.partition(".")[0]) for stem, columns in tables.items())
        tracks = read_tracks(own, None)
    return {f"plot.{suffix}": render(tracks, suffix) for suffix in layout.plot_formats(settings)}


def placed_on(mapping: Mapping, path: str | None) -> "Placed | None":
    """One that cannot be read, or does not match, costs only itself."""
    try:
        return place_reference(mapping, read_structure(path)) if path else None
    except ImlcsError as error:
        warn(f"the structure is not painted, and no score uses it: {error}")
        return None


def painted_structure(profile: Columns, placed: "Placed") -> dict[str, str]:
    from imlcs.output.paint import paint

    try:
        return paint(Table("profile", profile), "grade", placed.structure, layout.PAINTED[0]).files
    except ImlcsError as error:
        warn(f"the structure is not painted: {error}")
        return {}


def notes_of(mappings: list[Mapping], settings: Settings) -> list[str]:
    """Routine facts, which call for no action."""
    first, *others = mappings
    sequences = first.members.family.sequences
    found = [*first.remarks, *(own for other in others for own in new_in(other, first))]
    notes = [remark.text for remark in found if remark.advice is None]
    notes += [drift(mapping, min(settings.windows)) for mapping in mappings]
    if unknown := sum(sequence.count("X") for sequence in sequences):
        notes.append(f"unknown residues, which count as missing data: {unknown:,}")
    return list(filter(None, notes))
