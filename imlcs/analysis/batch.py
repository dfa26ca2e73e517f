"""Takes many families through both stages in one start-up, each failing on its own."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from imlcs.analysis import analyse as scoring
from imlcs.analysis import parsing
from imlcs.analysis import products as layout
from imlcs.analysis.row import Row, folder_name
from imlcs.analysis.settings import Settings
from imlcs.analysis.workers import in_processes, signals_held
from imlcs.errors import OUT_OF_MEMORY, ImlcsError, InputError, collecting
from imlcs.families.family import Family
from imlcs.families.read import read_each, source_name
from imlcs.homologues.found import lack_in
from imlcs.progress import bar
from imlcs.report.page import write_report
from imlcs.report.stored import Outcome, gather
from imlcs.store.manifest import Manifest, replace_own
from imlcs.structures.folder import StructureFolder


class Job(NamedTuple):
    row: Row
    family: Family | None  # or else there is an error
    messages: list[str]
    error: str = ""


class Ended(NamedTuple):
    row: Row
    error: str = ""
    was_up_to_date: bool = False


def analyse_all(
    rows: list[Row], results: Path, settings: Settings, cores: int, name: Callable[[Ended], None]
) -> int:
    """Writes the families' folders and the report, and `name`s each failure as it is found.

    Returns how many families were up to date.
    """
    results.mkdir(parents=True, exist_ok=True)
    # Files are read again when their turn comes, so that few are held at a time. A pipe cannot be.
    pipes = {row: list(read(row)) for row in rows if not os.path.isfile(row.path or "")}
    failed, sound = set(), 0
    with bar(True, "checking", None, "family") as done:
        for job in jobs_of(rows, pipes, settings):
            if job.error:
                failed.add(failure := Ended(job.row, job.error))
                name(failure)
            sound += not job.error
            if done:
                done(1)

    found: dict[int, Ended] = {}
    with bar(sound > 1, "scoring", sound, "family") as done:
        jobs = enumerate(jobs_of(rows, pipes, settings))
        for number, ended in run_all(jobs, max(1, min(cores, sound)), cores, results, settings):
            found[number] = ended
            if ended.error and ended not in failed:
                name(ended)
            if done and ended not in failed:
                done(1)

    outcomes = (
        Outcome(row, error) if error else gather(row, results, None, settings)
        for _, (row, error, _) in sorted(found.items())
    )
    write_report(outcomes, len(found), results, settings)
    return sum(ended.was_up_to_date for ended in found.values())


def read(whole: Row) -> Iterator[Job]:
    """A row without a name takes all the families that its file has."""
    assert whole.path
    if fault := whole.fault or (whole.query and lack_in(whole.path)):
        yield Job(whole, None, [], fault)
        return
    found = read_each(
        whole.path, whole.aligned, whole.translate, whole.genetic_code, only=whole.name or None
    )
    while True:
        with collecting(source_name(whole.path)) as messages:
            name, family = next(found, ("", None))
        if family is None:
            return
        row = replace(whole, name=whole.name or name)
        yield (
            Job(row, None, [], str(family))
            if isinstance(family, InputError)
            else Job(row, family, messages)
        )


def jobs_of(rows: list[Row], pipes: dict[Row, list[Job]], settings: Settings) -> Iterator[Job]:
    """Checked, and each with a folder of its own."""
    taken: dict[str, str] = {}
    folders = {
        path: StructureFolder(path)
        for path in {row.structure for row in rows}
        if path and os.path.isdir(path)
    }
    for whole in rows:
        for row, family, messages, error in pipes.get(whole) or read(whole):
            try:
                row = replace(row, folder=folder_name(row.name))
                if earlier := taken.get(row.folder.casefold()):
                    raise InputError(
                        f"{row.source}: its family would share a folder with that of {earlier}; "
                        "rename one"
                    )
                taken[row.folder.casefold()] = row.source
                family = family and parsing.checked(family, row, settings)
            except ImlcsError as fault:
                family, error = None, str(fault)
            job = Job(row, family, messages, error)
            yield with_structure(job, folders[row.structure]) if row.structure in folders else job


def with_structure(job: Job, folder: StructureFolder) -> Job:
    path = folder.find_for(job.family) if job.family else None
    missing = (
        f"the structure is not painted: the folder has none named as this family, such as "
        f"{job.row.name}.pdb"
    )
    messages = job.messages if path else [*job.messages, missing]
    return job._replace(row=replace(job.row, structure=path), messages=messages)


def run_all(
    jobs: Iterable[tuple[int, Job]], workers: int, cores: int, results: Path, settings: Settings
) -> Iterator[tuple[int, Ended]]:
    """Each job's number and how it ended, as it does."""
    work = partial(run_one, results, settings, cores // workers, workers == 1)
    if workers == 1:
        yield from ((numbered[0], work(numbered)) for numbered in jobs)
        return
    killed = []
    for numbered, ended in in_processes(work, jobs, workers):
        if ended:
            yield numbered[0], ended
        else:
            killed.append(numbered)
    # Alone, it has all the memory.
    for (number, job), ended in in_processes(work, killed, 1):
        yield number, ended or Ended(job.row, f"its process was killed, perhaps {OUT_OF_MEMORY}")


def run_one(
    results: Path, settings: Settings, threads: int, progress: bool, numbered: tuple[int, Job]
) -> Ended:
    row, family, messages, error = numbered[1]
    if not (family and row.path):
        return Ended(row, error)
    folder = results / row.folder
    try:
        parsed = parsing.parse_stage(family, messages, row, row.path)
        earlier = Manifest.read(folder / layout.MANIFEST)
        same = earlier.made_from == scoring.made_from(parsed, row, settings)
        if same and earlier.result and earlier.is_intact(folder):
            return Ended(row, was_up_to_date=True)
        made = parsed | scoring.score_stage(family, row, parsed, settings, threads, progress)
        with signals_held():
            replace_own(folder, made, [row.path, row.structure or os.devnull])
    except (ImlcsError, OSError) as fault:
        return Ended(row, str(fault))
    except MemoryError:
        return Ended(row, OUT_OF_MEMORY)
    return Ended(row)
