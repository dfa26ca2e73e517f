"""Motifs: finding them in a family, and searching other sequences with them.

Its thresholds were tuned on the planted motifs and PROSITE labels of `benchmarks/motifs.py`. Run
that after changing one.
"""
