"""The scan: an MLCS for every window."""

from functools import partial
from typing import NamedTuple

import numpy as np

from imlcs.engine.engines import MAX_LENGTH, WINDOW_BUDGET, check_engine
from imlcs.engine.every_mlcs import count_windows
from imlcs.engine.quorum import MAX_QUORUM_WINDOW, Quorums, slide_quorum
from imlcs.engine.slide import Windows, slide
from imlcs.errors import OptionError, counted, warn
from imlcs.families.alphabet import UNKNOWN_IN_REFERENCE, UNSTATED
from imlcs.families.exclude import Exclude
from imlcs.families.objects import Sequences
from imlcs.progress import Progress, bar
from imlcs.scoring import panels
from imlcs.scoring.chance import Scan, add_chance_of_conservation, add_chance_of_scores
from imlcs.scoring.conservation import conservation_of
from imlcs.scoring.options import check_range
from imlcs.scoring.peptides import commonest_peptides
from imlcs.scoring.scan_result import ScanResult
from imlcs.windows.build import check_family, map_family, options_of
from imlcs.windows.limits import check_in_view
from imlcs.windows.lockstep import drift
from imlcs.windows.mapping import Mapping
from imlcs.windows.members import members_of
from imlcs.windows.spans import presence_of, sequences_reaching, windows_of
from imlcs.windows.weights import in_bytes


class Plan(NamedTuple):
    """What is asked of each window."""

    step: int = 1
    panel: int | None = None
    shuffles: int = 0
    seed: int = 0
    engine: str = "search"
    budget: int = WINDOW_BUDGET
    quorum: float | None = None
    strict_chance: bool = True  # whether `score` gets a chance level, as `conservation` does
    counted: bool = False  # the distinct MLCSs


def scan(
    sequences: Sequences,
    window: int = 20,
    *,
    step: int = 1,
    sync: str = "lockstep",
    wrap: bool = True,
    reference: str | None = None,
    realign: bool = False,
    groups: str | None = None,
    alphabet: str = UNSTATED,
    panel: int | None = None,
    shuffles: int = 0,
    seed: int = 0,
    engine: str = "search",
    budget: int = WINDOW_BUDGET,
    threads: int = 1,
    progress: bool = False,
    quorum: float | None = None,
    aligned: bool | None = None,
    exclude: Exclude = None,
    count: bool = False,
) -> ScanResult:
    """Slide a window along every sequence, and find what the windows have in common.

    >>> scan(["HRDLKPEN", "HRDIKSEN", "YRDLKAEN"], window=5, wrap=False).subsequences
    ['RDK', 'RDK', 'DKE', 'KEN']

    For a real family, use `sync="nearest", quorum=0.8`, and read `conservation`.

    `sequences` is a Family; a list or a mapping of str or Biopython records; a pandas Series; or
    a Biopython alignment. Those without a name are named "1", "2", ... The options are those of
    `imlcs scan`. `progress` draws bars on a terminal.
    """
    check_range("window", window, 1, MAX_LENGTH)
    check_range("step", step, 1)
    check_range("threads", threads, 1)
    check_range("shuffles", shuffles, 0)
    check_range("seed", seed, 0, 2**64)
    check_engine(engine, budget)
    if panel is not None:
        check_range("panel", panel, 2)
    if quorum is not None:
        check_quorum(quorum, window)
    options = options_of(sync, reference, aligned, realign, wrap, threads, progress)
    members = members_of(
        sequences,
        reference=reference,
        aligned=aligned,
        realign=realign,
        groups=groups,
        alphabet=alphabet,
        exclude=exclude,
    )
    check_in_view(members.family, window)
    check_family(members.family, sync, window, options)
    plan = Plan(step, panel, shuffles, seed, engine, budget, quorum, counted=count)
    mapping = map_family(members, sync, options)
    scanned = scan_size(mapping, window, plan)
    add_chance(mapping, [scanned], plan)
    advise(scanned.result, mapping, plan)
    return scanned.result


def check_quorum(quorum: float, window: int) -> None:
    if not 0 < quorum <= 1:
        raise OptionError(
            f"the quorum is a share, above 0 and at most 1, such as 0.8; not {quorum}"
        )
    if window > MAX_QUORUM_WINDOW:
        raise OptionError(f"with a quorum the window can be {MAX_QUORUM_WINDOW} at most")


