"""The paper's windows: all start at the first residue, move together, and wrap."""

from imlcs.engine.slide import Windows
from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families.alphabet import Alphabet
from imlcs.families.family import Family


def lockstep_windows(
    family: Family, alphabet: Alphabet, size: int, step: int, wrap: bool
) -> Windows:
    lengths = list(map(len, family.sequences))
    shortest, longest = min(lengths), max(lengths)
    if shortest < size:
        short = [name for name, n in zip(family.ids, lengths, strict=True) if n < size]
        fault = (
            f"{family.name}: the window of {size} is longer than "
            f"{counted(len(short), 'sequence')} ({some_of(short)})"
        )
        if not wrap:
            raise InputError(f"{fault}; without wrapping it can be {shortest} at most")
        warn(f"{fault}, where it wraps more than once")
    if longest - shortest >= size:
        warn(
            f"{family.name}: lengths run from {shortest} to {longest}, so lock-step windows drift "
            "apart; --sync aligned keeps them in register"
        )
    starts = range(0, longest if wrap else shortest - size + 1, step)
    return Windows(alphabet.encode(family.sequences), len(starts), size, step)
