"""From a family and its subfamilies, however they are given, to their comparison."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from imlcs.errors import InputError, OptionError
from imlcs.families.alphabet import UNSTATED
from imlcs.families.build import make_family
from imlcs.families.exclude import Exclude, kept_records
from imlcs.families.family import Family, find_reference, select
from imlcs.families.objects import Sequences, as_family
from imlcs.scoring.options import check_range
from imlcs.subfamilies.comparison import Comparison, comparison_of
from imlcs.subfamilies.signatures import LONGEST_WINDOW, WINDOW
from imlcs.subfamilies.table import Assignment, labels_of, read_assignments
from imlcs.windows.build import check_family, map_family, options_of
from imlcs.windows.members import members_of

Subfamilies = str | os.PathLike[str] | Mapping[Any, Any] | Iterable[Any]


def compare(
    sequences: Sequences | Iterable[Family] | Mapping[str, Sequences],
    subfamilies: Subfamilies | None = None,
    *,
    reference: str | None = None,
    window: int = WINDOW,
    sync: str = "aligned",
    aligned: bool | None = None,
    realign: bool = False,
    alphabet: str = UNSTATED,
    threads: int = 1,
    progress: bool = False,
    exclude: Exclude = None,
) -> Comparison:
    """Find the positions and the subsequences that tell subfamilies apart.

    `sequences` is as for `scan`. `subfamilies` is the path of a table, a dict from each sequence's
    name to its subfamily, or a list with a subfamily for each sequence. Without it, `sequences`
    has a family for each subfamily, in a list or in a dict by name. The options are those of
    `imlcs compare`.
    """
    check_range("threads", threads, 1)
    check_range("window", window, 1, LONGEST_WINDOW)
    if sync == "lockstep":
        raise OptionError(
            f"subfamilies cannot be compared with --sync {sync}; use aligned or nearest"
        )
    options = options_of(sync, reference, aligned, realign, True, threads, progress)
    if subfamilies is None:
        family, labels = joined(parts_of(sequences, aligned), aligned)
    else:
        family = as_family(sequences, aligned)
        labels = labels_from(subfamilies, family)
    if exclude is not None:
        kept = kept_records(family, exclude, reference)
        family, labels = select(family, kept), [labels[n] for n in kept]
    first = 0 if reference is None else find_reference(family, reference)
    order = [first, *(n for n in range(len(labels)) if n != first)]
    members = members_of(select(family, order), aligned=aligned, realign=realign, alphabet=alphabet)
    check_family(members.family, sync, 1, options)
    mapping = map_family(members, sync, options._replace(keep_outliers=True))
    return comparison_of(mapping, [labels[n] for n in order], window)


def labels_from(given: Subfamilies, family: Family) -> list[str]:
    if isinstance(given, str | os.PathLike):
        return labels_of(family, read_assignments(os.fspath(given), family))
    # A Series that is numbered from 0 has no names.
    if hasattr(given, "items") and type(getattr(given, "index", None)).__name__ != "RangeIndex":
        return labels_of(family, (Assignment(str(k), text_of(v)) for k, v in given.items()))
    if len(labels := list(map(text_of, given))) != len(family.sequences):
        raise InputError(
            f"{family.name}: there are {len(labels):,} subfamilies in the list for "
            f"{len(family.sequences):,} sequences; give one for each, or a dict by name"
        )
    return labels


def text_of(label: object) -> str:
    """Empty for a missing value."""
    return "" if label is None or str(label) in ("nan", "<NA>") else str(label).strip()


def parts_of(given: Any, aligned: bool | None) -> list[tuple[str, Family]]:
    if isinstance(given, Mapping) and not any(isinstance(own, str) for own in given.values()):
        parts = [(str(name), as_family(own, aligned)) for name, own in given.items()]
    else:
        families = list(given) if isinstance(given, Iterable) else [given]
        parts = [(own.name, own) for own in families if isinstance(own, Family)]
    if len(parts) < 2:
        raise OptionError(
            "say which sequence is in which subfamily: give a table with --subfamilies, or a "
            "family for each subfamily"
        )
    if twice := [name for name, n in Counter(name for name, _ in parts).items() if n > 1]:
        raise InputError(f"two subfamilies are both named {twice[0]}; rename one's file")
    return parts


def joined(parts: list[tuple[str, Family]], aligned: bool | None) -> tuple[Family, list[str]]:
    """Each part's own alignment has other columns, unless they are said to be one."""
    name = "_vs_".join(sorted(name for name, _ in parts))
    headers = [header for _, part in parts for header in part.headers]
    rows = [row for _, part in parts for row in (aligned and part.alignment) or part.sequences]
    try:
        family = make_family(name, headers, rows, name, stated=bool(aligned))
    except InputError as error:
        raise type(error)(f"{name}: {error}") from None
    return family, [name for name, part in parts for _ in part.headers]
