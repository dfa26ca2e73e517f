"""Takes many families through both stages in one start-up, each failing on its own."""

import json
import multiprocessing
import os
import signal
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from imlcs.errors import OUT_OF_MEMORY, ImlcsError, InputError
from imlcs.families.family import Family
from imlcs.families.read import read_each, source_name
from imlcs.output import files
from imlcs.project import analysis, layout
from imlcs.project.analysis import Settings
from imlcs.project.results import Outcome, gather
from imlcs.project.row import Row, folder_name

MOST_HELD = 200_000_000  # residues; families beyond these are read again when their turn comes


class Job(NamedTuple):
    row: Row
    family: Family | None
    messages: list[str]


def check_all(rows: list[Row], results: Path, settings: Settings) -> Iterator[Job | Outcome]:
    """A job or a failure for each family. A row without a name takes all that its file has."""
    taken: dict[str, Row] = {}
    held = 0
    for whole in rows:
        assert whole.path
        found = read_each(whole.path, whole.aligned, whole.translate, only=whole.name or None)
        while True:
            with analysis.collecting(source_name(whole.path)) as messages:
                name, family = next(found, ("", None))
            if family is None:
                break
            row = replace(whole, name=whole.name or name)
            try:
                row = replace(row, folder=folder_name(row.name))
                if (earlier := taken.setdefault(row.folder.casefold(), row)) is not row:
                    raise InputError(
                        f"{row.source}: its family would share a folder with that of "
                        f"{earlier.source}; rename one"
                    )
                if isinstance(family, InputError):
                    raise family
                family = analysis.checked(family, row, settings)
            except ImlcsError as error:
                yield Outcome(row, results / row.folder, str(error))
                continue
            held += sum(map(len, family.alignment or family.sequences))
            keep = held <= MOST_HELD or not os.path.isfile(whole.path)
            yield Job(row, family if keep else None, messages)


def analyse(job: Job, results: Path, settings: Settings, threads: int, progress: bool) -> Outcome:
    row, folder = job.row, results / job.row.folder
    assert row.path
    try:
        family = job.family or analysis.read_row(row, row.path, settings)[0]
        parsed = analysis.parse_stage(family, job.messages, row, row.path)
        made = parsed | analysis.score_stage(family, row, parsed, settings, threads, progress)
        layout.check_own(folder, made)
        # What other settings left behind is still imlcs's own.
        manifest = json.loads(made[layout.MANIFEST])
        earlier = layout.read_manifest(folder).get("files", {})
        manifest["files"] |= {
            k: v for k, v in earlier.items() if k not in made and (folder / k).exists()
        }
        made[layout.MANIFEST] = layout.format_manifest(manifest)

        (folder / "warnings").mkdir(parents=True, exist_ok=True)
        outputs = {str(folder / name): content for name, content in made.items()}
        files.check_targets(outputs, [row.path, row.structure or os.devnull])
        files.write(outputs)
        return gather(row, results, None, settings)
    except (ImlcsError, OSError) as error:
        return Outcome(row, folder, str(error))
    except MemoryError:
        return Outcome(row, folder, OUT_OF_MEMORY)


def analyse_all(
    jobs: list[Job], results: Path, settings: Settings, cores: int
) -> Iterator[tuple[int, Outcome]]:
    """Each job's number and outcome, as it ends."""
    workers = max(1, min(cores, len(jobs)))
    work = partial(
        analyse, results=results, settings=settings, threads=cores // workers, progress=workers == 1
    )
    if workers == 1:
        yield from enumerate(map(work, jobs))
        return

    waiting = dict(enumerate(jobs))
    alone = 0  # after a worker was killed, this many go one by one, to find whose fault it was
    while waiting:
        turn = list(waiting)[:1] if alone else list(waiting)
        ignore = signal.SIGINT, signal.SIG_IGN
        pool = ProcessPoolExecutor(
            min(workers, len(turn)), initializer=signal.signal, initargs=ignore
        )
        try:
            futures = {pool.submit(work, waiting[number]): number for number in turn}
            for future in as_completed(futures):
                outcome = future.result()
                del waiting[futures[future]]
                yield futures[future], outcome
            alone = max(0, alone - 1)
        except BrokenProcessPool:
            if alone:
                row = waiting.pop(turn[0]).row
                yield (
                    turn[0],
                    Outcome(row, results / row.folder, f"it was killed, perhaps {OUT_OF_MEMORY}"),
                )
            alone = 0 if alone else 2 * workers
        except BaseException:
            for child in multiprocessing.active_children():
                child.terminate()
            raise
        finally:
            pool.shutdown(cancel_futures=True)
