"""Tables of a search's hits, as BLAST, DIAMOND and MMseqs2 write them with the sequences."""

import re

from imlcs.families.formats.cells import NAMES, Rows, matching, read_rows
from imlcs.families.formats.records import Records

# Column names as `plain_name` spells them. The first that is there wins.
SEQUENCES = (
    r"full_sseq|tseq|full_subject_\w*sequence",
    r"sseq|taln|subject_seq|aligned_part_of_subject_\w*",
)
TARGETS = (
    r"sseqid|saccver|sacc|target|subject(_seq)?_(id|acc_ver|acc)",
    r"stitle|theader|subject_title",
)
QUERIES = (r"qseqid|qaccver|qacc|query|query(_seq)?_(id|acc_ver|acc)",)
STARTS = (r"sstart|s_start|tstart|start_of_alignment_in_subject",)
ENDS = (r"send|s_end|tend|end_of_alignment_in_subject",)
# The columns that all three write unless told otherwise.
DEFAULT = "qseqid sseqid pident length mismatch gapopen qstart qend sstart send evalue bitscore"
FIELDS = re.compile(r"#\s*Fields:\s*(.*)")


def read_hits(rows: Rows, header: list[str]) -> list[Records]:
    def cells_of(patterns: tuple[str, ...]) -> list[str]:
        found = matching(header, patterns)[:1]
        return ["".join(cell for n in found for cell in cells[n : n + 1]) for _, cells in rows]

    rows = [row for row in rows if not row[1][0].startswith("#")]
    name = next(iter(matching(header, TARGETS) or matching(header, NAMES)), None)
    records = read_rows(rows, len(header), name, matching(header, SEQUENCES)[0])
    is_whole = matching(header, SEQUENCES[:1])
    starts, ends = (cells_of(() if is_whole else own) for own in (STARTS, ENDS))
    return by_query(records, cells_of(QUERIES), list(zip(starts, ends, strict=True)))


def by_query(records: Records, queries: list[str], spans: list[tuple[str, str]]) -> list[Records]:
    """A family for each query. `spans` are where each hit lies in its protein, if known."""
    families: dict[str, Records] = {}
    seen = set()
    for query, (start, end), header, row in zip(
        queries, spans, records.headers, records.rows, strict=True
    ):
        # Each hit is aligned to the query alone, so its gaps mean nothing beside the others.
        row = row.replace("-", "")
        is_known = re.fullmatch(r"\d{1,9}-\d{1,9}", span := f"{start}-{end}")
        if is_known and int(end) - int(start) + 1 == len(row) and header and " " not in header:
            header += f"/{span}"
        if (query, header, row) not in seen:  # a whole protein comes again with each of its hits
            seen.add((query, header, row))
            family = families.setdefault(query, Records(query=query))
            family.headers.append(header)
            family.rows.append(row)
    return list(families.values()) or [records]
