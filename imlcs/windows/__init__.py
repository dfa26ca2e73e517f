"""Maps a family onto its reference, and says which residues each window holds."""

SYNCS = ("lockstep", "aligned", "nearest")  # the kinds of window, as tables list them
