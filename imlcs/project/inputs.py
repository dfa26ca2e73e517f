"""The rows that `imlcs analyze` works on, from its arguments or from a sheet."""

import os
from dataclasses import replace

from imlcs.errors import InputError, OptionError
from imlcs.families.folders import expand
from imlcs.project.row import Row


def rows_of_files(inputs: tuple[str, ...], common: Row) -> list[Row]:
    """`common` has what the options say of every family. Its structure may be a folder of them."""
    paths, structure = list(dict.fromkeys(expand(inputs))), common.structure
    if structure and len(paths) > 1 and not os.path.isdir(structure):
        raise OptionError(
            "for several families, --structure must be a folder, with a file named as each"
        )
    if structure and not os.path.exists(structure):
        raise InputError(f"{structure}: there is no such file")
    return [replace(common, source=path, path=path) for path in paths]


def rows_of_sheet(sheet: str) -> list[Row]:
    from imlcs.project.sheet import read_sheet

    rows = read_sheet(sheet)
    if remote := next((row for row in rows if not row.path), None):
        raise InputError(f"{sheet}: {remote.name} must be downloaded, which 'imlcs run' does")
    return rows
