"""From a list of families to their files: the settings, the sheet, and each family's analysis."""
