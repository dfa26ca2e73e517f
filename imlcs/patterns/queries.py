"""What is searched for: patterns, expressions, a table of motifs, or a library of them."""

import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal, NamedTuple

from imlcs.errors import InputError, OptionError, counted, warn
from imlcs.families.saved_tables import Line, SavedTable, find_by_header, is_missing
from imlcs.families.text import read_lines
from imlcs.patterns.expression import as_bases, parse_expression
from imlcs.scoring.motifs.prosite import parse_pattern
from imlcs.scoring.motifs.result import Motif, Motifs, Region
from imlcs.scoring.motifs.text import Sites, Text
from imlcs.scoring.profile_result import Profile

MotifTable = Motifs | Profile | str | os.PathLike[str]

# Headings, of which the first that a row fills wins. Version 0.1 wrote only a `pattern`.
PATTERNS, EXPRESSIONS = ("signature", "pattern"), ("regex", "regexp", "regular_expression")
NAMES = "elmidentifier", "elm_identifier", "name", "motif", "id", "identifier", "accession"


class Query(NamedTuple):
    family: str  # empty unless it is a family's motif; its sites then take the searched file's name
    rank: int
    written: str
    # In imlcs's own patterns, B and Z match only themselves, as they do in the family's sites.
    syntax: Literal["prosite", "own", "regex"] = "prosite"
    name: str = ""

    def finder(self, alphabet: str) -> Callable[[Text], Sites]:
        if self.syntax == "regex":
            return parse_expression(self.written, alphabet == "dna").sites
        pattern = parse_pattern(self.written, self.syntax == "prosite" and alphabet != "dna")
        if alphabet == "dna":
            elements = (e._replace(letters=as_bases(e.letters)) for e in pattern.elements)
            pattern = pattern._replace(elements=tuple(elements))
        return partial(Text.sites, pattern=pattern)


def queries_of(
    patterns: Sequence[str], expressions: Sequence[str], motifs: MotifTable | None
) -> list[Query]:
    if bool(patterns or expressions) == (motifs is not None):
        raise OptionError("give either a pattern or a table of motifs")
    if isinstance(motifs, Motifs | Profile):
        found: Sequence[Motif | Region] = motifs if isinstance(motifs, Motifs) else motifs.regions
        queries = [
            Query(motifs.family, own.rank or n, own.signature or own.pattern, "own")
            for n, own in enumerate(found, 1)
        ]
    elif motifs is not None:
        queries = read_queries(os.fspath(motifs))
    else:
        queries = [Query("", n, own) for n, own in enumerate(patterns, 1)]
        queries += [
            Query("", n, own, "regex") for n, own in enumerate(expressions, len(queries) + 1)
        ]
        for query in queries:
            check(query)
    if not queries:
        warn(f"{getattr(motifs, 'family', motifs)}: it has no motifs, so nothing can match")
    return queries


def check(query: Query) -> None:
    """Some texts can be read in both syntaxes, but mean something else in each."""
    query.finder("protein")
    written = query.written.strip()
    if query.syntax == "regex" and re.search("(?i)x(?![^[]*])", written):
        warn(f"in the expression {written!r}, X is only an unknown residue; write . for any")
    elif query.syntax != "regex" and written.endswith(".") and "-" not in written:
        warn(
            f"the final '.' of {written!r} is taken for PROSITE's full stop, and matches nothing; "
            "if it stands for any residue, write x, or give it as a regex"
        )


def read_queries(path: str) -> list[Query]:
    try:
        lines = read_lines(path)
        if any(line.startswith("MEME version") for line in lines[:20]):
            raise InputError(
                "it is a MEME file, which has frequencies and no patterns; give the table that "
                "'imlcs motifs' writes, or search with MEME's own FIMO"
            )
        if any(re.match(r"ID   \S+; (PATTERN|MATRIX|RULE)\.", line) for line in lines):
            return in_prosite(lines, path)
        known = {*PATTERNS, *EXPRESSIONS, *NAMES, "family", "rank"}
        if not (table := find_by_header(lines, known, lambda own: own & {*PATTERNS, *EXPRESSIONS})):
            raise InputError(
                "it has no column named 'signature' or 'pattern', nor one named 'regex'"
            )
        table.check_width()
        return [query_in(table, row, number) for number, row in enumerate(table.rows, 1)]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def query_in(table: SavedTable, row: Line, number: int) -> Query:
    def first_of(*headings: str) -> str:

        cells = (row.cell(table.column(heading)) for heading in headings)
        return next((cell for cell in cells if not is_missing(cell)), "")

    rank = re.sub(r"[.,]0*$", "", first_of("rank")) or str(number)  # as a spreadsheet may save it
    if not (rank.isascii() and rank.isdigit()):
        raise InputError(f"motif {number} has the rank {rank!r}, which is no number")
    query = Query(
        row.cell(table.column("family")), int(rank), first_of(*PATTERNS), name=first_of(*NAMES)
    )
    if not query.written:
        query = query._replace(written=first_of(*EXPRESSIONS), syntax="regex")
    elif {"family", "rank", "score"} <= set(table.header):
        query = query._replace(syntax="own")
    try:
        if not query.written:
            raise OptionError("it is empty; the residues N and A are written N-A")
        check(query)
    except OptionError as error:
        raise InputError(f"motif {number}, on line {row.number}: {error}") from None
    return query


def in_prosite(lines: list[str], path: str) -> list[Query]:
    """PROSITE's flat file. A pattern may run over several lines."""
    entries = list[tuple[str, list[str]]]()
    for line in lines:
        if line.startswith("ID   "):
            entries.append((line[5:].partition(";")[0].strip(), []))
        elif line.startswith("PA   ") and entries:
            entries[-1][1].append(line[5:].strip())
    if next(line for line in reversed(lines) if line.strip()).strip() != "//":
        raise InputError("it seems to be truncated, as its last entry does not end in '//'")
    patterns = [(name, "".join(parts)) for name, parts in entries if parts]
    if others := len(entries) - len(patterns):
        warn(f"{path}: searched only with its patterns, and not its {counted(others, 'profile')}")
    queries = [Query("", n, own, name=name) for n, (name, own) in enumerate(patterns, 1)]
    for query in queries:
        try:
            query.finder("protein")
        except OptionError as error:
            raise InputError(f"{query.name}: {error}") from None
    return queries
