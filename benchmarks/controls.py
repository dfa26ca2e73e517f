"""What is found in families once every sequence is shuffled, so that there is nothing to find."""

import argparse
import random
import re
import warnings

import measure
import numpy as np

from imlcs import ImlcsWarning, profile, read_families, scan


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--most", type=int, default=100, help="sequences, for the p-values")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    rng = random.Random(0)
    families = [read_families(path)[0] for path in options.files]
    shuffles = [["".join(rng.sample(s, len(s))) for s in f.sequences] for f in families]
    regions, support, chance = [profile(family).regions[:3] for family in families], [], []
    for best, sequences in zip(regions, shuffles, strict=True):
        for region in best:
            search = re.compile(region.pattern.replace("-", "").replace("x", ".")).search
            support.append(region.support)
            chance.append(np.mean([bool(search(sequence)) for sequence in sequences]))
    row = {
        "families": len(families),
        "with a region": sum(map(bool, regions)),
        "support": f"{np.median(support):.2f} ({min(support):.2f} to {max(support):.2f})",
        "share of shuffles matched": f"{np.mean(chance):.3f} (at most {max(chance):.3f})",
        "shuffled, with a region": sum(bool(profile(s[: options.most]).regions) for s in shuffles),
    }
    measure.show("The best three regions", [row])

    rows = []
    for sync in ("nearest", "aligned", "lockstep"):
        results = [
            scan(s[: options.most], 10, sync=sync, quorum=0.8, shuffles=20) for s in shuffles
        ]
        p_values = np.concatenate([result.conservation_p_values for result in results])
        strict = np.concatenate([result.p_values for result in results])
        rows.append(
            {"sync": sync}
            | {f"p <= {level}": f"{np.mean(p_values <= level):.1%}" for level in (0.01, 0.05, 0.5)}
            | {
                "families with q <= 0.05": sum(
                    min(r.conservation_q_values) <= 0.05 for r in results
                )
            }
            | {"`p_value` <= 0.05": f"{np.mean(strict <= 0.05):.1%}"}
        )
    measure.show("Shuffled families", rows)


if __name__ == "__main__":
    main()
