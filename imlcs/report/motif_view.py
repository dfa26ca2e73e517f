"""What the report draws of a family's motifs. It stays small, however large the family."""

from typing import TYPE_CHECKING, Any

from imlcs.families.numbering import numbering_of
from imlcs.output.tables import Columns, cells_by_column
from imlcs.report.view import Cells

if TYPE_CHECKING:
    from imlcs.scoring.motifs.result import Motifs

MOST_MEMBERS = 40  # in a diagram
MOST_SITES = 50  # in one member
MOST_LACKING = 500  # that are named


def motif_cells(motifs: Columns) -> Cells:
    """A table of motifs as the page prints it."""
    return cells_by_column({k: v for k, v in motifs.items() if k not in ("family", "reference")})


def site_tracks(motifs: "Motifs") -> dict[str, Any]:
    count = len(motifs.names)
    shown = sorted({n * count // MOST_MEMBERS for n in range(MOST_MEMBERS)}) if motifs else []
    lacking, homologues = [], []
    for motif, spans in zip(motifs, motifs.spans, strict=True):
        there = range(count) if motif.homologues is None else motif.homologues.nonzero()[0].tolist()
        lacking.append([motifs.names[n] for n in there if not spans[n]])
        homologues.append(len(there))
    return {
        "letters": 4 if motifs.alphabet == "dna" else 20,
        "count": count,
        "members": [member_of(motifs.names[n], len(motifs.sequences[n])) for n in shown],
        "spans": [[spans[n][:MOST_SITES] for n in shown] for spans in motifs.spans],
        "homologues": homologues,
        "lacking": [[len(names), names[:MOST_LACKING]] for names in lacking],
    }


def member_of(name: str, length: int) -> dict[str, Any]:
    return {"name": name, "length": length, "numbering": numbering_of(name, length)}


def logos_of(motifs: "Motifs") -> list[list[dict[str, int]]]:
    """For each position of each motif, the commonest residues' weighted percentages."""

    def stack(shares: list[float]) -> dict[str, int]:
        commonest = sorted(enumerate(shares), key=lambda pair: -pair[1])
        return {chr(ord("A") + c): round(100 * share) for c, share in commonest if share >= 0.01}

    return [list(map(stack, motif.frequencies.tolist())) for motif in motifs]
