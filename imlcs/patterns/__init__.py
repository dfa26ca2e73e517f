"""Searches any sequences for patterns, and for the motifs of a family."""