def add_chance(mapping: Mapping, scans: list[Scan], plan: Plan) -> None:
    """To scans of any sizes with one kind of window."""
    if plan.shuffles and plan.strict_chance:
        solve = partial(slide, engine=plan.engine, budget=plan.budget)
        label = f"{mapping.members.family.name}: shuffles"
        with bar(mapping.options.progress, label, plan.shuffles, "shuffle") as done:
            add_chance_of_scores(mapping, scans, plan.shuffles, plan.seed, solve, done)
    if plan.shuffles and plan.quorum:
        add_chance_of_conservation(mapping, scans, plan.shuffles, plan.seed)


def scan_size(mapping: Mapping, size: int, plan: Plan) -> Scan:
    """The caller has checked the plan and the size."""
    family, threads, progress = (
        mapping.members.family,
        mapping.options.threads,
        mapping.options.progress,
    )
    presence = presence_of(mapping, size, plan.step)
    windows = windows_of(mapping, presence)
    with bar(progress, family.name, windows.total, "window") as done:
        solved = slide(windows, plan.engine, plan.budget, threads=threads, progress=done)
    result = ScanResult(
        family, mapping.members.alphabet, windows, solved, mapping.method, mapping.outliers
    )
    if solved.lengths.tobytes() != solved.upper_bounds.tobytes():
        warn_of_budget(result, int((~result.exact).sum()), "marked as not exact")
    if plan.counted:
        known = np.where(result.exact, solved.lengths, np.int32(-1))
        result.mlcs_counts = count_windows(windows, known, plan.budget, threads)
        if uncounted := result.mlcs_counts.count(None):
            warn_of_budget(result, uncounted, "where mlcs_count is empty")

    if plan.quorum is not None:
        with bar(progress, f"{family.name}: quorum", windows.total, "window") as done:
            found = quorums_of(mapping, windows, plan.quorum, plan.budget, done)
        with bar(progress, f"{family.name}: conservation", presence.searches, "window") as done:
            conservation = conservation_of(mapping, presence, done)
        peptides = commonest_peptides(mapping.members, windows)
        reaching = sequences_reaching(mapping, windows, presence)
        result.add_quorum(found, plan.quorum, conservation, peptides, reaching)
        if not found.exact.all():
            warn_of_budget(result, int((~found.exact).sum()), "where quorum_exact is false")
    if plan.panel is not None:
        chosen = panels.choose(mapping, plan.panel, plan.seed)
        with bar(progress, f"{family.name}: panels", len(chosen), "panel") as done:
            result.panel_scores = panels.mean_scores(
                result, windows, chosen, plan.engine, plan.budget, threads, done
            )
    return Scan(result, windows, presence)


def quorums_of(
    mapping: Mapping, windows: Windows, share: float, budget: int, progress: Progress | None
) -> Quorums:
    return slide_quorum(
        windows,
        in_bytes(mapping.evidence),
        share,
        budget,
        copies=mapping.members.copies,
        unmatched=UNKNOWN_IN_REFERENCE,
        traced=False,
        threads=mapping.options.threads,
        progress=progress,
    )


def warn_of_budget(result: ScanResult, windows: int, sign: str) -> None:
    warn(
        f"{result.family}: the budget ran out in {counted(windows, 'window')}, {sign}; "
        "raise --budget, or use a smaller window"
    )


def advise(result: ScanResult, mapping: Mapping, plan: Plan) -> None:
    """One line, if other options would tell more."""
    faults = [caveat] if (caveat := drift(mapping, result.window)) else []
    zeros = 1 - np.count_nonzero(result.lengths) / len(result)
    if zeros > 1 / 2 and plan.quorum is None and plan.panel is None:
        faults.append(f"{zeros:.0%} of the windows score 0")
    if faults:
        options = ["--sync nearest"] * (result.sync == "lockstep")
        options += ["--quorum 0.8"] * (plan.quorum is None)
        other = " (or --sync aligned)" * (result.sync == "lockstep")
        warn(f"{result.family}: {', and '.join(faults)}; use {' '.join(options)}{other}")
