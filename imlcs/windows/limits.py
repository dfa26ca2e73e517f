"""How large a family can be mapped to its reference."""

from imlcs.errors import InputError, LimitError
from imlcs.families.family import Family, first_word

MAX_IN_VIEW = 32_000_000  # residues that the engine holds at once, over all sequences
MAX_POSITIONS = 100_000_000  # sequences times reference positions
MAX_CELLS = 40_000_000  # of one pair that is aligned
BYTES_PER_CELL = 25  # at the most, when profiles wider than either sequence are merged
# Pairs of a residue and a position of the reference, over all sequences: some minutes of work.
MAX_PAIRS = {"aligned": 100_000_000_000, "nearest": 500_000_000_000}
MAX_LOCKSTEP = 5_000_000_000  # windows times sequences


def check_in_view(family: Family, size: int) -> None:
    if len(family.sequences) * size > MAX_IN_VIEW:
        raise LimitError(
            f"{family.name}: {len(family.sequences):,} sequences times a window of {size:,} is "
            f"over the limit of {MAX_IN_VIEW:,}; use a smaller window or fewer sequences"
        )


def check_positions(family: Family, size: int) -> None:
    count, length = len(family.sequences), len(family.sequences[0])
    if length < size:
        raise InputError(
            f"{family.name}: the window of {size} is longer than the reference, "
            f"{first_word(family.headers[0])}, and only lockstep windows wrap; it can be "
            f"{length} at most"
        )
    if count * length > MAX_POSITIONS:
        raise LimitError(
            f"{family.name}: {count:,} sequences times {length:,} reference positions is over "
            f"the limit of {MAX_POSITIONS:,}; take a sample"
        )


def check_pairs(family: Family, method: str) -> None:
    length, residues = len(family.sequences[0]), sum(map(len, set(family.sequences[1:])))
    if length * residues > MAX_PAIRS[method]:
        raise LimitError(
            f"{family.name}: a reference of {length:,} residues times {residues:,} in the other "
            f"sequences is over the limit of {MAX_PAIRS[method]:,} for {method} windows; take a "
            "sample, cut them to a domain, or give an alignment and use --sync aligned"
        )


def check_lockstep(family: Family, windows: int, sequences: int) -> None:
    if windows * sequences > MAX_LOCKSTEP:
        raise LimitError(
            f"{family.name}: {windows:,} lockstep windows times {sequences:,} sequences is over "
            f"the limit of {MAX_LOCKSTEP:,}; take out the longest, or use --no-wrap or --step"
        )


def check_alignable(family: Family) -> None:
    length, lengths = len(family.sequences[0]), set(map(len, family.sequences[1:]))
    if length * max(lengths) > MAX_CELLS:
        stated = "say --aligned if they already are, " * (lengths == {length})
        raise LimitError(
            f"{family.name}: sequences of {length:,} and {max(lengths):,} residues are too long "
            f"to align here (the limit for their product is {MAX_CELLS:,}); {stated}use --sync "
            "nearest, give an alignment, or cut them to a domain"
        )
    check_pairs(family, "aligned")
