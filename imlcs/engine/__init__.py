"""The MLCS of strings that change. Nothing here knows of proteins or files."""
