"""A family's first stage, for `imlcs analyze` and the workflow alike: it is read and checked."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from imlcs.analysis.row import Row
from imlcs.analysis.settings import Settings
from imlcs.errors import InputError, LimitError, collecting, explain, warn
from imlcs.families.exclude import Excluded, kept_records
from imlcs.families.family import Family, find_reference, first_word, select
from imlcs.families.read import read_each, source_name, stem
from imlcs.fetch.download import SOURCE_SUFFIX
from imlcs.homologues.found import lack_in
from imlcs.mutations.lists import read_variants
from imlcs.mutations.notation import Variant
from imlcs.output.facts import facts_of
from imlcs.store.checksums import checksum_of_values, input_checksum, program_checksum
from imlcs.subfamilies.table import labels_of, read_assignments
from imlcs.windows.build import check_family
from imlcs.windows.limits import check_in_view
from imlcs.windows.mapping import Options


@dataclass(frozen=True)
class Parsed:
    row: Row
    family: Family  # named as its row is, the reference first
    facts: dict[str, Any]  # as in facts.json
    warnings: list[str]
    variants: list[Variant] | None = None  # if the row lists some
    subfamilies: list[str] | None = None  # of each record, if the row's table gives them
    excluded: Sequence[Excluded] = ()


class Failed(NamedTuple):
    row: Row
    error: str


def parse(whole: Row, settings: Settings) -> Iterator[Parsed | Failed]:
    """A row without a name takes all the families that its file has."""
    path = whole.path or ""
    try:
        if fault := whole.fault or lack_in(path):
            raise InputError(fault)
        checksum = input_checksum(path)  # first, so that an edit from here on outdates the result
        families = read_each(
            path, whole.aligned, whole.translate, whole.genetic_code, only=whole.name or None
        )
        while True:
            with collecting(source_name(path)) as warnings:
                name, family = next(families, ("", None))
            if family is None:
                return
            row = replace(whole, name=whole.name or name)
            if isinstance(family, InputError):
                yield Failed(row, str(family))
            else:
                yield checked(row, family, checksum, warnings, settings)
    except Exception as error:
        yield Failed(replace(whole, name=whole.name or stem(path)), explain(error))


def checked(
    row: Row, family: Family, checksum: str | None, warnings: list[str], settings: Settings
) -> Parsed | Failed:
    """Refuses now whatever scoring it would."""
    size, options, path = max(settings.windows), options_for(row, settings), row.path or ""
    try:
        with collecting(f"{row.name}: ", path) as more:
            whole, reference = replace(family, name=row.name), row.reference or None
            kept = kept_records(whole, row.exclude, reference)
            kept.insert(
                0, kept.pop(find_reference(select(whole, kept), reference) if reference else 0)
            )
            family = select(whole, kept)
            check_in_view(family, size)
            check_family(family, profile_method(family, options, settings), 1, options)
            for sync in settings.syncs:
                check_family(family, sync, size, options)
            facts = facts_of(family, path, checksum)
            listed = read_variants(row.variants) if row.variants else None
            labels = subfamilies_in(row.subfamilies, whole) if row.subfamilies else None
    except Exception as error:
        return Failed(row, explain(error))
    warnings = warnings + more + [row.warning] * bool(row.warning)
    variants = listed.of_family(row.name) if listed else None
    dropped = sorted(set(range(len(whole.headers))) - set(kept))
    excluded = [Excluded(first_word(whole.headers[n]), len(whole.sequences[n])) for n in dropped]
    subfamilies = labels and [labels[n] for n in kept]
    return Parsed(row, family, facts, warnings, variants, subfamilies, excluded)


def subfamilies_in(table: str, family: Family) -> list[str] | None:
    """One table may serve many families, and need not name them all."""
    try:
        return labels_of(family, read_assignments(table, family))
    except InputError as error:
        reason = str(error).removeprefix(f"{family.name}: ").replace(table, os.path.basename(table))
        warn(f"no subfamilies are compared: {reason}")
        return None


def options_for(row: Row, settings: Settings) -> Options:
    return Options(settings.realigns(row), settings.wrap, reference_chosen=bool(row.reference))


def profile_method(family: Family, options: Options, settings: Settings) -> str:
    """Aligned windows, unless they were not asked for and the family is too large to align."""
    if "aligned" not in settings.syncs:
        try:
            check_family(family, "aligned", 1, options)
        except LimitError:
            return "nearest"
    return "aligned"


def made_from(row: Row, checksum: str | None, settings: Settings) -> str:
    """A checksum of all that a result depends on, given that of its family's file.

    It takes no parsing, and no folder's name is part of it.
    """
    inputs = checksum, input_checksum(f"{row.path}{SOURCE_SUFFIX}"), input_checksum(row.structure)
    names = row.name, row.folder, row.shown_source, os.path.basename(row.structure or "")
    cells = row.reference, row.aligned, row.translate, row.genetic_code, row.warning
    lists = [input_checksum(own) or own for own in (row.variants, row.subfamilies, *row.exclude)]
    quorums = [size <= settings.longest_quorum for size in settings.windows]
    asked = names, cells, lists, settings.as_config(), quorums
    return checksum_of_values(program_checksum(), inputs, asked)
