"""What the page's scripts draw of a family. `scripts/types.d.ts` describes it.

Scores are in hundredths, as the page prints them.
"""

import json
import zlib
from base64 import b64encode
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from imlcs.errors import collecting
from imlcs.families.alphabet import STANDARD_RESIDUES
from imlcs.families.numbering import protein_positions
from imlcs.output.tables import LIKELY_CATALYTIC, Columns, prominent_rows, rounded
from imlcs.report.view import Cells, best, is_true

if TYPE_CHECKING:
    from imlcs.scoring.substitutions import Substitutions

RANKED = "constraint", "catalytic", "sensitivity", "mean_ddg", "specificity"


def pack(drawn: Mapping[str, Any]) -> str:
    """It is most of a page, and of what a large report must copy."""
    text = json.dumps(drawn, separators=(",", ":"), check_circular=False)
    return b64encode(zlib.compress(text.encode(), 4)).decode()


def in_base_64(integers: NDArray[Any]) -> str:
    """For a family's longest lists, which JSON would be slow to write."""
    return b64encode(integers.astype("<i4").tobytes()).decode()


def residue_tracks(reference: str, profile: Columns) -> dict[str, Any]:
    """The first release's tables lack most of it."""
    with collecting():
        positions = protein_positions(reference, len(profile["residue"]))
    ranked = [name for name in RANKED if profile.get(name, [""])[0] not in ("", None)] or ["score"]
    catalytic = rounded(profile["catalytic"] if "catalytic" in ranked else [])
    return {
        "reference": reference,
        "residues": "".join(profile["residue"]),
        "positions": positions,
        "columns": {name: hundredths(profile[name]) for name in (*ranked, "coverage")},
        "orders": {name: best(rounded(profile[name])) for name in ranked},
        "grades": "".join(map(str, profile.get("grade", []))),
        "uncertain": "".join("01"[is_true(flag)] for flag in profile.get("grade_uncertain", [])),
        "variety": profile.get("variety", []),
        "catalytic": [n for n, value in enumerate(catalytic) if value >= LIKELY_CATALYTIC],
    }


def scan_tracks(
    scans: Mapping[str, Columns], length: int, stretches: Mapping[str, Any]
) -> list[dict[str, Any]]:
    """`scans` are by their files' stems. The one that tells the most comes first."""
    tracks = []
    for name in sorted(
        scans, key=lambda n: ("conservation" not in scans[n], "lock" in n, "near" not in n)
    ):
        (sync, _, size), scan = name.partition(".w"), scans[name]
        starts = [int(window) - 1 for window in scan["window"]]
        # Lockstep windows go on past the reference's end.
        rows = slice(max(1, sum(start + int(size) <= length for start in starts)))
        is_quorum = "conservation" in scan
        values, chance, shared, exact = (
            ("conservation", "expected_conservation", "quorum_mlcs", "quorum_exact")
            if is_quorum
            else ("score", "expected", "mlcs", "exact")
        )
        tracks.append({
            "name": name,
            "sync": sync,
            "size": int(size),
            "step": starts[1] if len(starts) > 1 else 1,
            "measure": values,
            "values": hundredths(scan[values][rows]),
            "chance": hundredths(scan.get(chance, [])[rows]),
            "q": in_two_digits(scan.get("conservation_q_value", [])[rows]),
            "shared": scan[shared][rows],
            "support": hundredths(scan.get("support", [])[rows]),
            "inexact": [n for n, flag in enumerate(scan[exact][rows]) if not is_true(flag)],
            "stretches": stretches.get(name),
        })  # fmt: skip
    return tracks


def motif_tracks(motifs: Cells) -> list[dict[str, Any]]:
    """One for each row of the page's table."""
    prominent = set(prominent_rows(motifs))
    supports = motifs.get("signature_support", motifs.get("support"))
    return [
        {
            "rank": int(rank),
            "start": int(motifs["start"][n] or 0) - 1,
            "end": int(motifs["end"][n] or 0),
            "text": motifs.get("signature", motifs["pattern"])[n],
            "support": hundredths([supports[n]])[0] if supports else None,
            "isProminent": n in prominent,
        }
        for n, rank in enumerate(motifs["rank"])
    ]


def substitution_track(substitutions: "Substitutions") -> dict[str, Any]:
    effect, ddg = (
        in_base_64((100 * own).round()) for own in (substitutions.effect, substitutions.ddg)
    )
    return {"residues": STANDARD_RESIDUES["protein"], "effect": effect, "ddg": ddg}


def hundredths(values: Sequence[Any]) -> list[int]:
    found: list[int] = (100 * rounded(values)).round().astype(int).tolist()
    return found


def in_two_digits(values: Sequence[Any]) -> list[float]:
    numbers = rounded(values).tolist()
    return list(map({own: float(f"{own:.2g}") for own in set(numbers)}.__getitem__, numbers))
