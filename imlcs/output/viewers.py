"""A profile as other programs' viewers take it."""

import re
from itertools import repeat

from imlcs.errors import OptionError, printable, warn
from imlcs.families.build import ALIGNED, ALIGNED_BY_IMLCS
from imlcs.families.saved_tables import FORMULA
from imlcs.output.fasta import format_fasta
from imlcs.scoring.profile_result import Profile
from imlcs.windows.alignment import from_alignment, spell_row

LONGEST_BED_FIELD = 255
FURTHER_SCORES = (
    "catalytic",
    "sensitivity",
    "mean_ddg",
    "conservation",
    "rarity",
    "context",
    "consensus_frequency",
)
# ConSurf's, from variable to conserved.
GRADE_COLOURS = [
    "10c8d1",
    "8cffff",
    "d7ffff",
    "eaffff",
    "d9d9d9",
    "fcedf4",
    "fac9de",
    "f07dab",
    "a02560",
]


def to_bed(*profiles: Profile) -> str:
    """The reference's motifs as BED, best first. Each family's best scores 1000."""
    return "".join(
        f"{bed_name(profile.reference)}\t{region.start - 1}\t{region.end}\t"
        f"{bed_name(region.pattern)}\t{round(1000 * region.score / profile.regions[0].score)}\n"
        for profile in profiles
        for region in profile.regions
    )


def bed_name(name: str) -> str:
    """Not to be taken for a header line, or by a spreadsheet for a formula."""
    name = printable(name, "_")
    if FORMULA.match(name) or name.startswith(("#", '"', "track", "browser")):
        name = "'" + name
    if len(name.encode()) <= LONGEST_BED_FIELD:
        return name
    return name.encode()[: LONGEST_BED_FIELD - 3].decode(errors="ignore") + "..."


def to_a3m(*profiles: Profile) -> str:
    """The alignment that was scored, which imlcs reads back to the same scores.

    Several are set apart by a NUL, as MMseqs2 does it.
    """
    if not all(profile.alignment for profile in profiles):
        raise OptionError("only --sync aligned makes an alignment that can be written")
    parts = []
    for profile in profiles:
        headers, rows = map(list, zip(*profile.alignment, strict=True))
        parts.append(format_fasta(headers, on_the_reference(rows)))
    return "\0".join(parts)


def to_aligned_fasta(profile: Profile) -> str:
    """The alignment with every residue, in rows of one length, as any viewer takes it.

    An insertion gets columns of its own, but its residues are not aligned with those of others.
    """
    if not profile.alignment:
        raise OptionError("only --sync aligned makes an alignment that can be written")
    headers, rows = map(list, zip(*profile.alignment, strict=True))
    headers[0] = headers[0].removesuffix(ALIGNED_BY_IMLCS).removesuffix(ALIGNED)
    # Each row as insertions and columns by turns, with an insertion first and last.
    parts = [re.split("([^a-z])", row) for row in rows]
    widths = [max(map(len, own)) for own in zip(*parts, strict=True)]
    return format_fasta(
        headers,
        [
            "".join(
                [first.rjust(widths[0], "-"), *map(str.ljust, rest, widths[1:], repeat("-"))]
            ).upper()
            for first, *rest in parts
        ],
    )


def on_the_reference(rows: list[str]) -> list[str]:
    """A3M has a column for each residue of its first row, and for nothing else."""
    if rows[0].isupper() and "-" not in rows[0]:
        return rows
    bare = (row.replace("-", "").upper() for row in rows)
    return list(map(spell_row, bare, from_alignment(rows).paired))


def to_jalview(*profiles: Profile) -> str:
    """The scores, the grades and the motifs as a Jalview annotation file, on the reference."""
    lines = ["JALVIEW_ANNOTATION"]
    for profile in profiles:
        # Jalview renders HTML, and takes a field with a '|' for the values.
        family = " ".join(re.sub("[<>|]", " ", printable(profile.family, " ")).split())
        lines += ["", "SEQUENCE_REF\t{}\t{}".format(*name_in_jalview(profile))]
        lines += [
            f"BAR_GRAPH\timlcs {label}\timlcs {label} in {family}\t{'|'.join(cells)}"
            for label, cells in jalview_graphs(profile).items()
            if cells
        ]
    return "\n".join(lines) + "\n"


def name_in_jalview(profile: Profile) -> tuple[str, int]:
    """It reads 'name/10-250' as 'name', numbered from 10. Any other range stays in the name."""
    name = re.sub("[<>]", "_", printable(profile.reference, "_"))
    if name != profile.reference:
        warn(
            f"{profile.family}: the reference's name has markup or control characters; for Jalview "
            f"to tie the graphs to it, rename it {name}"
        )
    ranged = re.fullmatch(r"(.*)/([0-9]{1,10})-([0-9]{1,10})", name)
    if ranged and 0 < int(ranged[2]) <= int(ranged[3]) < 2**31:
        return ranged[1], int(ranged[2])
    return name, 1


def jalview_graphs(profile: Profile) -> dict[str, list[str]]:
    """A cell is a height, then perhaps a label, a tooltip, and a colour in square brackets."""
    table = profile.columns()
    motifs = ["0"] * len(profile) if profile.regions else []
    for n, region in reversed(list(enumerate(profile.regions, 1))):
        rank = region.rank or n
        height = region.score / profile.regions[0].score
        pattern = region.pattern.replace("[", "(").replace("]", ")")
        for at in range(region.start - 1, region.end):
            motifs[at] = f"{height:.4f},{profile.residues[at].lower()},motif {rank}: {pattern}"
    return {
        "score": [f"{value:.4f}" for value in profile.scores],
        "coverage": [f"{value:.4f}" for value in profile.coverage],
        "constraint": [f"{value:.4f}" for value in profile.constraint],
        "grade": [f"{n},{n},grade {n},[{GRADE_COLOURS[n - 1]}]" for n in profile.grades.tolist()],
        "motifs": motifs,
        **{name: [f"{v:.4f}" for v in table[name] if v is not None] for name in FURTHER_SCORES},
    }
