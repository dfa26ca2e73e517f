import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from imlcs import ImlcsError
from imlcs.store.checksums import input_checksum, lasting_checksum
from imlcs.store.folder import Folder, refuse_overlap
from imlcs.store.lock import locked
from imlcs.store.names import FolderNames

NAMES = st.sets(st.sampled_from(["a.tsv", "b.tsv", "sub/c.txt"]), min_size=1)
ACTS = st.sampled_from(["write", "remove", "edit", "link", "folder", "protect", "spoil the record"])


def contents(folder):
    return {path.read_text() for path in folder.rglob("*") if path.is_file()}


@given(st.lists(st.tuples(ACTS, NAMES), max_size=12))
def test_whatever_happens_all_that_the_user_wrote_stays(acts):
    with tempfile.TemporaryDirectory() as scratch:
        root, theirs = Path(scratch, "out"), set()
        (root / "sub").mkdir(parents=True)
        for n, (act, names) in enumerate(acts):
            path, folder = root / min(names), Folder.of_report(root)
            if act == "write":
                folder.write(dict.fromkeys(sorted(names), f"imlcs {n}"))
                folder.record()
                assert {(root / name).read_text() for name in names} == {f"imlcs {n}"}
            elif act == "remove":
                folder.remove(names)
                folder.record()
            elif act == "protect" and path.is_file():
                path.chmod(0o444)
                theirs.add(path.read_text())
            elif act != "protect":
                if act == "spoil the record":
                    path = root / ".report.json"
                if os.path.lexists(path) and not folder.owns(str(path.relative_to(root))):
                    continue
                path.unlink(missing_ok=True)
                if act == "link":
                    path.symlink_to(path := Path(scratch, str(n)))
                elif act == "folder":
                    path.mkdir()
                    path /= "inner"
                path.write_text(f"user {n}")
                theirs.add(f"user {n}")
            assert theirs <= contents(Path(scratch))
        if {act for act, _ in acts} <= {"write", "remove"}:
            assert not list(root.rglob("*.kept-*"))


@pytest.mark.parametrize(
    "given",
    ["out/a.tsv", "out/../out/a.tsv", "link", "other/a.tsv", "out/b.tsv/inner", "out/c.tsv"],
)
def test_an_input_is_known_among_the_outputs_under_any_name(given, cli):
    Path("out/b.tsv").mkdir(parents=True)
    for name in "out/a.tsv", "out/b.tsv/inner", "out/mine.fa", "elsewhere":
        Path(name).touch()
    for link, target in {"link": "out/a.tsv", "other": "out", "out/c.tsv": "../elsewhere"}.items():
        os.symlink(target, link)
    outputs = {Path("out"): ["a.tsv", "b.tsv", "c.tsv"]}
    refuse_overlap(["out/mine.fa", "elsewhere", "gone", None], outputs)
    with pytest.raises(ImlcsError, match="would be lost"):
        refuse_overlap([given], outputs)


def test_only_a_shared_lock_lets_another_in_and_none_is_left(tmp_path):
    for first, second in (False, False), (False, True), (True, False):
        refusal = pytest.raises(ImlcsError, match="another run")
        with locked(tmp_path, first), refusal, locked(tmp_path, second):
            pass
    with locked(tmp_path, True):
        with locked(tmp_path, True):
            pass
        with pytest.raises(ImlcsError), locked(tmp_path):
            pass
    assert not os.listdir(tmp_path)


@given(st.lists(st.text("aA_ #.किा", min_size=1, max_size=3), unique_by=str.casefold))
def test_distinct_names_have_distinct_folders(names):
    folders = FolderNames()
    assert len({folders.take(name, "").casefold() for name in names}) == len(names)


@pytest.mark.parametrize(
    "how", [input_checksum, lambda path: lasting_checksum(path, Path("notes"))]
)
def test_an_edit_to_the_same_size_and_date_changes_a_checksum(how, cli):
    seen = set()
    for letter in b"ABA":
        Path("large").write_bytes(b"A" * 5_000_001 + bytes([letter]) + b"A" * 5_000_000)
        os.utime("large", (1, 1))
        seen |= {how("large"), how("large")}
    assert len(seen) == 2
