"""Scores on a structure: its chains matched to the reference, painted, and shown."""

import re

ENDING = re.compile(r"(?i)\.(pdb|ent|cif|mmcif)(\.gz)?$")
