"""A family's second stage, for `imlcs analyze` and the workflow alike: all that is learnt of it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from imlcs.analysis.parsing import Parsed, options_for, profile_method
from imlcs.analysis.settings import Settings
from imlcs.engine.engines import WINDOW_BUDGET
from imlcs.errors import ImlcsError, InputError, collecting, warn
from imlcs.families.alphabet import UNSTATED
from imlcs.mutations.scores import Variants, variants_of
from imlcs.report.member_view import member_track, sample_of, stretches_of
from imlcs.scoring.chance import Scan
from imlcs.scoring.member_table import Member, members_in
from imlcs.scoring.motifs.result import Motifs
from imlcs.scoring.profile import profile_of
from imlcs.scoring.profile_result import Profile
from imlcs.scoring.scan import Plan, add_chance, scan_size
from imlcs.scoring.scan_result import ScanResult
from imlcs.scoring.spatial import place_reference
from imlcs.subfamilies.comparison import Comparison, comparison_of
from imlcs.windows.build import map_family
from imlcs.windows.lockstep import drift
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import members_of
from imlcs.windows.remarks import new_in

if TYPE_CHECKING:
    from imlcs.structures.placed import Placed
    from imlcs.structures.read import Structure


@dataclass(frozen=True)
class Analysis:
    parsed: Parsed
    profile: Profile
    motifs: Motifs
    variants: Variants | None  # if the row asks for them
    comparison: Comparison | None  # of its subfamilies, likewise
    members: list[Member]
    shown: dict[str, Any]  # those of them that the page has
    stretches: dict[str, Any]  # of those, in each scan
    scans: dict[str, ScanResult]  # by names such as "aligned.w10"
    outliers: dict[str, tuple[str, ...]]  # by the kind of window that left them out
    aligned_by: str  # "imlcs" or "input"; empty if the family is too large to align
    notes: list[str]  # routine facts, which call for no action
    warnings: dict[str, list[str]]  # of the profile and of each scan


def analyse(
    parsed: Parsed,
    settings: Settings,
    structure: "Structure | ImlcsError | None" = None,
    threads: int = 1,
    progress: bool = False,
) -> Analysis:
    """Touches no file. A structure that could not be read, or does not match, costs only itself."""
    row, label = parsed.row, f"{parsed.row.name}: "
    options = options_for(row, settings)._replace(threads=threads, progress=progress)
    scans, warnings = {}, dict[str, list[str]]()
    with collecting(label) as warnings["profile"]:
        members = members_of(
            parsed.family,
            aligned=row.aligned,
            realign=options.realign,
            groups=settings.groups,
            alphabet=settings.alphabet or UNSTATED,
        )
        method = profile_method(members.family, options, settings)
        mappings = {method: map_family(members, method, options)}
        profile = profile_of(mappings[method], placed_on(mappings[method], structure))
        variants = variants_of(profile, parsed.variants) if row.variants else None
        comparison = compared(mappings[method], parsed.subfamilies)
    table = members_in(mappings[method], parsed.excluded)
    sample, stretches = sample_of(table, parsed.subfamilies), {}

    for sync in settings.syncs:
        with collecting(label) as of_mapping:
            if sync not in mappings:
                mappings[sync] = map_family(members, sync, options, mappings[method])
        for (scan, windows, _), of_scan in scan_all(mappings[sync], settings):
            name = f"{sync}.w{scan.window}"
            scans[name], warnings[name] = scan, of_mapping + of_scan
            stretches[name] = stretches_of(mappings[sync], windows, sample)

    assert profile.motifs is not None
    is_given = members.family.alignment and not (options.realign or members.family.aligned_by_imlcs)
    return Analysis(
        parsed,
        profile,
        profile.motifs,
        variants,
        comparison,
        table,
        member_track(mappings[method], table, sample, parsed.subfamilies),
        stretches,
        scans,
        {sync: mapping.outliers for sync, mapping in mappings.items()},
        "" if method != "aligned" else "input" if is_given else "imlcs",
        notes_of(list(mappings.values()), settings),
        warnings,
    )


def placed_on(mapping: Mapping, structure: "Structure | ImlcsError | None") -> "Placed | None":
    try:
        if isinstance(structure, ImlcsError):
            raise structure
        return place_reference(mapping, structure) if structure else None
    except ImlcsError as error:
        warn(f"the structure is not painted, and no score uses it: {error}")
        return None


def compared(mapping: Mapping, subfamilies: list[str] | None) -> Comparison | None:
    try:
        return comparison_of(mapping, subfamilies) if subfamilies else None
    except InputError as error:
        reason = str(error).removeprefix(f"{mapping.members.family.name}: ")
        warn(f"no subfamilies are compared: {reason}")
        return None


def scan_all(mapping: Mapping, settings: Settings) -> list[tuple[Scan, list[str]]]:
    """Each size's scan and its warnings.

    Lockstep windows get no chance level, and only aligned ones get what concerns `score`.
    """
    sync, results = mapping.method, []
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
    for sizes, asked in (short, plan._replace(quorum=settings.quorum)), (long, plan):
        scans = []
        for size in sizes:
            with collecting(f"{mapping.members.family.name}: ") as warnings:
                scans.append(scan_size(mapping, size, asked))
            results.append((scans[-1], [f"{sync} windows of {size}: {w}" for w in warnings]))
        if scans:
            add_chance(mapping, scans, asked)  # the sizes share their shuffles
    return results


def notes_of(mappings: list[Mapping], settings: Settings) -> list[str]:
    first, *others = mappings
    remarks = [*first.remarks, *(remark for other in others for remark in new_in(other, first))]
    notes = [remark.text for remark in remarks if remark.advice is None]
    notes += [drift(mapping, min(settings.windows)) for mapping in mappings]
    if unknown := sum(sequence.count("X") for sequence in first.members.family.sequences):
        notes.append(f"unknown residues, which count as missing data: {unknown:,}")
    return list(filter(None, notes))
