"""A results folder: who owns each file, and what it was made from."""
