"""Inputs that tests share."""

import csv
import io
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[1]
DATA = ROOT / "data"
IMLCS = str(Path(sysconfig.get_path("scripts"), "imlcs"))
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


def relatives(rng, k, length, rate=0.3, letters=AMINO_ACIDS):
    ancestor = random_string(rng, length, letters)
    return [mutate(rng, ancestor, rate, letters) for _ in range(k)]


def fasta(sequences):
    return "".join(f">s{n}\n{sequence}\n" for n, sequence in enumerate(sequences, 1))


def shuffled(rng, string):
    return "".join(rng.sample(string, len(string)))


def rows(table):
    return list(csv.DictReader(io.StringIO(table), delimiter="\t"))
