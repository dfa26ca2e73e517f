"""A profile as other programs' viewers take it."""

import re

from imlcs.errors import OptionError
from imlcs.output.fasta import format_fasta
from imlcs.output.tables import FORMULA
from imlcs.scoring.profile_result import Profile
from imlcs.windows.alignment import from_alignment, spell_row

LONGEST_BED_FIELD = 255


def to_bed(*profiles: Profile) -> str:
    """The regions as BED, best first, on the reference. Each family's best scores 1000."""
    return "".join(
        f"{bed_name(profile.reference)}\t{region.start - 1}\t{region.end}\t"
        f"{bed_name(region.pattern)}\t{round(1000 * region.score / profile.regions[0].score)}\n"
        for profile in profiles
        for region in profile.regions
    )


def bed_name(name: str) -> str:
    """Not to be taken for a header line, or by a spreadsheet for a formula."""
    name = "".join(c if c.isprintable() else "_" for c in name)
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


def on_the_reference(rows: list[str]) -> list[str]:
    """A3M has a column for each residue of its first row, and for nothing else."""
    if rows[0].isupper() and "-" not in rows[0]:
        return rows
    bare = (row.replace("-", "").upper() for row in rows)
    return list(map(spell_row, bare, from_alignment(rows).paired))


def to_jalview(*profiles: Profile) -> str:
    """The scores and the coverage as a Jalview annotation file, on the reference."""
    lines = ["JALVIEW_ANNOTATION"]
    for profile in profiles:
        # Jalview reads 'name/10-250' as the sequence 'name', whose first residue is number 10.
        ranged = re.fullmatch(r"(.+)/(\d+)-\d+", profile.reference)
        name, first = ranged.groups() if ranged else (profile.reference, "1")
        # Jalview renders HTML, and takes a field with a '|' for the values.
        family = " ".join(re.sub("[<|]", " ", profile.family).split())
        lines += ["", f"SEQUENCE_REF\t{name}\t{first}"]
        for label, values in (("score", profile.scores), ("coverage", profile.coverage)):
            cells = "|".join(f"{value:.4f}" for value in values)
            lines.append(f"BAR_GRAPH\timlcs {label}\timlcs {label} in {family}\t{cells}")
    return "\n".join(lines) + "\n"
