"""The layout of the standard instances for the longest common subsequence.

The first line has the number of strings and of letters, and each other a length and a string.
"""

import re

from imlcs.errors import InputError
from imlcs.families.formats.records import Records, checked

ROW = re.compile(r"(\d{1,9})\s+(\S+)")


def parse_instance(lines: list[str], start: int) -> Records | None:
    """None if it is not in this layout. It starts as PHYLIP does, whose rows have names."""
    counts = [int(word) for word in lines[start].split()[:2]]
    rows = [ROW.fullmatch(line) for line in lines[start + 1 :] if line]
    strings = [(int(row[1]), row[2]) for row in rows if row]
    fitting = sum(length == len(string) for length, string in strings)
    if len(strings) < len(rows) or fitting < max(2, len(rows) / 2):
        return None
    if len(strings) not in counts or fitting < len(strings):
        raise InputError(
            f"it seems to be a truncated or damaged LCS instance: line {start + 1} promises "
            f"{counts[0]} strings, and {fitting} follow that are as long as they say"
        )
    return checked(Records([""] * len(strings), [string for _, string in strings]))
