"""Tells formats apart by their content, and cuts lines into records."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from imlcs.errors import InputError, LimitError, counted, some_of, warn
from imlcs.families.family import first_word
from imlcs.families.residues import MAX_SEQUENCES, stray_character

STOCKHOLM = re.compile(r"#\s*STOCKHOLM\s+\d", re.IGNORECASE)
CLUSTAL = re.compile(
    r"CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign|T-COFFEE|.{0,80}multiple sequence alignment",
    re.IGNORECASE,
)
PIR = re.compile(r">(P1|F1|D1|DL|DC|RL|RC|N1|N3|XX);")
PIR_COMMENT = re.compile(r"[A-Z];")
RESIDUE_LINE = re.compile(r"[A-Za-z][A-Za-z*?.~-]{19,}$|[\d\s]*([A-Za-z]{10} ){2}[A-Za-z]{10}")
SERVER_ERROR = "Error encountered when"
MARKUP = re.compile(r"<(!doctype|\?xml|!--|html|head|body|title|h1|pre|div|p)\b", re.IGNORECASE)
OTHER_FORMATS = {
    r"[{\[]": "JSON, perhaps an error page",
    r"<": "an HTML or XML page",
    r"Error messages": "a server's error message",
    r"@": "FASTQ",
    r"LOCUS ": "a GenBank file",
    r"ID   ": "a UniProt or EMBL flat file",
    r"HMMER\d": "a profile HMM",
    r"HEADER |ATOM |data_": "a structure file",
    r"\d+\s+\d+$": "a PHYLIP alignment",
    r"PileUp|!![AN]A_MULTIPLE": "an MSF alignment",
}
REMEDY = "give FASTA, A2M, A3M, Stockholm, Clustal or PIR"


@dataclass
class Records:
    """One family as the file has it. Rows hold no stray character, and are otherwise untouched."""

    headers: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    aligned: bool = False  # by its format; FASTA does not say
    name: str = ""


def parse(lines: list[str], source: str) -> list[Records]:
    lines = [line.strip() for line in lines]
    filled = [line for line in lines[:1000] if line] or [line for line in lines if line]
    if not filled:
        raise InputError("it is empty")
    if MARKUP.match(filled[0]):
        raise InputError(f"it seems to be an HTML or XML page, perhaps an error page; {REMEDY}")
    if filled[0][0] == "@" and len(filled) > 2 and filled[2][0] == "+":
        raise InputError(f"it seems to be FASTQ; {REMEDY}")

    for start, line in enumerate(lines):
        if line.startswith(">"):
            return [parse_fasta(lines, start, source)]
        if STOCKHOLM.match(line):
            return list(parse_stockholm(lines, start))
    for start, line in enumerate(lines):
        if CLUSTAL.match(line):
            return [parse_clustal(lines, start)]

    for pattern, kind in OTHER_FORMATS.items():
        if re.match(pattern, filled[0]):
            raise InputError(f"it seems to be {kind}; {REMEDY}")
    if stray_character(filled[0]):
        raise InputError(f"it has no '>' header line, and its format is unknown; {REMEDY}")
    raise InputError("it has residues but no header; put a line like '>name' above each sequence")


def parse_fasta(lines: list[str], start: int, source: str) -> Records:
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    for number, line in enumerate(lines[:start], 1):
        if RESIDUE_LINE.match(line):
            raise InputError(
                f"line {number} has residues but no header; put a line like '>name' above it, "
                "or a ';' before it if it is a title"
            )
        if line.isalpha() and line.isupper():
            warn(f"{source}: line {number}, {line!r}, has no header and is taken for a title")
    check_count(sum(line[:1] == ">" for line in lines))
    if PIR.match(lines[start]):
        pir_to_fasta(lines, start, source)

    # Biopython would read comments as residues, so it never sees them.
    comments = [n for n in range(start, len(lines)) if lines[n][:1] in (";", "#", "!")]
    if unusual := [n + 1 for n in comments if lines[n][0] != ";"]:
        warn(f"{source}: skipped as comments, for their '#' or '!': line {some_of(unusual)}")
    for n in comments:
        lines[n] = ""

    records = Records()
    for header, row in SimpleFastaParser(filter(None, lines[start:])):
        records.headers.append(header.strip())
        records.rows.append(row)
    residues = "".join(records.rows)
    if stray_character(residues) or SERVER_ERROR.replace(" ", "") in residues:
        names = (first_word(h) if h else str(n) for n, h in enumerate(records.headers, 1))
        name = ""
        for number, line in enumerate(lines[start:], start + 1):
            if line.startswith(">"):
                name = next(names)
            else:
                check_residues(line, name, number)
    return records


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


# Biopython's readers for the next two formats merge rows that share a name, miss truncation,
# or never return, so the rows are joined here.


def parse_stockholm(lines: list[str], start: int) -> Iterator[Records]:
    name = ""
    accessions: dict[str, str] = {}
    rows: list[tuple[int, str]] = []
    is_open = False
    for number, line in enumerate(lines[start:], start + 1):
        if STOCKHOLM.match(line):
            if is_open:
                break
            name, accessions, rows, is_open = "", {}, [], True
        elif line.startswith("#"):
            match line.split(maxsplit=3):
                case ["#=GF", "ID", *words]:
                    name = " ".join(words)
                case ["#=GS", row, "AC", accession]:
                    accessions[row] = accession
        elif line and not is_open:
            raise InputError(f"line {number} follows '//' but is not '# STOCKHOLM 1.0'")
        elif line == "//":
            records = join_blocks(rows)
            records.name = name
            records.headers = [f"{h} {accessions.get(h, '')}".strip() for h in records.headers]
            is_open = False
            yield records
        else:
            rows.append((number, line))
    if is_open:
        raise InputError(
            "it seems to be a truncated Stockholm file: an alignment has no closing '//'; "
            "copy or download it again"
        )


def parse_clustal(lines: list[str], start: int) -> Records:
    numbered = enumerate(lines[start + 1 :], start + 2)
    # The line of conservation marks ends a block, as a blank line does.
    return join_blocks((n, line if line.strip("*:. \t") else "") for n, line in numbered)


def join_blocks(lines: Iterable[tuple[int, str]]) -> Records:
    """Join 'name residues' lines. A name repeated within one block is another record."""
    pieces: dict[tuple[str, int], list[str]] = {}
    in_block: Counter[str] = Counter()
    for number, line in lines:
        if not line:
            in_block.clear()
        elif not line.startswith((";", "#")):
            name, *row = line.split(maxsplit=1)
            check_residues("".join(row), name, number)
            pieces.setdefault((name, in_block[name]), []).extend(row)
            in_block[name] += 1
            check_count(len(pieces))
    return Records([name for name, _ in pieces], list(map("".join, pieces.values())), aligned=True)


def check_residues(text: str, name: str, number: int) -> None:
    if SERVER_ERROR in text:
        raise InputError(f"line {number} is a server's error message; download the file again")
    if stray := stray_character(text):
        remedy = "start a new line before it" if stray == ">" else "remove it, or write X"
        raise InputError(f"record {name[:80]}, line {number}: {stray!r} is not a residue; {remedy}")


def check_count(count: int) -> None:
    if count > MAX_SEQUENCES:
        raise LimitError(f"it has over {MAX_SEQUENCES:,} sequences, the limit; take a sample")
