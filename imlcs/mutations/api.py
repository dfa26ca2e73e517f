"""From a family and a list to the table of variants."""

import os
from collections.abc import Iterable

from imlcs.errors import OptionError
from imlcs.families.exclude import Exclude
from imlcs.families.objects import Sequences
from imlcs.mutations.lists import Listed, read_variants
from imlcs.mutations.notation import parse_variant
from imlcs.mutations.scores import Variants, variants_of
from imlcs.scoring.profile import profile
from imlcs.scoring.profile_result import Profile


def variants(
    sequences: Sequences | Profile,
    variants: str | os.PathLike[str] | Iterable[str] | None = None,
    *,
    reference: str | None = None,
    structure: str | os.PathLike[str] | None = None,
    realign: bool = False,
    aligned: bool | None = None,
    threads: int = 1,
    progress: bool = False,
    exclude: Exclude = None,
) -> Variants:
    """Score substitutions in the reference, for function and for stability.

    >>> family = ["MKHRDLKPENW", "MRHRDIKSENW", "MKYRDLKAENF"]
    >>> [(row.variant, row.effect is None) for row in variants(family, "p.Asp5Ala,K2*")]
    [('D5A', False), ('K2*', True)]

    `sequences` is as for `scan`, or a finished profile. `variants` is a list of them, a text with
    commas between, or a file; without it, all substitutions are scored. The options are those of
    `imlcs variants`.
    """
    listed: Listed | None = None
    if isinstance(variants, str | os.PathLike):
        listed = read_variants(os.fspath(variants))
    elif variants is not None:  # where pandas has a missing value as NaN
        listed = Listed([parse_variant(v if isinstance(v, str) else "") for v in variants], [])
    if not isinstance(sequences, Profile):
        sequences = profile(
            sequences,
            reference=reference,
            structure=structure,
            realign=realign,
            aligned=aligned,
            threads=threads,
            progress=progress,
            exclude=exclude,
        )
    elif reference or structure or realign or aligned is not None or exclude:
        raise OptionError("a finished profile takes no options; give them to profile()")
    return variants_of(sequences, listed.of_family(sequences.family) if listed else None)
