import warnings

import pytest

from imlcs import profile, to_jalview

SEQUENCES = ["MKVLAHRDLK", "MKILAHRDIK"]


def profile_named(name):
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = profile(dict(zip([name, "other"], SEQUENCES, strict=True)))
    return result, any("in its name" in str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    ("name", "positions", "warns"),
    [
        ("a/21-30", range(21, 31), False),
        ("a/101-174/21-30", range(121, 131), False),
        ("a/1001-2000/101-174/21-30", range(1121, 1131), False),
        ("a/1-25,41-80/21-30", [*range(21, 26), *range(41, 46)], False),
        ("XP_1.1:201-210", range(201, 211), False),
        ("XP_1.1:201-255/3-12", range(203, 213), False),
        ("sp|P12345|201-210", range(201, 211), False),
        ("a/101-120/21-30", range(21, 31), True),
        ("a/900-1/21-30", range(21, 31), True),
        ("a/21-35", range(1, 11), True),
        ("a/30-21", range(1, 11), True),
        ("a/0-9", range(1, 11), True),
        ("XP_1.1:200-210", range(1, 11), True),
        ("NC_1.1:201-233", range(1, 11), False),
        ("NC_1.1:c233-201", range(1, 11), False),
    ],
)
def test_a_range_counts_only_where_it_agrees_with_the_length(name, positions, warns):
    result, warned = profile_named(name)
    assert (result.protein_positions.tolist(), warned) == (list(positions), warns)


@pytest.mark.parametrize("wanted", ["XP_1", "XP_1.1", "XP_1.1:201-255"])
def test_the_reference_is_found_without_its_ranges(wanted):
    named = dict(zip(["other", "XP_1.1:201-255/3-12"], SEQUENCES, strict=True))
    assert profile(named, reference=wanted).residues == SEQUENCES[1]


# As Jalview 2.11 names and numbers these sequences.
@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("a/21-30", "a\t21"),
        ("a/190-101", "a/190-101\t1"),
        ("a/0-9", "a/0-9\t1"),
        ("a/101-174/21-30", "a/101-174\t21"),
        ("a:21-30", "a:21-30\t1"),
        ("<html>a\x1b", "_html_a_\t1"),
    ],
)
def test_jalviews_graphs_are_tied_to_the_name_that_it_gives(name, meant):
    assert to_jalview(profile_named(name)[0]).splitlines()[2] == f"SEQUENCE_REF\t{meant}"
