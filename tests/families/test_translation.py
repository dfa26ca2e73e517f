import io
import random
import warnings
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Data.CodonTable import standard_dna_table
from Bio.Seq import Seq, reverse_complement
from Bio.SeqFeature import Location, SeqFeature
from Bio.SeqRecord import SeqRecord
from samples import fasta, random_string

from imlcs import ImlcsError, ImlcsWarning, read_families

CODONS = {letter: codon for codon, letter in standard_dna_table.forward_table.items()}
PROTEIN = "M" + random_string(random.Random(0), 59)
GENE = "".join(map(CODONS.get, PROTEIN))


def translated(text, **options):
    (family,) = read_families(io.StringIO(text), translate=True, **options)
    return family


def flat_file(*records, kind="genbank"):
    """Each record is its bases, then the location and the qualifiers of each CDS."""
    made = []
    for n, (bases, *features) in enumerate(records):
        made.append(SeqRecord(Seq(bases), f"s{n}", annotations={"molecule_type": "DNA"}))
        made[-1].features = [
            SeqFeature(Location.fromstring(place), "CDS", qualifiers=said)
            for place, said in features
        ]
    SeqIO.write(made, text := io.StringIO(), kind)
    return text.getvalue()


@pytest.mark.parametrize("kind", ["genbank", "embl"])
@pytest.mark.parametrize(
    ("record", "meant"),
    [
        (("CCTAAATGAAATGGTAACC", ("6..17", {})), "MKW"),
        ((reverse_complement("CATGAGGGGGAATGGTAAC"), ("complement(join(2..9,15..18))", {})), "MKW"),
        (("CGTGAAATGG", ("<1..>10", {"codon_start": 2})), "VKW"),
        (("GTGAAATGG", ("<1..9", {})), "VKW"),
        (("GTGAAATGG", ("1..>9", {})), "MKW"),
        (("ATTATATGAAGA", ("1..12", {"transl_table": 2})), "MMW"),
        (("ATGAAATGG", ("1..9", {"translation": "MRW"})), "MKW"),
        (("ATGTGATGG", ("1..9", {"translation": "MUW", "transl_except": "(pos:4..6)"})), "MUW"),
        (("ATGAAATGG", ("1..6", {"pseudo": None}), ("1..9", {})), "MKW"),
    ],
)
def test_an_annotated_cds_is_translated_by_its_own_code_and_frame(record, meant, kind):
    with warnings.catch_warnings(action="error", category=ImlcsWarning):
        assert translated(flat_file(record, record, kind=kind)).sequences == [meant] * 2


def test_a_record_needs_one_cds():
    one = "ATGAAATGG", ("1..9", {"gene": "gag"})
    with pytest.raises(ImlcsError, match=r"record s1 has 2 coding sequences \(gag, pol\)"):
        translated(flat_file(one, (*one, ("4..9", {"gene": "pol"}))))
    with pytest.warns(ImlcsWarning, match="for lack of a CDS: s1"):
        assert translated(flat_file(one, ("AAATGG",))).sequences == ["MKW", "KW"]


def test_ncbis_headers_state_the_frame_and_the_code():
    text = ">a [frame=2] [partial=5']\nCGTGAAATGGTAA\n>b [transl_table=4]\nATGTGAAAATAA\n"
    assert translated(text).sequences == ["VKW", "MWK"]


def test_another_genetic_code(cli):
    Path("in.fa").write_text(fasta(["ATGTGAATAAAAAGA"] * 2))
    assert "not with --genetic-code 2 (Vert" in cli("parse", "in.fa", "--translate").err
    assert cli("parse", "in.fa", "--translate", "--genetic-code", 2) == (fasta(["MWMK"] * 2), "")
    assert read_families("in.fa", genetic_code=5)[0].sequences[0] == "MWMKS"
    assert "no genetic code 7" in cli("scan", "in.fa", "--genetic-code", 7, status=2).err


def test_only_a_whole_gene_starts_with_m_whatever_its_first_codon():
    whole = [start + GENE[3:] + "TAA" for start in ("ATG", "GTG", "TTG", "ATT")]
    cut = ["GTG" + GENE[3:], "GTG" + GENE[90:] + "TAA"]
    assert [s[0] for s in translated(fasta(whole + cut)).sequences] == list("MMMIVV")
    assert translated(fasta(whole), genetic_code=11).sequences == [PROTEIN] * 4


def test_an_aligned_row_may_start_and_end_within_a_codon():
    rng = random.Random(0)
    for _ in range(30):
        spans = [(rng.randrange(40), rng.randrange(140, 181)) for _ in range(5)]
        rows = [("-" * a + GENE[a:b]).ljust(180, "-") for a, b in spans]
        meant = [
            "".join(
                {0: letter, 3: "-"}.get(row[3 * n : 3 * n + 3].count("-"), "X")
                for n, letter in enumerate(PROTEIN)
            )
            for row in rows
        ]
        assert translated(fasta(rows), aligned=True).alignment == meant


@pytest.mark.parametrize("at", range(30, 156, 7))
@pytest.mark.parametrize("others", [1, 3])
def test_a_lost_or_an_extra_base_costs_one_codon(at, others):
    broken = PROTEIN[: at // 3] + "X" + PROTEIN[at // 3 + 1 :]
    with pytest.warns(ImlcsWarning, match=r"a gap shifts the frame in 1 record \(s1\)"):
        family = translated(fasta([GENE[:at] + "-" + GENE[at + 1 :], *[GENE] * others]))
    assert family.alignment == [broken, *[PROTEIN] * others]

    rows = [GENE[:at] + "C" + GENE[at:], *[GENE[:at] + "-" + GENE[at:]] * others]
    first, *rest = translated(fasta(rows)).sequences
    assert rest == [PROTEIN] * others
    assert first in (broken, PROTEIN[: at // 3] + "X" + PROTEIN[at // 3 :])


def test_a_gap_of_three_that_an_aligner_has_split_shifts_nothing():
    short = GENE[:30] + GENE[33:]
    rows = [
        GENE,
        GENE,
        short[:29] + "-" + short[29:34] + "--" + short[34:],
        "--" + short[:5] + "-" + short[5:],
    ]
    with warnings.catch_warnings(action="error"):
        assert translated(fasta(rows)).sequences[2:] == [PROTEIN[:10] + PROTEIN[11:]] * 2
