"""Families from InterPro and UniProt, through one HTTP layer."""
