"""The files of a family's folder.

What `analyze` writes, the workflow's outputs, the removal of old files and the report's links all
follow from the one table here.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from imlcs.analysis import writers
from imlcs.analysis.analyse import Analysis
from imlcs.analysis.parsing import Parsed
from imlcs.analysis.row import Row
from imlcs.analysis.settings import Settings
from imlcs.errors import collecting
from imlcs.output.facts import format_facts
from imlcs.output.fasta import format_family
from imlcs.output.tables import Columns, format_table
from imlcs.output.viewers import to_a3m, to_bed, to_jalview
from imlcs.scoring.member_table import member_columns
from imlcs.store.checksums import checksum
from imlcs.store.folder import Files
from imlcs.store.logs import format_warnings
from imlcs.store.manifest import Manifest
from imlcs.store.names import FACTS, MANIFEST, VIEW
from imlcs.version import __version__


class Product(NamedTuple):
    """Files that one writer makes."""

    names: Callable[[Settings], Sequence[str]]
    write: Callable[[Analysis, Sequence[str]], Iterable[str | bytes]]  # given those names
    step: str = ""  # one of OPTIONAL, if not every family has it


def one(name: str, write: Callable[[Analysis], str], step: str = "") -> Product:
    return Product(lambda _: [name], lambda analysis, _: [write(analysis)], step)


def table(name: str, columns: Callable[[Analysis], Columns], step: str = "") -> Product:
    return one(name, lambda analysis: format_table([columns(analysis)]), step)


# Steps that a row must ask for. They name the workflow's rule, as in `score_and_paint`.
OPTIONAL: dict[str, Callable[[Row], object]] = {
    "paint": lambda row: row.structure,
    "variants": lambda row: row.variants,
    "compare": lambda row: row.subfamilies,
}

# In the order of the report's links.
PRODUCTS = (
    table("profile.tsv", lambda analysis: analysis.profile.columns()),
    Product(lambda settings: [f"{scan}.tsv" for scan in settings.scans], writers.scans),
    table("regions.tsv", lambda analysis: analysis.profile.region_columns()),
    table("sites.tsv", lambda analysis: analysis.motifs.sites.columns()),
    table(
        "variants.tsv", lambda a: a.variants.columns() if a.variants is not None else {}, "variants"
    ),
    Product(lambda _: ["compare.tsv", "signatures.tsv"], writers.comparison, "compare"),
    one("regions.bed", lambda analysis: to_bed(analysis.profile)),
    one("profile.jalview.txt", lambda analysis: to_jalview(analysis.profile)),
    one("alignment.a3m", lambda analysis: to_a3m(analysis.profile) if analysis.aligned_by else ""),
    table("members.tsv", lambda a: member_columns(a.profile.family, a.members)),
    one("outliers.tsv", writers.outliers),
    Product(lambda settings: [f"plot.{suffix}" for suffix in settings.plots], writers.plots),
    Product(lambda _: ["structure.cif", "structure.pml", "structure.cxc"], writers.paint, "paint"),
)


def steps_of(row: Row) -> tuple[str, ...]:
    return tuple(step for step, is_asked in OPTIONAL.items() if is_asked(row))


def products_of(steps: Iterable[str]) -> list[Product]:
    return [product for product in PRODUCTS if product.step in ("", *steps)]


def parsed_names(folder: str) -> tuple[str, str, str]:
    return f"{folder}.fasta", FACTS, "warnings/parse.txt"


def scored_names(settings: Settings, steps: Iterable[str]) -> list[str]:
    """The products, and the files that account for them."""
    names = [name for product in products_of(steps) for name in product.names(settings)]
    warnings = [f"warnings/{step}.txt" for step in ("profile", *settings.scans)]
    return [*names, *warnings, VIEW, MANIFEST]


def all_names(row: Row, settings: Settings) -> list[str]:
    return [*parsed_names(row.folder), *scored_names(settings, steps_of(row))]


def parsed_files(parsed: Parsed) -> Files:
    warnings = format_warnings(parsed.row.name, parsed.warnings)
    contents = format_family(parsed.family), format_facts(parsed.facts), warnings
    return dict(zip(parsed_names(parsed.row.folder), contents, strict=True))


def files_of(analysis: Analysis, settings: Settings, made_from: str) -> Files:
    """All of `all_names`. The manifest comes last, so that it is never there without the rest."""
    row, products = analysis.parsed.row, Files()
    with collecting(f"{row.name}: ") as of_writers:
        for product in products_of(steps_of(row)):
            names = product.names(settings)
            products |= zip(names, product.write(analysis, names), strict=True)

    by_step = analysis.warnings | {"profile": analysis.warnings["profile"] + of_writers}
    warnings = [text for step in (analysis.parsed.warnings, *by_step.values()) for text in step]
    links = [f"{row.folder}.fasta", *(name for name, content in products.items() if content), FACTS]
    files = parsed_files(analysis.parsed) | products
    files |= {f"warnings/{step}.txt": format_warnings(row.name, by_step[step]) for step in by_step}
    files[VIEW] = writers.view_of(analysis, warnings, links).format()
    checksums = {name: checksum(content) for name, content in files.items()}
    manifest = Manifest(checksums, row.name, __version__, made_from, settings.as_config())
    return files | {MANIFEST: manifest.format()}
