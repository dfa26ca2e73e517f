"""A folder that the workflow runs in: its config, its family sheet and its results."""
