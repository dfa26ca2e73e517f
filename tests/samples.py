"""Inputs that tests share."""

import csv
import io
import re
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[1]
DATA = ROOT / "data"
IMLCS = str(Path(sysconfig.get_path("scripts"), "imlcs"))
SNAKEMAKE = (sys.executable, "-m", "snakemake")
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


def random_string(rng, length, letters=AMINO_ACIDS):
    return "".join(rng.choices(letters, k=length))


def mutate(rng, string, rate, letters=AMINO_ACIDS):
    """Substitutions, with a tenth as many deletions and insertions."""
    out = []
    for letter in string:
        if rng.random() >= rate / 10:
            out.append(rng.choice(letters) if rng.random() < rate else letter)
        if rng.random() < rate / 10:
            out.append(rng.choice(letters))
    return "".join(out)


def substituted(rng, string, rate):
    """Every position changes at the one rate, and none is lost or gained."""
    return "".join(random_string(rng, 1) if rng.random() < rate else c for c in string)


def relatives(rng, k, length, rate=0.3, letters=AMINO_ACIDS):
    ancestor = random_string(rng, length, letters)
    return [mutate(rng, ancestor, rate, letters) for _ in range(k)]


def descendants(rng, k, length, rate, letters=AMINO_ACIDS):
    """The rows of their true alignment. As in proteins, some positions change faster."""
    ancestor = random_string(rng, length, letters)
    rates = [min(0.95, rate * rng.choice([0.1, 0.7, 1.4, 1.8])) for _ in ancestor]
    rows = [
        [
            rng.choice(letters) if rng.random() < p else c
            for c, p in zip(ancestor, rates, strict=True)
        ]
        for _ in range(k)
    ]
    for row in rows:
        for _ in range(round(rate * length / 25)):
            start, size = rng.randrange(5, length - 10), rng.randint(1, 4)
            row[start : start + size] = "-" * size
    return ["".join(row) for row in rows]


def fasta(sequences):
    return "".join(f">s{n}\n{sequence}\n" for n, sequence in enumerate(sequences, 1))


def shuffled(rng, string):
    return "".join(rng.sample(string, len(string)))


def rows(table):
    return list(csv.DictReader(io.StringIO(table), delimiter="\t"))


def atoms(sequence, numbers=None, chain="A"):
    """PDB lines for alpha carbons on a straight line, as far apart as their numbers say."""
    from Bio.SeqUtils import seq3

    lines, x, last = [], 0, None
    for residue, number in zip(sequence, numbers or range(1, len(sequence) + 1), strict=True):
        digits, code = re.fullmatch(r"(-?\d+)([A-Z]?)", str(number)).groups()
        x += 3.8 if last is None or int(digits) - last < 2 else 9
        last = int(digits)
        lines.append(
            f"ATOM  {len(lines) + 1:5}  CA  {seq3(residue).upper()} {chain}{digits:>4}{code:1}   "
            f"{x:8.3f}{0:8.3f}{0:8.3f}  1.00 77.00           C\n"
        )
    return "".join(lines) + "TER\n"
