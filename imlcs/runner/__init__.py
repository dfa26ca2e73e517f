"""Starts Snakemake, plans and guards its jobs, and follows their progress."""
