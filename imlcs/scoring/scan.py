"""The scan: an MLCS for every window."""

from functools import partial

from imlcs.engine.engines import MAX_LENGTH, WINDOW_BUDGET, check_engine
from imlcs.engine.slide import slide
from imlcs.errors import LimitError, OptionError, counted, warn
from imlcs.progress import bar
from imlcs.scoring import chance, panels
from imlcs.scoring.options import MAX_IN_VIEW, Sequences, check_range, prepare
from imlcs.scoring.scan_result import ScanResult
from imlcs.windows import aligned
from imlcs.windows.lockstep import lockstep_windows

SYNCS = ("lockstep", "aligned")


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
    alphabet: str = "protein",
    panel: int | None = None,
    shuffles: int = 0,
    seed: int = 0,
    engine: str = "search",
    budget: int = WINDOW_BUDGET,
    threads: int = 1,
    progress: bool = False,
) -> ScanResult:
    """Slide a window along every sequence, and find what all the windows have in common.

    >>> scan(["HRDLKPEN", "HRDIKSEN", "YRDLKAEN"], window=5, wrap=False).subsequences
    ['RDK', 'RDK', 'DKE', 'KEN']

    `sequences` is a Family, or a list of str or Biopython records; those without an id are named
    "1", "2", ... The options are those of `imlcs scan`. `progress` draws bars on a terminal.
    """
    check_range("window", window, 1, MAX_LENGTH)
    check_range("step", step, 1)
    check_range("threads", threads, 1)
    check_range("shuffles", shuffles, 0)
    check_range("seed", seed, 0, 2**64)
    check_engine(engine, budget)
    if panel is not None:
        check_range("panel", panel, 2)
    if sync not in SYNCS:
        raise OptionError(f"sync must be lockstep or aligned, not {sync!r}")
    if realign and sync != "aligned":
        raise OptionError("--realign needs --sync aligned")

    family, letters = prepare(sequences, reference, alphabet, groups)
    if len(family.sequences) * window > MAX_IN_VIEW:
        raise LimitError(
            f"{family.name}: {len(family.sequences):,} sequences times a window of {window:,} is "
            f"over the limit of {MAX_IN_VIEW:,}; use a smaller window or fewer sequences"
        )
    registered = None
    if sync == "lockstep":
        windows = lockstep_windows(family, letters, window, step, wrap)
    else:
        aligned.check_window(family, window)
        registered = aligned.put_in_register(family, letters, realign, threads, progress)
        family = registered.family
        windows = aligned.aligned_windows(registered, letters, window, step)

    with bar(progress, family.name, windows.total, "window") as done:
        solved = slide(windows, engine, budget, threads=threads, progress=done)
    result = ScanResult(family, letters, windows, solved)
    if solved.lengths.tobytes() != solved.upper_bounds.tobytes():
        warn(
            f"{family.name}: the budget ran out in {counted(int((~result.exact).sum()), 'window')}"
            ", marked as not exact; raise --budget, or use a smaller window"
        )

    solve = partial(slide, engine=engine, budget=budget)
    if shuffles:
        with bar(progress, f"{family.name}: shuffles", shuffles, "shuffle") as done:
            shuffled = partial(chance.shuffled_windows, family, letters, windows, registered, seed)
            result.expected, result.p_values = chance.chance_level(
                result, shuffled, solve, shuffles, threads, done
            )
    if panel is not None:
        chosen = panels.choose(len(family.sequences), panel, seed)
        with bar(progress, f"{family.name}: panels", len(chosen), "panel") as done:
            result.panel_scores = panels.mean_scores(result, windows, chosen, solve, threads, done)
    return result
