# Settings for `imlcs run`. README.md, beside this file, explains each.

# The sheet that lists the families.
families: config/families.tsv

# Every family is scanned at each window size, both in lock-step and aligned.
windows: [8]
step: 1
# Lock-step windows start again at the beginning of a sequence that has ended.
wrap: true
# Align to the reference even if the input has its own alignment.
realign: false

# Match similar residues: dayhoff6, murphy10, or your own groups, such as "ILV,DE,KR".
groups: null
alphabet: protein

# For aligned windows: [8]
# (0 for none). Shuffles are the slow part for large families that come without an alignment.
panel: 4
shuffles: 5
seed: 0

# Work for one window before it is marked inexact; null leaves it to imlcs.
budget: null

# Any of png, svg and pdf.
plot_formats: [png]
