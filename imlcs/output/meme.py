"""Motifs in MEME's minimal format, which FIMO, Tomtom and logo makers read."""

from collections import Counter
from collections.abc import Iterator
from urllib.parse import quote

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import OptionError
from imlcs.families.alphabet import STANDARD_RESIDUES
from imlcs.families.similarity import background, standard_letters
from imlcs.scoring.motifs.result import Motifs


def to_meme(*found: Motifs) -> str:
    """Each motif's frequencies, for the spacing of its `pattern`: the format has no gaps."""
    if len(alphabets := {motifs.alphabet for motifs in found} or {"protein"}) > 1:
        raise OptionError("one MEME file cannot hold motifs of both proteins and DNA")
    (alphabet,) = alphabets
    letters, usual = STANDARD_RESIDUES[alphabet], background(alphabet)
    lines = ["MEME version 4", "", f"ALPHABET= {letters}", ""]
    lines += ["strands: +", ""] * (alphabet == "dna")
    lines += ["Background letter frequencies"]
    lines += [" ".join(f"{c} {share:.5f}" for c, share in zip(letters, usual, strict=True)), ""]
    for motifs in found:
        lines += entries(motifs, usual)
    return "\n".join(lines) + "\n"


def entries(motifs: Motifs, usual: NDArray[np.float64]) -> Iterator[str]:
    counts = Counter(site.rank for site in motifs.sites if site.start)
    for motif in motifs:
        shares = motif.frequencies[:, standard_letters(motifs.alphabet)]
        shares = np.where(shares.any(axis=1, keepdims=True), shares, usual)
        # A name ends at a space, and its readers split it at '='.
        yield f"MOTIF {quote(motifs.family, safe='')}_{motif.rank} {motif.signature}"
        yield (
            f"letter-probability matrix: alength= {len(usual)} w= {len(shares)} "
            f"nsites= {max(1, counts[motif.rank])} E= {motif.e_value:.1e}"
        )
        yield from (" ".join(f"{share:.6f}" for share in row / row.sum()) for row in shares)
        yield ""
