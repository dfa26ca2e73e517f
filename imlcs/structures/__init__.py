"""Scores on a structure: its molecules matched to the reference, painted, and shown."""

import re

ENDING = re.compile(r"(?i)\.(pdb\d*|ent|cif|mmcif)(\.gz)?$")
