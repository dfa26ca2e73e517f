"""FASTA, and the formats that are written as it is: A2M, A3M and PIR."""

import re
from itertools import pairwise

from imlcs.errors import InputError, counted, some_of, warn
from imlcs.families.family import first_word
from imlcs.families.formats.records import Records, check_count, check_residues, refuse_text
from imlcs.families.residues import is_plain
from imlcs.families.text import NEXT_QUERY

PIR = re.compile(r">(P1|F1|D1|DL|DC|RL|RC|N1|N3|XX);")
PIR_COMMENT = re.compile(r"[A-Z];")
RESIDUE_LINE = re.compile(r"[A-Za-z][A-Za-z*?.~-]{19,}$|[\d\s]*([A-Za-z]{10} ){2}[A-Za-z]{10}")
FAILED_DOWNLOAD = re.compile(r"Error messages$|Error encountered when|curl: \(|\d{3} Not Found$")
WORD = re.compile(r"[A-Z]?[a-z]+")

# HH-suite's rows of secondary structure and accessibility, and the consensus that it puts first.
ANNOTATION = re.compile(r"(ss|sa|aa)_(dssp|pred|conf)$")
PERHAPS_ANNOTATION = re.compile(r"(ss|sa|aa)_|.*_consensus$")


def parse_queries(lines: list[str], start: int, source: str) -> list[Records]:
    """MMseqs2 ends each query's alignment with a NUL. One query may have several."""
    cuts = [n for n in range(start, len(lines)) if lines[n] == NEXT_QUERY]
    queries: dict[tuple[str, str], Records] = {}
    for first, end in pairwise([-1, *cuts, len(lines)]):
        header = next((n for n in range(first + 1, end) if lines[n].startswith(">")), None)
        if header is None:
            continue
        found = parse_fasta(lines, first + 1, header, end, source)
        if len(found.rows) == 0:
            return [found]
        known = queries.setdefault((found.headers[0], found.rows[0]), found)
        if known is not found:
            known.headers += found.headers[1:]
            known.rows += found.rows[1:]
    return list(queries.values())


def parse_fasta(lines: list[str], top: int, start: int, end: int, source: str) -> Records:
    """The first header is at `start`, and what stands from `top` to there is a title."""
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    for number, line in enumerate(lines[top:start], top + 1):
        if FAILED_DOWNLOAD.match(line):
            refuse_text(line, number)
        if RESIDUE_LINE.match(line):
            raise InputError(
                f"line {number} has residues but no header; put a line like '>name' above it, "
                "or a ';' before it if it is a title"
            )
        if line.isalpha() and line.isupper():
            warn(f"{source}: line {number}, {line!r}, has no header and is taken for a title")
    check_count(sum(line[:1] == ">" for line in lines[start:end]))
    if PIR.match(lines[start]):
        pir_to_fasta(lines, start, source)

    # Biopython would read comments as residues, so it never sees them.
    marked = [n for n in range(start, end) if lines[n][:1] in (";", "#", "!")]
    comments = [n for n in marked if not starts_with_a_frameshift(lines, n)]
    if unusual := [n + 1 for n in comments if lines[n][0] != ";"]:
        warn(f"{source}: skipped as comments, for their '#' or '!': line {some_of(unusual)}")
    for n in comments:
        lines[n] = ""

    records = Records()
    for header, row in SimpleFastaParser(filter(None, lines[start:end])):
        records.headers.append(header.strip())
        records.rows.append(row)
    if not is_plain("".join(records.rows)):
        check_lines(lines[:end], start, records)
    drop_annotations(records, source)
    return records


def starts_with_a_frameshift(lines: list[str], n: int) -> bool:
    """MACSE writes one as '!'. A comment has a space after that, or is in another case."""
    if not re.fullmatch(r"!([A-Za-z!*?.~-][A-Za-z!*?.~\s\d-]*)?", lines[n]):
        return False
    beside = [line for line in lines[n - 1 : n + 2 : 2] if line[:1] not in ">;#!"]
    in_capitals = lines[n] == lines[n].upper()
    return in_capitals or (" " not in lines[n] and all(b != b.upper() for b in beside))


def check_lines(lines: list[str], start: int, records: Records) -> None:
    names = (first_word(h) if h else str(n) for n, h in enumerate(records.headers, 1))
    sample = "".join(records.rows[:100]).encode(errors="replace")
    in_capitals = 2 * len(sample.translate(None, bytes(range(97, 123)))) > len(sample)
    name = ""
    for number, line in enumerate(lines[start:], start + 1):
        if line.startswith(">"):
            name = next(names)
        elif line:
            if " " in line and is_prose(line.split(), in_capitals):
                refuse_text(line, number)
            check_residues(line, name, number)


def is_prose(words: list[str], among_capitals: bool) -> bool:
    """Residues that are set apart by spaces come in blocks of one size."""
    words = [word.rstrip(".,:!?") for word in words if not word.isdigit()]
    if len(words) < 2 or not all(map(WORD.fullmatch, words[-2:])):
        return False
    in_blocks = len(set(map(len, words[:-1]))) == 1 and len(words[0]) % 10 == 0
    return not in_blocks and max(map(len, words)) < 20 and (among_capitals or words[0].istitle())


def drop_annotations(records: Records, source: str) -> None:
    if not any(
        map(PERHAPS_ANNOTATION.match, names := [h and first_word(h) for h in records.headers[:10]])
    ):
        return
    dropped = {n for n, name in enumerate(names) if ANNOTATION.match(name)}
    # Real sequences have such names too, so the others count only at the top of an A3M file.
    if dropped or ".a3m" in source.lower() or any("x" in row for row in records.rows[:2]):
        leading = next((n for n, name in enumerate(names) if not PERHAPS_ANNOTATION.match(name)), 0)
        dropped.update(range(leading))
    if dropped:
        warn(
            f"{source}: left out HH-suite's annotation, which is no sequence: "
            f"{some_of([names[n] for n in sorted(dropped)])}"
        )
    for n in sorted(dropped, reverse=True):
        del records.headers[n], records.rows[n]


def pir_to_fasta(lines: list[str], start: int, source: str) -> None:
    """Blank the description lines in place, so that line numbers hold."""
    for n in range(start, len(lines)):
        if PIR_COMMENT.match(lines[n]):
            lines[n] = ""
    headers = [n for n in range(start, len(lines)) if lines[n].startswith(">")]
    undescribed = 0
    for header, end in zip(headers, [*headers[1:], len(lines)], strict=True):
        if not PIR.match(lines[header]):
            continue
        lines[header] = ">" + lines[header][4:]
        body = [line for line in lines[header + 1 : end] if line]
        if not body or not lines[header + 1]:
            continue
        # Some writers leave out the description, and most of those the final '*' too.
        in_capitals = re.fullmatch(r"[A-Z*?.~-]+", body[0])
        if in_capitals and (len(body) == 1 or len(body[0]) >= 40 or body[-1][-1] != "*"):
            undescribed += 1
        else:
            lines[header + 1] = ""
    if undescribed:
        warn(
            f"{source}: in {counted(undescribed, 'PIR record')} the line for the description "
            "holds residues, and was read as such"
        )
