"""The proteins to search with: a file's sequences, a structure's chains, or an accession's."""

import io
import os
import re
from collections import Counter
from itertools import dropwhile
from string import ascii_uppercase
from typing import NamedTuple

from imlcs.errors import InputError, LimitError, some_of, warn
from imlcs.families.family import first_word
from imlcs.families.formats.records import check_residues
from imlcs.families.read import placed, source_name, stem
from imlcs.families.residues import looks_like_nucleotides
from imlcs.families.saved_tables import find_by_header
from imlcs.families.stream import bare, read_blocks
from imlcs.families.text import read_lines
from imlcs.structures import ENDING

SHORTEST, LONGEST = 10, 40_000  # residues
COMPLEX = re.compile(r"[A-Za-z*]+:[A-Za-z*:]*")


class Query(NamedTuple):
    name: str  # of its family
    header: str
    sequence: str


def read_queries(path: str) -> list[Query]:
    """A lone one is named by the file, and each of several by itself."""
    if is_structure(path):
        return chains_in(path)
    return queries_of(records_in(path), stem(path), source_name(path))


def records_in(path: str) -> list[tuple[str, str]]:
    """Headers and bare sequences. A complex keeps the colons between its chains."""
    try:
        lines = read_lines(path)
    except InputError as error:
        raise placed(error, source_name(path)) from error
    if complexes := complexes_in(lines):
        for header, row in complexes:
            check_residues(row.replace(":", ""), f"{header} of {source_name(path)}", None)
        return [(header, ":".join(bare(row.split(":")))) for header, row in complexes]
    text = io.StringIO("\n".join(lines))
    text.name = source_name(path)
    return [own for block in read_blocks(text) for own in zip(*block, strict=True)]


def complexes_in(lines: list[str]) -> list[tuple[str, str]]:
    """The records of ColabFold's FASTA or CSV; none unless some sequence has a colon."""
    records = list[tuple[str, str]]()
    if any(line.lstrip().startswith(">") for line in lines):
        from Bio.SeqIO.FastaIO import SimpleFastaParser

        kept = (own for own in map(str.strip, lines) if own[:1] not in ";#")
        records = list(SimpleFastaParser(dropwhile(lambda line: line[0] != ">", kept)))
    elif table := find_by_header(lines, ["id", "name", "sequence"], lambda own: "sequence" in own):
        columns = table.column("id", "name"), table.column("sequence")
        records = [(row.cell(columns[0]), row.cell(columns[1])) for row in table.rows]
    return records if any(COMPLEX.fullmatch(row) for _, row in records) else []


def is_structure(path: str) -> bool:
    return bool(ENDING.search(path))


def chains_in(path: str) -> list[Query]:
    from imlcs.structures.chains import distinct_chains
    from imlcs.structures.read import read_structure

    chains, name = distinct_chains(read_structure(path)), ENDING.sub("", os.path.basename(path))
    if not chains:
        raise InputError(f"{path}: it has no protein chain that is long enough to search with")
    found, seen = [], Counter[str]()
    for chain, ranges, sequence in chains:
        seen[chain] += 1
        own = "_".join(filter(None, [name, chain, str(seen[chain]) * (seen[chain] > 1)]))
        # With its range, positions in the protein are the structure's own numbers.
        header = "_".join(own.split()) + f"/{ranges}" * bool(ranges)
        found.append(Query(own if len(chains) > 1 else name, header, sequence))
    return found


def chains_of(whole: Query) -> list[Query]:
    """Each distinct chain of a complex, with the letter that a predictor gives its first copy."""
    chains = list(filter(None, whole.sequence.split(":")))
    if len(set(chains)) < 2:
        return [whole._replace(sequence="".join(chains[:1]))]
    queries = []
    for chain in dict.fromkeys(chains):
        letter = ascii_uppercase[n] if (n := chains.index(chain)) < len(ascii_uppercase) else n + 1
        header = whole.header.replace(name := first_word(whole.header), f"{name}_{letter}", 1)
        queries.append(Query(f"{whole.name}_{letter}", header, chain))
    return queries


def queries_of(records: list[tuple[str, str]], name: str, source: str) -> list[Query]:
    """From headers and bare sequences."""
    if not records:
        raise InputError(f"{source}: it has no sequences")
    found = []
    for number, (header, sequence) in enumerate(records, 1):
        header = header or (f"{name}_{number}" if len(records) > 1 else name)
        found += chains_of(
            Query(first_word(header) if len(records) > 1 else name, header, sequence)
        )
    if looks_like_nucleotides([query.sequence for query in found]):
        raise InputError(f"{source}: this looks like DNA; give the protein that it codes for")
    if long := [query.name for query in found if len(query.sequence) > LONGEST]:
        raise LimitError(f"{source}: over {LONGEST:,} residues, the limit: {some_of(long)}")
    if short := [query.name for query in found if len(query.sequence) < SHORTEST]:
        fault = f"{source}: under {SHORTEST} residues, too few to search with: {some_of(short)}"
        if len(short) == len(found):
            raise InputError(fault)
        warn(fault)
    return [query for query in found if len(query.sequence) >= SHORTEST]
