"""Motifs: finding them in a family, and searching other sequences with them."""
