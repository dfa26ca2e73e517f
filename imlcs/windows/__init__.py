"""Which residues each window holds."""
