"""Scores made of the engine's results."""
