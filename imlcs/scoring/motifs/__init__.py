"""Motifs: finding them in a family, and searching other sequences with them.

Its thresholds were chosen with `benchmarks/motifs.py`. Run that after changing one.
"""
