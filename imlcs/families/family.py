"""A family: checked sequences, their names and perhaps their alignment."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from itertools import islice

from imlcs.errors import InputError, some_of
from imlcs.families.numbering import without_ranges

AUTO = "auto"  # as a reference
ACCESSION_WORD = re.compile(r"[A-Z][A-Z0-9]{5,9}(\.\d+)?$")


@dataclass(slots=True, repr=False)
class Family:
    """Two or more related sequences. Get one from `read_families`.

    `sequences` are in capitals, without gaps, and with X for every unknown residue. `alignment`
    has a row for each, or is None; lower case in a row is an insertion that takes no column.
    """

    name: str
    headers: list[str]
    sequences: list[str]
    alignment: list[str] | None = None
    aligned_by_imlcs: bool = False  # to the first row; what is in lower case is unaligned

    def __repr__(self) -> str:
        return f"<Family {self.name!r} of {len(self.sequences)} sequences>"

    @property
    def ids(self) -> list[str]:
        """The first word of each header."""
        return [first_word(header) for header in self.headers]


def select(family: Family, members: list[int]) -> Family:
    headers, sequences = (
        [family.headers[n] for n in members],
        [family.sequences[n] for n in members],
    )
    rows = family.alignment and [family.alignment[n] for n in members]
    return Family(family.name, headers, sequences, rows, family.aligned_by_imlcs and not members[0])


def reference_first(family: Family, reference: str | None) -> Family:
    if reference is None:
        return family
    first = find_reference(family, reference)
    return select(family, [first, *(n for n in range(len(family.sequences)) if n != first)])


def first_word(header: str) -> str:
    return header.split(maxsplit=1)[0]


class Names:
    """Finds records by name: as it is written, else in any case, else by a part of it."""

    def __init__(self, headers: list[str]) -> None:
        self.headers = headers

    def index(self, names_of: Callable[[str], Iterable[str]]) -> dict[str, list[int]]:
        records: dict[str, list[int]] = {}
        for n, header in enumerate(self.headers):
            for name in sorted(names_of(header)):
                records.setdefault(name, []).append(n)
        return records

    @cached_property
    def exact(self) -> dict[str, list[int]]:
        return self.index(lambda header: {header, first_word(header)})

    @cached_property
    def folded(self) -> dict[str, list[int]]:
        return self.index(lambda header: {header.casefold(), first_word(header).casefold()})

    @cached_property
    def parts(self) -> dict[str, list[int]]:
        return self.index(aliases)

    def whole(self, wanted: str) -> list[int]:
        return self.exact.get(wanted) or self.folded.get(wanted.casefold(), [])

    def find(self, wanted: str) -> list[int]:
        return self.whole(wanted) or self.parts.get(wanted.casefold(), [])


def find_reference(family: Family, wanted: str) -> int:
    """The index of the sequence with this name, or with this accession in its name."""
    ids, names, folded = family.ids, Names(family.headers), wanted.casefold()
    if folded == AUTO and not names.whole(wanted):
        return typical_record(family)
    found = names.find(wanted)
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            f"{family.name}: the reference {wanted!r} names {len(found)} records "
            f"({some_of([ids[n] for n in found])}); give a full name that only one has"
        )

    owners = {alias: ids[records[-1]] for alias, records in islice(names.parts.items(), 300_000)}
    close = get_close_matches(folded, owners, n=6, cutoff=0.4)
    nearest = list(dict.fromkeys(owners[alias] for alias in close))[:3]
    hint = f"the nearest are {some_of(nearest)}" if nearest else f"there are {some_of(ids)}"
    raise InputError(f"{family.name}: no sequence is named {wanted!r}; {hint}")


def typical_record(family: Family) -> int:
    """The most typical whole member. Of its copies, the one whose header sorts first."""
    from imlcs.families.copies import most_typical

    best = most_typical(family.sequences)
    copies = (n for n, sequence in enumerate(family.sequences) if sequence == best)
    return min(copies, key=family.headers.__getitem__)


def aliases(header: str) -> set[str]:
    """For 'sp|P12345|NAME_HUMAN' or 'NAME_HUMAN/10-250 P12345.1': each name, and its parts."""
    name, *description = header.split(maxsplit=2)
    shorter = [name, *without_ranges(name)]
    parts = shorter[-1].split("|")
    parts += [word for word in description[:1] if ACCESSION_WORD.match(word)]
    unversioned = [re.sub(r"\.\d+$", "", part) for part in parts]
    return {part.casefold() for part in (*shorter, *parts, *unversioned) if part}
