"""A structure's atoms and molecules, and where the reference lies among them."""

import re

ENDING = re.compile(r"(?i)\.(pdb\d*|ent|cif|mmcif)(\.gz)?$")
