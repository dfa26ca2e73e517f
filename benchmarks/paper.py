"""The paper's three experiments: time for an operation and peak memory, as m grows."""

import multiprocessing
import signal
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, product
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import measure
from matplotlib.figure import Figure
from measure import Cost, Row
from streams import as_stream, generated, sliding

from imlcs import ImlcsError, IncrementalMLCS
from imlcs.cli.replay import replay
from imlcs.engine.engines import ENGINES, WHOLE_BUDGET

SIGMAS, KS, PROTEIN_KS, MS = (1, 2, 4, 16), (2, 3, 5), (2, 4, 7), (4, 8, 16, 32, 64)
ENOUGH, TIMEOUT, MOST_EDITS = 0.1, 4, 200_000
WAYS = "replay", "apply", "class"
FLOOR = 0.05  # megabytes that the gauge can tell from none
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "black", "#666666", "#E69F00", "#56B4E9")

Runner = Callable[[bytes], Cost]


class Cell(NamedTuple):
    experiment: str
    sigma: int
    k: int
    m: int
    edits: Callable[[], Iterator[str]]


def cells(proteins: list[str]) -> Iterator[Cell]:
    for number, sigma, k, m in product((1, 2), SIGMAS, KS, MS):
        yield Cell(f"generator {number}", sigma, k, m, partial(generated, sigma, k, m, number == 2))
    for k, m in product(PROTEIN_KS, MS):
        yield Cell("proteins", 21, k, m, partial(sliding, proteins[:k], m))


def by_replay(engine: str, stream: bytes) -> None:
    """All that `imlcs replay --lengths` does, from a file to another, once it has started."""
    with TemporaryDirectory() as folder:
        Path(folder, "edits").write_bytes(stream)
        replay.callback(f"{folder}/edits", True, engine, WHOLE_BUDGET, f"{folder}/lengths")  # type: ignore[misc]


def edits_of(stream: bytes) -> tuple[int, list[tuple[Any, ...]]]:
    (_, k, _), *lines, _ = (line.split() for line in stream.decode().splitlines())
    return int(k), [("append" if own == "I" else "pop", int(i), *rest) for own, i, *rest in lines]


def by_apply(stream: bytes) -> float:
    k, edits = edits_of(stream)
    return measure.seconds(partial(IncrementalMLCS([""] * k).apply, edits))


def by_class(stream: bytes) -> float:
    k, edits = edits_of(stream)
    calls = [(string, "".join(letter)) for _, string, *letter in edits]
    mlcs = IncrementalMLCS([""] * k)

    def play() -> None:
        for string, letter in calls:
            mlcs.append(string, letter) if letter else mlcs.pop(string)
            mlcs.length  # noqa: B018

    return measure.seconds(play)


def engine_cost(engine: str, stream: bytes) -> Cost:
    """Runs in a process of its own. Memory is the engine's, without that of the parsed stream."""
    by_replay(engine, as_stream(3, 2, islice(generated(2, 3, 2, False), 30)))
    signal.signal(signal.SIGALRM, measure.give_up)
    signal.alarm(TIMEOUT)
    k, edits = edits_of(stream)
    return measure.in_this_process(lambda: IncrementalMLCS([""] * k, engine).apply(edits))


def peer_runner(path: str) -> Runner:
    run = partial(measure.process, [path], timeout=TIMEOUT, check=False)
    idle = Cost(*map(min, zip(*(run(as_stream(2, 1, [])) for _ in range(20)), strict=True)))
    return lambda stream: Cost(*(a - b for a, b in zip(run(stream), idle, strict=True)))


def calibrate(cell: Cell, run: Runner) -> tuple[int, Cost] | None:
    """Enough edits to time. The least fill the strings, and are then three times as many."""
    edits = 4 * cell.k * cell.m
    try:
        while (cost := run(stream_of(cell, edits))).seconds < ENOUGH and edits < MOST_EDITS:
            edits = min(MOST_EDITS, edits * min(20, round(2 * ENOUGH / max(cost.seconds, 1e-4))))
    except (TimeoutError, ImlcsError, ChildProcessError):
        return None
    return edits, cost


