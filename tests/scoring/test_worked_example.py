"""The manual's formula for a window gives what a scan does."""

import re

import numpy as np
from pytest import approx
from samples import DATA, ROOT

from imlcs import read_families, scan


def test_conservation_follows_from_the_shares_in_the_manual():
    page = (ROOT / "docs/windows.md").read_text()
    shares = np.array(re.search(r"\| \*s\(l\)\* \|(.*)\|", page)[1].split("|"), float)
    stated_k, b, stated = map(
        float, re.search(r"here ([\d.]+)\s+.* b = (\S+), .* gives (\S+)", page).groups()
    )
    k = np.maximum(shares - 0.2, 0).mean() / 0.8
    found = scan(read_families(DATA / "Pkinase.sto")[0], 10, sync="nearest", quorum=0.8)
    assert k == approx(stated_k, abs=1e-3)
    assert [k * b / (k * b + 1 - k), stated] == approx([found.conservation[119]] * 2, abs=1e-3)
