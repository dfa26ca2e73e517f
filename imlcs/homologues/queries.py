"""The proteins to search with: a file's sequences, a structure's chains, or an accession's."""

import os
from collections import Counter
from typing import NamedTuple

from imlcs.errors import InputError, LimitError, some_of, warn
from imlcs.families.family import first_word
from imlcs.families.read import source_name, stem
from imlcs.families.residues import looks_like_nucleotides
from imlcs.families.stream import read_blocks
from imlcs.structures import ENDING

SHORTEST, LONGEST = 10, 40_000  # residues


class Query(NamedTuple):
    name: str  # of its family
    header: str
    sequence: str


def read_queries(path: str) -> list[Query]:
    """A lone one is named by the file, and each of several by itself."""
    if is_structure(path):
        return chains_in(path)
    records = [own for block in read_blocks(path) for own in zip(*block, strict=True)]
    return queries_of(records, stem(path), source_name(path))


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


def queries_of(records: list[tuple[str, str]], name: str, source: str) -> list[Query]:
    """From headers and bare sequences."""
    if not records:
        raise InputError(f"{source}: it has no sequences")
    found = []
    for number, (header, sequence) in enumerate(records, 1):
        header = header or (f"{name}_{number}" if len(records) > 1 else name)
        found.append(Query(first_word(header) if len(records) > 1 else name, header, sequence))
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
