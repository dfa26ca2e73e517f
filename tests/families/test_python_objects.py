import io
from pathlib import Path

import pandas as pd
import pytest
from Bio import Align, AlignIO, SeqIO
from Bio.Seq import Seq

from imlcs import read_families
from imlcs.families.objects import as_family

ROWS = {"human": "MKVLAHRD", "mouse": "MK-LAHRD"}
TEXT = "".join(f">{name}\n{row}\n" for name, row in ROWS.items())
TABLE = pd.DataFrame({"name": list(ROWS), "sequence": list(ROWS.values())})


@pytest.mark.parametrize(
    "given",
    [
        ROWS,
        {name: Seq(row) for name, row in ROWS.items()},
        pd.Series(ROWS),
        TABLE.set_index("name")["sequence"],
        SeqIO.to_dict(SeqIO.parse(io.StringIO(TEXT), "fasta")),
        AlignIO.read(io.StringIO(TEXT), "fasta"),
        Align.read(io.StringIO(TEXT), "fasta"),
    ],
    ids=lambda given: type(given).__name__,
)
def test_names_and_gaps_are_kept(given):
    assert [as_family(given)] == read_families(io.StringIO(TEXT))


@pytest.mark.parametrize("read", [AlignIO.read, Align.read])
def test_an_alignment_is_one_even_without_gaps(read):
    assert as_family(read(io.StringIO(">a\nMKV\n>b\nKVL\n"), "fasta")).alignment == ["MKV", "KVL"]


def test_a_plain_column_is_numbered_as_a_list_is():
    assert as_family(TABLE["sequence"]).ids == ["1", "2"]


@pytest.mark.parametrize(
    ("given", "advice"),
    [
        (TABLE, "one column"),
        (["a.fasta", "b.fasta"], "read_families"),
        (["data/a.fa", "data/b.fa"], "read_families"),
        ([Path("a"), Path("b")], "read_families"),
        (Path("a.fa"), "read_families"),
        (io.StringIO(TEXT), "read_families"),
        (read_families(io.StringIO(TEXT)), "one of the families"),
        (Seq("MKVL"), "not one"),
        (list(ROWS.items()), "dict"),
        (pd.Series(["MK", None, "ML"]), "missing values"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_rest_is_refused_with_advice(given, advice):
    with pytest.raises(TypeError, match=advice):
        as_family(given)
