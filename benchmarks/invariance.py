"""How far the scores of real families move with what should not matter.

Each family is cut to its first sequences, and loses its alignment.
"""

import argparse
import random
import warnings

import measure
import numpy as np
from numpy.typing import NDArray

from imlcs import ImlcsWarning, profile, read_families, scan
from imlcs.windows.alignment import from_alignment

FLANK, WINDOW = 100, 10
NEAR_COPIES, CHANGED = 2000, 0.02


def correlation(a: NDArray[np.float64], b: NDArray[np.float64]) -> float:
    return float(np.corrcoef(a, b)[0, 1])


def figures(family: list[str], sync: str, rng: random.Random) -> dict[str, float]:
    residues = "".join(family)

    def random_string(length: int) -> str:
        return "".join(rng.choices(residues, k=length))

    def near_copy(sequence: str) -> str:
        return "".join(rng.choice(residues) if rng.random() < CHANGED else c for c in sequence)

    plain, second = profile(family, sync=sync), rng.randrange(1, len(family))
    paired = from_alignment([row for _, row in profile(family).alignment]).paired[second]
    other = profile([family[second], *family[:second], *family[second + 1 :]], sync=sync)
    copied = profile(family + [near_copy(family[0]) for _ in range(NEAR_COPIES)], sync=sync)

    flanked = [random_string(FLANK) + family[0] + random_string(FLANK)]
    for sequence in family[1:]:
        left, right = (random_string(rng.randint(FLANK // 2, 3 * FLANK // 2)) for _ in range(2))
        flanked.append(left + sequence + right)
    whole = profile(flanked, sync=sync).constraint
    windows = scan(flanked, WINDOW, sync=sync, quorum=0.8, shuffles=20)
    outside = np.r_[: FLANK - WINDOW, WINDOW - FLANK : 0]
    assert windows.conservation_p_values is not None
    assert windows.conservation_q_values is not None
    return {
        "another reference": correlation(
            plain.constraint[paired >= 0], other.constraint[paired[paired >= 0]]
        ),
        "near copies": correlation(plain.constraint, copied.constraint),
        "flanks": correlation(plain.constraint, whole[FLANK:-FLANK]),
        "constraint of the domain": whole[FLANK:-FLANK].mean(),
        "constraint of the flanks": whole[outside].mean(),
        "flanks with p <= 0.05": np.mean(windows.conservation_p_values[outside] <= 0.05),
        "flanks with q <= 0.05": np.mean(windows.conservation_q_values[outside] <= 0.05),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--most", type=int, default=60, help="sequences of each family")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    families = [read_families(path)[0].sequences[: options.most] for path in options.files]
    rows: dict[str, measure.Row] = {}
    for sync in ("aligned", "nearest"):
        found = [figures(family, sync, random.Random(n)) for n, family in enumerate(families)]
        for name in found[0]:
            values = [row[name] for row in found]
            summary = f"{np.mean(values):.3f} ({min(values):.3f} to {max(values):.3f})"
            rows.setdefault(name, {"figure": name})[sync] = summary
    measure.show(f"Mean and range, {len(families)} families", list(rows.values()))


if __name__ == "__main__":
    main()
