"""Turns an analysis into the contents of its files, where that takes more than one call."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from imlcs.analysis.analyse import Analysis
from imlcs.errors import ImlcsError, collecting, warn
from imlcs.output.tables import Columns, format_table
from imlcs.output.tracks import Table, read_tracks
from imlcs.report.comparison_view import comparison_track, comparison_view
from imlcs.report.drawn import motif_tracks, pack, residue_tracks, scan_tracks, substitution_track
from imlcs.report.motif_view import logos_of, motif_cells, site_tracks
from imlcs.report.structure_view import note_on, structure_track
from imlcs.report.view import FamilyView, figures_of
from imlcs.scoring.profile_result import outlier_columns
from imlcs.subfamilies.comparison import Comparison


def scans(analysis: Analysis, names: Sequence[str]) -> list[str]:
    return [format_table([analysis.scans[name.removesuffix(".tsv")].columns()]) for name in names]


def outliers(analysis: Analysis) -> str:
    name = analysis.parsed.row.name
    return format_table(outlier_columns(name, *left_out) for left_out in analysis.outliers.items())


def comparison(analysis: Analysis, _: Sequence[str]) -> list[str]:
    """Where there was nothing to compare, the tables have only their headers."""
    found = analysis.comparison or Comparison.of_nothing()
    return [format_table([found.columns()]), format_table([found.signature_columns()])]


def plots(analysis: Analysis, names: Sequence[str]) -> list[bytes]:
    from imlcs.output.plot import render

    results = analysis.profile, analysis.comparison, *analysis.scans.values()
    with collecting():  # which fonts a machine lacks is no warning about the family
        tracks = read_tracks(filter(None, results), None)
        return [render(tracks, name.removeprefix("plot.")) for name in names]


def paint(analysis: Analysis, names: Sequence[str]) -> list[str]:
    """The structure and its scripts. The workflow must write all that it announced, if empty."""
    from imlcs.output import paint as painter

    try:
        if placed := analysis.profile.placed:
            table = Table("profile", analysis.profile.columns())
            return list(painter.paint(table, "grade", placed.structure, names[0]).files.values())
    except ImlcsError as error:
        warn(f"the structure is not painted: {error}")
    return [""] * len(names)


def view_of(analysis: Analysis, warnings: list[str], files: list[str]) -> FamilyView:
    profile, facts, placed = analysis.profile, analysis.parsed.facts, analysis.profile.placed
    residues, regions = profile.columns(), profile.region_columns()
    scans: dict[str, Columns] = {name: scan.columns() for name, scan in analysis.scans.items()}
    motifs = motif_cells(analysis.motifs.columns())
    return FamilyView(
        source=analysis.parsed.row.shown_source,
        facts=facts,
        aligned_by=analysis.aligned_by,
        figures=figures_of(residues, scans),
        regions=motif_cells(regions),
        drawn=pack(drawn_of(analysis, residues, scans) | {"motifs": motif_tracks(motifs)}),
        warnings=list(dict.fromkeys((facts["download"] or {}).get("notes", []) + warnings)),
        files=files,
        identity_above_chance=round(profile.identity_above_chance, 6),
        notes=analysis.notes,
        motifs=motifs,
        left_out=Counter(member.left_out for member in analysis.members if member.left_out),
        why_no_motif=analysis.motifs.reason,
        structure_note=note_on(placed) if placed else "",
        comparison=comparison_view(analysis.comparison) if analysis.comparison else {},
    )


def drawn_of(analysis: Analysis, residues: Columns, scans: dict[str, Columns]) -> dict[str, Any]:
    profile, comparison = analysis.profile, analysis.comparison
    if comparison:
        residues = {**residues, "specificity": comparison.specificity.tolist()}
    return residue_tracks(profile.reference, residues) | {
        "scans": scan_tracks(scans, len(profile), analysis.stretches),
        "members": analysis.shown,
        "logos": logos_of(analysis.motifs),
        "sites": site_tracks(analysis.motifs),
        "substitutions": profile.substitutions and substitution_track(profile.substitutions),
        "comparison": comparison and comparison_track(comparison),
        "structure": profile.placed and structure_track(profile.placed),
    }
