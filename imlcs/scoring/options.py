"""Checks that the scoring functions share."""

from collections.abc import Iterable
from operator import index
from typing import Any

from imlcs.errors import OptionError
from imlcs.families.alphabet import Alphabet, get_alphabet, warn_if_nucleotides
from imlcs.families.family import Family, as_family, reference_first

Sequences = Family | Iterable[Any]  # of str, Seq or SeqRecord

MAX_IN_VIEW = 32_000_000  # residues that the engine holds at once, over all sequences


def check_range(name: str, value: int, least: int, most: int = 10**9) -> None:
    if not least <= index(value) <= most:
        raise OptionError(f"{name} must be from {least} to {most:,}, not {value}")


def prepare(
    sequences: Sequences, reference: str | None, alphabet: str, groups: str | None
) -> tuple[Family, Alphabet]:
    """The family with its reference first, and the rule by which its residues match."""
    letters = get_alphabet(alphabet, groups)
    family = reference_first(as_family(sequences), reference)
    warn_if_nucleotides(family, letters)
    return family, letters
