"""Aligns a family as a whole. `family.py` is the way in."""
