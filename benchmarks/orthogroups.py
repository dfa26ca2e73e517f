"""The whole default analysis of many unaligned families, beside only aligning them with MAFFT."""

import argparse
import subprocess
import sys
import tempfile
import warnings
from functools import partial

import measure
from alignment import mafft, processor_seconds

from imlcs import ImlcsWarning, read_families

TURNS = 6  # so that a busy spell on the machine slows both alike


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FASTA")
    parser.add_argument("--config", help="other settings than the default ones")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ImlcsWarning)

    ours = theirs = 0.0
    for files in filter(None, (options.files[turn::TURNS] for turn in range(TURNS))):
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "imlcs", "analyze", *files, "-o", folder]
            command += ["--config", options.config] if options.config else []
            ours += processor_seconds(
                partial(subprocess.run, command, check=True, capture_output=True)
            )
        theirs += sum(processor_seconds(partial(mafft, read_families(path)[0])) for path in files)
    row = {"families": len(options.files), "analyze": ours, "MAFFT": theirs, "ratio": ours / theirs}
    measure.show("Processor seconds", [row])


if __name__ == "__main__":
    main()
