# Settings for `imlcs run` and `snakemake`. README.md, beside this file, explains each.

# The sheet that lists the families.
families: config/families.tsv
# With a database, a row that is one protein or a structure gets its family by a search. It is a
# FASTA file, or swissprot or uniref50 to download that.
database: null
search_rounds: 3
search_e_value: 0.001
search_sequences: 500
# For more than a few dozen small families, 50 is several times as fast.
families_per_job: 1

# Every family is scanned with each kind of window, at each size.
syncs: [lockstep, aligned, nearest]
windows: [10, 20]
# The share of the sequences that must have a window's subsequence; null for only the MLCS of all.
quorum: 0.8
step: 1
# Lockstep windows start again at the beginning of a sequence that has ended.
wrap: true
# Align the family even if the input has its own alignment.
realign: false

# Match similar residues: dayhoff6, murphy10, or your own groups, such as "ILV,DE,KR".
groups: null
# Left out, it is protein, with a warning for a family that looks like DNA.
# alphabet: protein

# Sequences in each random subset that is scored too (null for none), and shuffles for the chance level
# (0 for none).
panel: 4
shuffles: 100
seed: 0

# Steps of search for one window before it is marked inexact; null leaves it to imlcs.
budget: null

# Any of png, svg and pdf.
plot_formats: [png]
