"""What the user is told of a mapping: warnings, which call for action, and routine notes."""

import numpy as np

from imlcs.errors import some_of
from imlcs.families.family import first_word, select, typical_record
from imlcs.families.residues import UNKNOWN
from imlcs.windows.alignment import Alignment
from imlcs.windows.mapping import Mapping, Options, Remark
from imlcs.windows.members import FRAGMENT, Members
from imlcs.windows.outliers import Homology
from imlcs.windows.segments import LONGEST_LOOP, Segments

SMALL_FAMILY = 50  # sequences, which the user can still look at one by one
MOSTLY = 3 / 4  # of them fragments: then it is rather the reference that is too long
LONG_INSERTION = 20  # residues, as long as the longest default window


def new_in(mapping: Mapping, earlier: Mapping | None) -> list[Remark]:
    """What an earlier mapping of the same family has not told already.

    Two kinds of window may leave out different sequences, and so count fragments differently. Only
    that difference itself is news.
    """
    if earlier is None:
        return list(mapping.remarks)
    told = {remark.topic for remark in earlier.remarks}
    if not set(mapping.outliers) <= set(earlier.outliers):
        told.discard("outliers")
    return [
        remark._replace(text=f"in {mapping.method} windows, {remark.text}")
        for remark in mapping.remarks
        if remark.topic not in told
    ]


def on_members(
    given: Members, members: Members, homology: Homology, segments: Segments, options: Options
) -> list[Remark]:
    """`members` are those of the `given` that stay."""
    found = on_the_reference(members, homology.related, options.reference_chosen)
    if homology.outliers.any():
        fact = f"left out {given.named(homology.outliers)}"
        reason = (
            " for matching the rest no better than chance; check that they belong to this family"
        )
        found.append(Remark("outliers", fact, reason))
    found += on_fragments(members, segments)
    return found + (on_unshared(segments) if homology.related else [])


def on_the_reference(members: Members, related: bool, chosen: bool) -> list[Remark]:
    """A reference that was chosen may well be a single domain on purpose."""
    name, reference = first_word(members.family.headers[0]), members.sequences[0]
    if not related:
        fact = f"most sequences are not clearly related to the reference, {name}"
        return [Remark("unrelated", fact, f"; check the family{or_another_reference(members)}")]
    known = len(reference) - reference.count(UNKNOWN)
    usual = int(np.median(members.lengths[members.representatives]))
    if chosen or known >= FRAGMENT * usual:
        return []
    rows = members.family.alignment
    if rows and not members.family.aligned_by_imlcs and known >= FRAGMENT * len(reference):
        # It may be short for a deletion, and still reach from one end of the family to the other.
        reach = len(rows[0].strip("-"))
        if reach >= FRAGMENT * np.median([len(row.strip("-")) for row in rows]):
            return []
    fact = (
        f"the reference, {name}, has only {known:,} known residues where the family has about "
        f"{usual:,}, and only those are scored"
    )
    return [
        Remark(
            "short reference",
            fact,
            f"; name it with --reference if you mean it{or_another_reference(members)}",
        )
    ]


def or_another_reference(members: Members) -> str:
    if len(members) == 2:
        return ""
    family = select(members.family, [n for records in members.records for n in records])
    best = typical_record(family)
    if family.sequences[best] == members.sequences[0]:
        return ""
    name = first_word(family.headers[best])
    return f", or use --reference auto, which takes the most typical member, {name}"


def on_unshared(segments: Segments) -> list[Remark]:
    edges = np.flatnonzero(np.diff(~segments.shared, prepend=False, append=False)).reshape(-1, 2)
    stretches = [f"{start + 1}-{end}" for start, end in edges if end - start > LONGEST_LOOP]
    if not stretches:
        return []
    fact = (
        f"no other sequence is a homologue of the reference's residues {some_of(stretches)}, so "
        "low scores there mean that nothing is known"
    )
    return [Remark("unshared", fact)]


def on_fragments(members: Members, segments: Segments) -> list[Remark]:
    """They are routine in a large family, unless they are the rule and leave much uncovered."""
    short = members.lengths < FRAGMENT * members.lengths[0]
    if not short.any():
        return []
    fact = (
        f"taken as fragments, for having under {FRAGMENT:.0%} of the reference's length: "
        f"{members.named(short)}. They count only where they have residues"
    )
    if short[members.representatives].mean() > MOSTLY and segments.shared.mean() < MOSTLY:
        advice = "; use the whole proteins, or cut the reference to the part that they share"
        return [Remark("fragments", fact, advice + or_another_reference(members))]
    if members.copies.sum() > SMALL_FAMILY:
        return [Remark("fragments", fact)]
    return [Remark("fragments", fact, "; if you have the whole proteins, use those")]


def on_insertions(members: Members, alignment: Alignment) -> list[Remark]:
    """Whoever made an alignment has seen its insertions, even if it is now made anew."""
    longest = (alignment.opens[:, 1:] - alignment.closes[:, :-1]).max(axis=1, initial=0)
    if not (inserting := longest >= LONG_INSERTION).any():
        return []
    fact = (
        f"insertions of {LONG_INSERTION} to {longest.max()} residues in "
        f"{members.named(inserting)}; the MLCS of an aligned window across an insertion takes all "
        "of it in, but its conservation does not"
    )
    unseen = not members.family.alignment or members.family.aligned_by_imlcs
    if unseen and members.copies.sum() <= SMALL_FAMILY and 2 * longest.max() >= members.lengths[0]:
        advice = ". The longest may be a further domain, or an error in the gene's prediction"
        return [Remark("insertions", fact, advice)]
    return [Remark("insertions", fact)]


def on_equal_lengths(given: Members, alignment: Alignment, homology: Homology) -> list[Remark]:
    if (given.lengths != given.lengths[0]).any():
        return []
    moved = (alignment.opens != np.arange(given.lengths[0])).any(axis=1)
    if homology.related and not homology.outliers.any() and moved.mean() <= 0.1:
        return []
    fact = "the sequences are equally long but have no gaps, so they were aligned anew"
    return [
        Remark("equal lengths", fact, "; say --aligned to keep them as they stand, or --unaligned")
    ]
