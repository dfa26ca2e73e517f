"""Aligns a family as a whole. `family.py` is the way in.

Its constants were tuned on the structural alignments of `benchmarks/alignment.py`. Run that after
changing one.
"""
