import re

import pytest
import yaml
from samples import ROOT

from imlcs import ImlcsError
from imlcs.analysis.config import check_config_file
from imlcs.analysis.row import Row
from imlcs.analysis.schema import load_schema
from imlcs.analysis.settings import SOURCES, settings_of
from imlcs.runner.resources import Shape, estimate


def test_the_shipped_config_spells_out_the_defaults():
    """But for the alphabet, since stating that ends the warning for DNA."""
    defaults = settings_of({})
    shipped = yaml.safe_load((ROOT / "config/config.yaml").read_text())
    assert shipped == defaults.as_config() | defaults.as_config(*SOURCES, "families_per_job")
    assert set(load_schema("config")["properties"]) - set(shipped) == {"alphabet"}


def test_every_key_and_column_is_documented():
    documented = re.findall(r"^\| `(\w+)` \|", (ROOT / "config/README.md").read_text(), re.M)
    known = [key for name in ("config", "families") for key in load_schema(name)["properties"]]
    assert sorted(documented) == sorted(known)


@pytest.mark.parametrize("windows", [30, "30", ["30"], [30.0]])
def test_one_window_however_it_is_written(windows):
    assert settings_of({"windows": windows}).windows == (30,)


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"window": [10]}, "no key 'window'; did you mean 'windows'"),
        ({"windows": [0]}, "windows must be a list of different whole numbers"),
        ({"wrap": "maybe", "step": 0}, r"(?s)step must be.*wrap must be"),
        ({"syncs": ["near"]}, "syncs must be from lockstep, aligned, nearest"),
        ({"quorum": 80}, "quorum must be"),
        ({"groups": "dayhof"}, "groups must be"),
    ],
)
def test_faults_are_named(config, message):
    with pytest.raises(ImlcsError, match=message):
        settings_of(config)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"step: 1\nstep: 2\n", "'step' is set 2 times"),
        (b"step: 1\n\twindows: 2\n", "line 2"),
        (b"# nothing\n", "at least one line"),
    ],
)
def test_faults_in_the_file_are_named(content, message, tmp_path):
    (tmp_path / "config.yaml").write_bytes(content)
    with pytest.raises(ImlcsError, match=message):
        check_config_file(str(tmp_path / "config.yaml"))


def test_a_larger_input_asks_for_more(tmp_path):
    needs = []
    for size in (10**4, 10**8):
        with open(path := str(tmp_path / "family.fa"), "wb") as file:
            file.truncate(size)
        needs.append(estimate(Row(path=path), path))
    small, large = needs
    assert (small.small, large.small) == (True, False)
    assert all(a < b for a, b in zip(small[1:], large[1:], strict=True))


def test_two_long_sequences_ask_for_the_memory_that_aligning_them_takes(tmp_path):
    (path := tmp_path / "two.fa").touch()
    needs = estimate(Row(), str(path), 100, Shape(2, 6300, 6300, True))
    assert needs.mem_mb > 24 * 6300**2 / 1e6 + 300
    assert not needs.small
    assert estimate(Row(), str(path), 100, Shape(2, 6300, 6300, False)).small
