"""Variants of a protein: lists of them as people write them, and their table of scores."""
