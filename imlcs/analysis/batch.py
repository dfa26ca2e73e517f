"""Takes many families through both stages in one start-up, each failing on its own."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from imlcs.analysis.analyse import analyse
from imlcs.analysis.parsing import Failed, Parsed, made_from, parse
from imlcs.analysis.products import all_names, files_of, parsed_names
from imlcs.analysis.row import Row, own_files
from imlcs.analysis.settings import Settings
from imlcs.analysis.workers import in_processes, signals_held
from imlcs.errors import OUT_OF_MEMORY, ImlcsError, collecting, explain, warn
from imlcs.output.files import PARTS
from imlcs.progress import bar
from imlcs.store.checksums import checksum
from imlcs.store.folder import Files, Folder, refuse_overlap
from imlcs.store.manifest import Manifest
from imlcs.store.names import MANIFEST, FolderNames, distinct_folder, folder_name
from imlcs.structures.folder import StructureFolder

if TYPE_CHECKING:
    from imlcs.structures.read import Structure


class Ended(NamedTuple):
    row: Row
    error: str = ""
    was_up_to_date: bool = False
    warnings: tuple[str, ...] = ()  # of files that were set aside


def analyse_all(
    rows: list[Row],
    other_inputs: list[str | None],
    results: Path,
    settings: Settings,
    cores: int,
    tell: Callable[[Failed], None],
) -> list[Ended]:
    """Checks every family, then writes their folders. `tell`s each failure as it is found."""
    # Files are read again when their turn comes, so that few are held at a time. A pipe cannot be.
    pipes = {row: list(parse(row, settings)) for row in rows if not os.path.isfile(row.path or "")}
    failed, sound = set(), []
    with bar(True, "checking", None, "family") as done:
        for family in families_of(rows, pipes, results, settings):
            if isinstance(family, Failed):
                failed.add(family)
                tell(family)
            else:
                sound.append(family.row)
            if done:
                done(1)
    outputs = {results / row.folder: all_names(row, settings) for row in sound}
    refuse_overlap([*other_inputs, *own_files([*rows, *sound])], outputs)

    endings = {}
    families, workers = families_of(rows, pipes, results, settings), min(cores, len(sound))
    with bar(len(sound) > 1, "scoring", len(sound), "family") as done:
        for number, ended in score_all(families, results, settings, cores, workers * (workers > 1)):
            endings[number] = ended
            if (failure := Failed(ended.row, ended.error)) not in failed:
                if ended.error:
                    tell(failure)
                if done:
                    done(1)
    return [ended for _, ended in sorted(endings.items())]


def families_of(
    rows: list[Row], pipes: dict[Row, list[Parsed | Failed]], results: Path, settings: Settings
) -> Iterator[Parsed | Failed]:
    """Each with a folder of its own, and with its structure if the row names a folder of them."""
    names, structures = FolderNames(), cache(StructureFolder)
    for family in (one for row in rows for one in pipes.get(row) or parse(row, settings)):
        row = family.row
        try:
            row = replace(row, folder=row.folder or stored_folder(row.name, results))
            row = replace(row, folder=names.take(row.name, row.source, row.folder))
        except ImlcsError as error:
            yield Failed(row, f"{row.source}: {error}")
            continue
        if isinstance(family, Failed):
            yield Failed(row, family.error)
        elif row.structure and os.path.isdir(row.structure):
            path = structures(row.structure).find_for(family.family)
            warning = (
                f"the structure is not painted: the folder has none named as this family, such as "
                f"{row.name}.pdb"
            ) * (not path)
            row = replace(row, structure=path, warning=row.warning + warning)
            yield replace(family, row=row, warnings=family.warnings + [warning] * (not path))
        else:
            yield replace(family, row=row)


def stored_folder(name: str, results: Path) -> str:
    """Names that differ only in odd characters do not take each other's results."""
    if (folder := folder_name(name)) == name:
        return folder
    holder = Manifest.read(results / folder / MANIFEST).family
    return folder if holder in ("", name) else distinct_folder(name)


def score_all(
    families: Iterable[Parsed | Failed], results: Path, settings: Settings, cores: int, workers: int
) -> Iterator[tuple[int, Ended]]:
    """Each family's number and how it ended, as it does. With no workers, this process works."""
    work = partial(score_one, results, settings, cores // (workers or 1), not workers)
    if not workers:
        endings: Iterable[tuple[int, Ended]] = ((n, work((n, f))) for n, f in enumerate(families))
    else:
        endings = in_workers(work, enumerate(families), workers)
    for number, ended in endings:
        for warning in ended.warnings:
            warn(warning)
        yield number, ended


Numbered = tuple[int, Parsed | Failed]


def in_workers(
    work: Callable[[Numbered], Ended], families: Iterable[Numbered], workers: int
) -> Iterator[tuple[int, Ended]]:
    killed = []
    for numbered, ended in in_processes(work, families, workers):
        if ended:
            yield numbered[0], ended
        else:
            killed.append(numbered)
    # Alone, it has all the memory.
    for (number, family), ended in in_processes(work, killed, 1):
        yield number, ended or Ended(family.row, f"its process was killed, perhaps {OUT_OF_MEMORY}")


def score_one(
    results: Path, settings: Settings, threads: int, progress: bool, numbered: Numbered
) -> Ended:
    if isinstance(parsed := numbered[1], Failed):
        return Ended(*parsed)
    row, folder, error = parsed.row, results / parsed.row.folder, ""
    with collecting() as warnings:
        try:
            origin = made_from(row, parsed.facts["sha256"], settings)
            stored = Manifest.read(folder / MANIFEST)
            # What came through a pipe has no checksum.
            if parsed.facts["sha256"] and stored.made_from == origin and stored.is_intact(folder):
                return Ended(row, was_up_to_date=True)
            analysis = analyse(parsed, settings, structure_of(row), threads, progress)
            replace_files(folder, files_of(analysis, settings, origin))
        except Exception as fault:
            error = explain(fault)
    return Ended(row, error, warnings=tuple(warnings))


def structure_of(row: Row) -> "Structure | ImlcsError | None":
    if not row.structure:
        return None
    from imlcs.structures.read import read_structure

    try:
        return read_structure(row.structure)
    except ImlcsError as error:
        return error


def replace_files(path: Path, files: Files) -> None:
    """Those of an earlier run that are not among them go."""
    with signals_held():
        folder = Folder.of_family(path)
        # To the workflow these are inputs, whose dates must stay.
        kept = [n for n in parsed_names(path.name) if folder.checksum(n) == checksum(files[n])]
        for part in list(path.rglob(PARTS)):  # of a run that was killed
            part.unlink(missing_ok=True)
        folder.write({name: content for name, content in files.items() if name not in kept})
        folder.remove(folder.own.keys() - files.keys())
