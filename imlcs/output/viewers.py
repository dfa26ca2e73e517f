"""A profile as other programs' viewers take it."""

import re

from imlcs.scoring.profile import Profile


def to_bed(*profiles: Profile) -> str:
    """The regions as BED, best first, on the reference. Each family's best scores 1000."""
    return "".join(
        f"{profile.reference}\t{region.start - 1}\t{region.end}\t{region.pattern}\t"
        f"{round(1000 * region.score / profile.regions[0].score)}\n"
        for profile in profiles
        for region in profile.regions
    )


def to_jalview(*profiles: Profile) -> str:
    """The scores and the coverage as a Jalview annotation file, on the reference."""
    lines = ["JALVIEW_ANNOTATION"]
    for profile in profiles:
        # Jalview reads 'name/10-250' as the sequence 'name', whose first residue is number 10.
        ranged = re.fullmatch(r"(.+)/(\d+)-\d+", profile.reference)
        name, first = ranged.groups() if ranged else (profile.reference, "1")
        family = " ".join(profile.family.replace("<", " ").split())  # Jalview renders HTML
        lines += ["", f"SEQUENCE_REF\t{name}\t{first}"]
        for label, values in (("score", profile.scores), ("coverage", profile.coverage)):
            cells = "|".join(f"{value:.4f}" for value in values)
            lines.append(f"BAR_GRAPH\timlcs {label}\timlcs {label} in {family}\t{cells}")
    return "\n".join(lines) + "\n"
