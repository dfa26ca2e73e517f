"""The kinds of window. Each module here is one, and defines a `Sync` named `Kind`."""

import os

# In the order in which tables list them: the first two, then by name.
_FOUND = sorted(n[:-3] for n in os.listdir(__path__[0]) if n.endswith(".py") and n[0] != "_")
SYNCS = tuple(dict.fromkeys(["lockstep", "aligned", *_FOUND]))
