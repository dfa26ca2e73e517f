"""Families from InterPro and UniProt, through one HTTP layer."""

TIMEOUT = 100  # seconds of silence. InterPro itself gives up on a query after 90.
