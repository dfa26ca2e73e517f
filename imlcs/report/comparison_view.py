"""What the report shows of a comparison of subfamilies."""

from typing import Any

from imlcs.output.tables import DECIMALS, rounded
from imlcs.report.view import best
from imlcs.subfamilies.comparison import SIGNIFICANT, Comparison

MOST_POSITIONS, MOST_SIGNATURES = 10, 3  # the second for each subfamily


def comparison_view(comparison: Comparison) -> dict[str, Any]:
    table = comparison.columns()
    positions = [
        {
            "index": n,
            "name": f"{table['residue'][n]}{table['protein_position'][n]}",
            "specificity": round(table["specificity"][n], DECIMALS),
            "q_value": round(table["q_value"][n], DECIMALS),
            "kind": table["kind"][n],
            "kept_by": table["kept_by"][n],
            "residues": [table[f"residues_{name}"][n] for name in comparison.subfamilies],
        }
        for n in best(rounded(table["specificity"]))[:MOST_POSITIONS]
        if table["specificity"][n]
    ]
    return {
        "reference": comparison.reference,
        "sizes": list(comparison.subfamilies.items()),
        "significant": int((comparison.q_values <= SIGNIFICANT).sum()),
        "positions": positions,
        "signatures": [
            own._asdict() for own in comparison.signatures if own.rank <= MOST_SIGNATURES
        ],
    }


def comparison_track(comparison: Comparison) -> dict[str, Any]:
    table = comparison.columns()
    return {
        "subfamilies": [[name, table[f"residues_{name}"]] for name in comparison.subfamilies],
        "q": [float(f"{q:.2g}") for q in rounded(table["q_value"])],
        "kinds": [
            kind if q <= SIGNIFICANT else ""
            for kind, q in zip(table["kind"], table["q_value"], strict=True)
        ],
    }
