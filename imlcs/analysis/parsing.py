"""A family's first stage, for `imlcs analyze` and the workflow alike: it is read and checked."""

from dataclasses import replace

from imlcs.analysis import products as layout
from imlcs.analysis.row import Row
from imlcs.analysis.settings import Settings
from imlcs.errors import InputError, LimitError, collecting
from imlcs.families.family import Family, reference_first
from imlcs.families.read import read_each, source_name
from imlcs.homologues.found import lack_in
from imlcs.output.facts import format_facts
from imlcs.output.fasta import format_family
from imlcs.store.logs import format_warnings
from imlcs.store.manifest import Files
from imlcs.windows.build import check_family
from imlcs.windows.limits import check_in_view
from imlcs.windows.mapping import Options


def read_row(row: Row, path: str, settings: Settings) -> tuple[Family, list[str]]:
    """The row's family, checked, and what reading it warned of."""
    if lack := lack_in(path):
        raise InputError(lack)
    with collecting(source_name(path)) as messages:
        ((_, family),) = read_each(
            path, row.aligned, row.translate, row.genetic_code, only=row.name
        )
    if isinstance(family, InputError):
        raise family
    return checked(family, row, settings), messages


def options_for(row: Row, settings: Settings) -> Options:
    realign = settings.for_family(row).realign
    return Options(realign, settings.wrap, reference_chosen=bool(row.reference))


def profile_method(family: Family, options: Options, settings: Settings) -> str:
    """Aligned windows, unless they were not asked for and the family is too large to align."""
    if "aligned" not in settings.syncs:
        try:
            check_family(family, "aligned", 1, options)
        except LimitError:
            return "nearest"
    return "aligned"


def checked(family: Family, row: Row, settings: Settings) -> Family:
    """Named as its row is, the reference first. Refuses now whatever scoring it would."""
    family = reference_first(replace(family, name=row.name), row.reference or None)
    size, options = max(settings.windows), options_for(row, settings)
    check_in_view(family, size)
    check_family(family, profile_method(family, options, settings), 1, options)
    for sync in settings.syncs:
        check_family(family, sync, size, options)
    return family


def parse_stage(family: Family, messages: list[str], row: Row, path: str) -> Files:
    with collecting(path) as more:
        facts = format_facts(family, path)
    contents = format_family(family), facts, format_warnings(row.name, messages + more)
    return dict(zip(layout.parsed_names(row), contents, strict=True))
