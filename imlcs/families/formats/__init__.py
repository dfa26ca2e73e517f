"""Tells formats apart by their content, and cuts lines into records."""

import re

from imlcs.errors import InputError
from imlcs.families.formats import blocks, fasta, flat, instances, mega, nexus, phylip, table
from imlcs.families.formats.records import Records
from imlcs.families.residues import stray_character

MARKUP = re.compile(r"<(!doctype|\?xml|!--|html|head|body|title|h1|pre|div|p)\b", re.IGNORECASE)
OTHER_FORMATS = {
    r"[{\[]": "JSON, perhaps an error page",
    r"<": "an HTML or XML page",
    r"Error messages": "a server's error message",
    r"@": "FASTQ",
    r"HMMER\d": "a profile HMM",
    r"HEADER |ATOM |data_": "a structure file, which imlcs search or analyze --database takes",
    r"PileUp|!![AN]A_MULTIPLE": "a truncated MSF alignment",
}
REMEDY = "give FASTA, a common alignment format, or a table with a column named 'sequence'"


def parse(raw: list[str], source: str) -> list[Records]:
    lines = [line.strip() for line in raw]
    filled = [line for line in lines[:1000] if line] or [line for line in lines if line]
    if not filled:
        raise InputError("it is empty")
    if MARKUP.match(filled[0]):
        raise InputError(f"it seems to be an HTML or XML page, perhaps an error page; {REMEDY}")
    if filled[0][0] == "@" and len(filled) > 2 and filled[2][0] == "+":
        raise InputError(f"it seems to be FASTQ; {REMEDY}")

    # Whatever stands above the first line that marks a format is a title.
    for start, line in enumerate(lines):
        if line.startswith(">"):
            return fasta.parse_queries(lines, start, source)
        if blocks.STOCKHOLM.match(line):
            return list(blocks.parse_stockholm(lines, start))
        if start > 100:
            continue
        if blocks.MSF.match(line):
            return [blocks.parse_msf(lines, start)]
        if line.upper().startswith("#NEXUS"):
            return [nexus.parse_nexus(lines, start, source)]
        if mega.MEGA.match(line) and not any(line[:1] == ">" for line in filled[:20]):
            return [mega.parse_mega(lines, start)]
        if flat.FLAT_FILE.match(line):
            return [flat.parse_flat_file(raw, start)]
        if phylip.HEADER.match(line) and not any(line[:1] == ">" for line in filled[:5]):
            if instance := instances.parse_instance(lines, start):
                return [instance]
            return list(phylip.parse_phylip(raw, start))
        if families := table.parse_table(raw, start):
            return families
    for start, line in enumerate(lines):
        if blocks.CLUSTAL.match(line):
            return [blocks.parse_clustal(lines, start)]
    if families := table.parse_bare_table(raw):
        return families

    for pattern, kind in OTHER_FORMATS.items():
        if re.match(pattern, filled[0]):
            raise InputError(f"it seems to be {kind}; {REMEDY}")
    if table.is_table(raw):
        raise InputError(
            "it seems to be a table, but no column holds sequences; it needs one, best named "
            "'sequence'. Ask BLAST or DIAMOND for the field sseq, and MMseqs2 for tseq"
        )
    if stray_character(filled[0]):
        raise InputError(f"it has no '>' header line, and its format is unknown; {REMEDY}")
    raise InputError("it has residues but no header; put a line like '>name' above each sequence")
