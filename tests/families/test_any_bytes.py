"""No bytes make a reader crash or hang, and too many are refused before they fill the memory."""

import bz2
import gzip
import io
import lzma
import tracemalloc
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from imlcs import ImlcsError, lcs, profile, read_families, scan
from imlcs.analysis.config import check_config_file
from imlcs.analysis.sheet import read_sheet
from imlcs.engine import replay
from imlcs.errors import LimitError
from imlcs.families import residues, text
from imlcs.output.tracks import read_tracks

SAMPLES = [
    b">a x\nMKVL-A\n>b\nMKiILA*\n>c\nXXU..L\n",
    b">P1;a\ntitle\nMKVL*\n>P1;b\n\nMKIL*\n",
    b"# STOCKHOLM 1.0\n#=GF ID x\n#=GS a AC P1.1\na MK\nb M.\n\na VL\nb IL\n//\n",
    b"CLUSTAL W\n\na MKVL 4\nb MK-L 3\n  ** *\n\na A\nb A\n",
    b" 2 4\na MK\nb M-\nVL\nIL\n",
    b"#mega\n!Format NSeqs=2;\n#a MK\n#b M.\n",
    b"qseqid\tsseqid\tsstart\tsend\tsseq\nq\ta\t1\t2\tMK\nq\tb\t1\t2\tML\n",
    b"#NEXUS\nbegin data;\ndimensions ntax=2 nchar=2;\nformat;\nmatrix\na MK\nb M-\n;\nend;\n",
    b" MSF: 2 ..\nName: a Len: 2\nName: b Len: 2\n//\na MK\nb M.\n",
    b"LOCUS       a 2 aa\nORIGIN\n        1 mk\n//\nLOCUS       b 2 aa\nORIGIN\n        1 ml\n//\n",
    b'id,sequence\n"a",MKVL\nb,MK-L\n',
    b">ss_pred\nCC\n>a\nMK\n>b\nM-\n\0>c\nMK\n>d\n..\n\0",
    b"K 2 2\nI 0 A\nI 1 A\nD 0\nX\n",
    b"family,source,members\nx,PF00001,full\ny,P12345 Q99999\n",
    b"windows: [10, 20]\nstep: 1\n",
    b"family\tposition\tresidue\tscore\tcoverage\nx\t1\tM\t0.5\t1\n",
    b"family\twindow\tstart\tend\twrapped\tmlcs_length\tscore\texact\nx\t1\t1\t2\t1\t1\t.5\ttrue\n",
]
SPLICES = st.sampled_from([bytes([c]) for c in b'\n\r\t >;#*-.,"/aA09\0\xff\x85\x1c']) | st.binary()


@st.composite
def damaged_files(draw):
    data = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 4))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(SPLICES) + data[at + draw(st.sampled_from([0, 1, 3, 99])) :]
    data = draw(st.sampled_from([bytes] * 5 + [gzip.compress, bz2.compress, lzma.compress]))(data)
    return data[: draw(st.sampled_from([None] * 5 + [-1, -9]))]


@settings(max_examples=800)
@given(damaged_files() | st.binary())
def test_a_file_gives_families_that_can_be_scored_or_a_clear_error(data):
    try:
        families = read_families(io.BytesIO(data))
    except ImlcsError:
        return
    for family in families:
        assert all(sequence.isalpha() and sequence.isupper() for sequence in family.sequences)
        assert len(family.ids) == len(family.sequences) > 1
        assert lcs(family).exact
        assert len(scan(family, 1, sync="aligned")) == len(profile(family))
        assert len(scan(family, 1, sync="nearest", quorum=0.5)) == len(
            profile(family, sync="nearest")
        )


@settings(max_examples=300)
@given(data=damaged_files() | st.binary())
def test_the_other_readers_raise_only_clear_errors(data, tmp_path):
    path = tmp_path / "file"
    path.write_bytes(data)
    for read in (
        read_sheet,
        check_config_file,
        lambda path: read_tracks([path], None),
        lambda path: list(
            replay.Replay("search", 1000, True).answers(text.lines_as_they_come(path))
        ),
    ):
        with suppress(ImlcsError):
            read(str(path))


def test_a_small_gzip_that_unpacks_to_gigabytes_is_refused_in_little_memory(tmp_path):
    path = tmp_path / "bomb.fa.gz"
    path.write_bytes(gzip.compress(b">a\n") + gzip.compress(b"A" * 2**24) * 256)
    tracemalloc.start()
    with pytest.raises(LimitError, match="512 MiB"):
        read_families(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**25


def test_a_huge_file_is_refused_by_its_size(tmp_path):
    with open(tmp_path / "huge.fa", "wb") as file:
        file.truncate(text.MAX_BYTES + 1)
    with pytest.raises(LimitError, match="512 MiB"):
        read_families(tmp_path / "huge.fa")


def test_too_many_sequences_or_residues(tmp_path):
    (tmp_path / "many.fa").write_text(">a\nM\n" * (residues.MAX_SEQUENCES + 1))
    with pytest.raises(LimitError, match="1,000,000 sequences"):
        read_families(tmp_path / "many.fa")
    with pytest.raises(LimitError, match="record 2 has 1,000,001 residues"):
        scan(["M", "M" * (residues.MAX_RESIDUES + 1)])


def test_memory_grows_linearly_to_100000_sequences(tmp_path):
    peaks = []
    for count in (10_000, 100_000):
        path = tmp_path / f"{count}.fa"
        path.write_text("".join(f">s{n:06}\n{'MKVLAHRDLK' * 6}\n" for n in range(count)))
        read_families(path)  # so that no import is counted
        tracemalloc.start()
        assert len(read_families(path)[0].sequences) == count
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 11 * peaks[0]
