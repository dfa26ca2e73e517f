"""`imlcs lcs` on the field's standard instances, beside the best lengths that are known.

DATA holds an instance in each SET_NAME.fasta.gz, and best_known.tsv, with the columns `instance`
and `best_known`, for some or all of them. Every subsequence is checked against every string.
"""

import argparse
import csv
import warnings
from pathlib import Path
from statistics import fmean, median
from time import perf_counter

import measure

from imlcs import ImlcsWarning, lcs, read_families


def solve(path: Path, time_limit: float, threads: int) -> measure.Row:
    (family,) = read_families(path)
    started = perf_counter()
    result = lcs(family, time_limit=time_limit, threads=threads)
    seconds = perf_counter() - started
    for letters in map(iter, family.sequences):
        if not all(letter in letters for letter in result.subsequence):
            raise AssertionError(f"{path}: the result is no common subsequence")
    return {"length": result.length, "upper bound": result.upper_bound, "seconds": seconds}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--only", nargs="+", default=[""], metavar="START", help="of their names")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    with open(options.data / "best_known.tsv", newline="") as file:
        known = {r["instance"]: int(r["best_known"]) for r in csv.DictReader(file, delimiter="\t")}
    paths = {path.name.partition(".")[0]: path for path in sorted(options.data.glob("*.fasta.gz"))}
    rows = [
        {"set": name.partition("_")[0], "instance": name, "best known": known.get(name, "")}
        | solve(path, options.time_limit, options.threads)
        for name, path in paths.items()
        if name.startswith(tuple(options.only))
    ]
    measure.show("Instances", rows)

    summary = []
    for name in dict.fromkeys(row["set"] for row in rows):
        own = [row for row in rows if row["set"] == name]
        shares = [100 * row["length"] / row["best known"] for row in own if row["best known"]]
        spread = f"{fmean(shares):.1f} ({min(shares):.1f} to {max(shares):.1f})" if shares else ""
        summary.append(
            {
                "set": name,
                "instances": len(own),
                "with a best known": len(shares),
                "% of best": spread,
                "longer": sum(share > 100 for share in shares),
                "shorter": sum(share < 100 for share in shares),
                "bound / length": median(row["upper bound"] / row["length"] for row in own),
                "most seconds": max(row["seconds"] for row in own),
            }
        )
    measure.show(f"In {options.time_limit:g} seconds", summary)


if __name__ == "__main__":
    main()
