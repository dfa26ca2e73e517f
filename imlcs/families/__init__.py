"""A family of sequences, and the one way of reading it."""