def stream_of(cell: Cell, edits: int) -> bytes:
    return as_stream(cell.k, cell.sigma, islice(cell.edits(), edits))


def race(cell: Cell, edits: int, peer: Runner) -> Row:
    """The first peer against the search engine, on one and the same stream."""
    stream = stream_of(cell, edits)
    theirs, *ours = measure.best_of(
        3,
        lambda: peer(stream).seconds,
        lambda: measure.seconds(partial(by_replay, "search", stream)),
        lambda: by_apply(stream),
        lambda: by_class(stream),
    )
    return {f"{way} ratio": theirs / own for way, own in zip(WAYS, ours, strict=True)}


def run(proteins: list[str], peers: dict[str, str], engines: list[str], folder: Path) -> None:
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["paper"])
    with context.Pool(1, maxtasksperchild=1) as pool:
        runners: dict[str, Runner] = {
            name: lambda stream, name=name: pool.apply(engine_cost, (name, stream))  # type: ignore[misc]
            for name in engines or ENGINES
        } | {name: peer_runner(path) for name, path in peers.items()}
        rows, failed = [], set()
        for cell in cells(proteins):
            row: Row = dict(zip(cell._fields[:4], cell, strict=False))
            for name, runner in runners.items():
                # What fails at one m is not tried at a larger one.
                if (name, cell[:3]) in failed or not (found := calibrate(cell, runner)):
                    failed.add((name, cell[:3]))
                    continue
                edits, cost = found
                row |= {f"{name} µs": 1e6 * cost.seconds / edits, f"{name} MB": cost.megabytes}
                if name == next(iter(peers), None) and cost.seconds < TIMEOUT / 2:
                    row |= race(cell, edits, runner)
            rows.append(row)

    measure.show("The paper's experiments", rows, folder)
    if peers:
        measure.show("Times as fast as the peer", list(ratios(rows)), folder)
    for experiment, unit in product(dict.fromkeys(row["experiment"] for row in rows), ("µs", "MB")):
        chosen = [row for row in rows if row["experiment"] == experiment]
        name = f"{experiment.replace(' ', '-')}-{'time' if unit == 'µs' else 'memory'}.png"
        draw(chosen, list(runners), unit).savefig(folder / name, dpi=90)


def ratios(rows: list[Row]) -> Iterator[Row]:
    for experiment, way in product(("generator 1", "generator 2", "proteins"), WAYS):
        key = f"{way} ratio"
        found = [row[key] for row in rows if row["experiment"] == experiment and key in row]
        yield {
            "experiment": experiment,
            "through": way,
            "cells": len(found),
            "geometric mean": geometric_mean(found),
            "least": min(found),
            "cells lost": sum(ratio < 1 for ratio in found),
        }


def draw(rows: list[Row], names: list[str], unit: str) -> Figure:
    sigmas, ks = (sorted({row[key] for row in rows}) for key in ("sigma", "k"))
    figure = Figure(figsize=(10, 1.2 + 2.1 * len(sigmas)), layout="constrained")
    grid = figure.subplots(len(sigmas), len(ks), sharex=True, sharey=True, squeeze=False)
    for axes, (sigma, k) in zip(grid.flat, product(sigmas, ks), strict=True):
        for name, colour, marker in zip(names, COLOURS, "osD^vPX*", strict=False):
            key = f"{name} {unit}"
            found = [row for row in rows if (row["sigma"], row["k"]) == (sigma, k) and key in row]
            values = [max(row[key], FLOOR if unit == "MB" else 0) for row in found]
            style = marker + ("-" if name in ENGINES else "--")
            axes.loglog([row["m"] for row in found], values, style, color=colour, ms=4, label=name)
        axes.set_title(f"alphabet of {sigma}, k = {k}", size=10)
        axes.set_xticks(MS, map(str, MS))
        axes.minorticks_off()
    figure.suptitle(rows[0]["experiment"])
    figure.supxlabel("m")
    figure.supylabel("µs for an operation" if unit == "µs" else "peak MB above idle")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside right center")
    return figure
