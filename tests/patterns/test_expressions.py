import random
import re

import pytest
from samples import random_string, rows

from imlcs import ImlcsError, ImlcsWarning, match

PROTEINS = ">s1\nMANGSAKRGDLLPAKDEL\n>s2\nMNPSAARGDW\n"
SITES = [("s1", "8", "10", "RGD"), ("s1", "15", "18", "ER"), ("s2", "7", "9", "RGD")]


def random_expression(rng, depth=0):
    parts = []
    for _ in range(rng.randint(1, 3)):
        if (draw := rng.random()) < 0.08:
            parts.append(rng.choice("^$"))
            continue
        part = rng.choice(["W", "H", "C", ".", "[WH]", "[^C]"])
        if draw < 0.35 and depth < 2:
            choices = "|".join(random_expression(rng, depth + 1) for _ in range(rng.randint(1, 3)))
            part = f"({rng.choice(['', '', '?:', '?=', '?!'])}{choices})"
        repeats = ["", "", "", "?", "*", "+", "{2}", "{0,2}", "{1,3}", "{2,}", "*?", "{1,2}?"]
        parts.append(part + rng.choice(repeats) * (part[:3] not in ("(?=", "(?!")))
    return "".join(parts)


def by_backtracking(expression, sequence):
    found, compiled = [], re.compile(expression)
    for start in range(len(sequence)):
        end = own.end() if (own := compiled.match(sequence, start)) else 0
        if end > max(start, found[-1][1] if found else 0):
            found.append((start + 1, end))
    return found


def test_sites_are_those_of_pythons_re(cpu_path):
    total = 0
    for seed in range(300):
        rng = random.Random(seed)
        expression = random_expression(rng) + rng.choice(["W", "[^C]?"])
        sequences = [random_string(rng, rng.randint(1, 9), "WWHHCCX") for _ in range(5)]
        expected = [
            (str(n), *site)
            for n, own in enumerate(sequences, 1)
            for site in by_backtracking(expression, own)
        ]
        assert [site[2:5] for site in match(sequences, regex=expression)] == expected, expression
        total += len(expected)
    assert total > 1000


@pytest.mark.parametrize("expression", ["(W+)+C", "(W|WW)*C", "(W*)*C", "(W?){30}W*C", "W.*C"])
def test_an_expression_that_would_backtrack_for_ever(expression):
    assert match(["W" * 100_000], regex=expression) == []
    assert [site.end for site in match(["W" * 100_000 + "C"], regex=expression)] == [100_001]


@pytest.mark.parametrize(
    ("expression", "fault"),
    [
        ("", "no residue"),
        ("[KR", "unterminated"),
        (r"(K)\1", "back references"),
        ("(?<!P)K", "look-behind"),
        ("K*+", "cannot be used"),
        ("N-{P}-[ST]", "use --pattern"),
        ("K.{99999}", "too long"),
    ],
)
def test_a_bad_expression_is_explained(expression, fault):
    with pytest.raises(ImlcsError, match=fault):
        match(["MKV"], regex=[expression])


def test_a_final_dot_is_a_residue_only_in_an_expression():
    sequences = {"inner": "MASTKRAGHEL", "at_end": "MASTGHELKR"}
    assert [site[2:] for site in match(sequences, regex="kr.")] == [("inner", 5, 7, "KRA")]
    with pytest.warns(ImlcsWarning, match="full stop"):
        assert [site.match for site in match(sequences, "KR.")] == ["KR", "KR"]
    with pytest.warns(ImlcsWarning, match="write . for any"):
        match(sequences, regex="KxA")


def test_scanprosites_rarer_rules():
    def found(pattern):
        return "".join(site.match for site in match(["WDNBEQZW"], pattern))

    assert [found(p) for p in ("B", "Z", "D", "[QW]", "{B}", "{D}")] == [
        *("DNB", "EQZ", "DB", "WQZW", "WEQZW", "WNBEQZW")
    ]
    assert [site.match for site in match(["MKW", "MCW", "", "W"], "<{C}*>")] == ["MKW", "W"]


def test_the_alphabet_is_stated_or_its_guess_is_told():
    with pytest.warns(ImlcsWarning, match="U and T match each other"):
        assert len(match(["GCUGAGCTG"], "C-U")) == 2
    for asked in {"pattern": "C-U"}, {"regex": "CU"}:
        assert [site.match for site in match(["GCUGAGCTG"], alphabet="protein", **asked)] == ["CU"]
        assert len(match(["GCUGAGCTG"], alphabet="dna", **asked)) == 2


LIBRARIES = {
    "ELM": '#Type: tsv\n"Accession"\t"ELMIdentifier"\t"Description"\t"Regex"\n'
    '"E1"\t"RGD"\t"a, b"\t"RGD"\n"E2"\t"ER"\t"its "end" only"\t"([KH]DEL|W{2,3})$"\n',
    "PROSITE": "CC   Notes\n//\nID   RGD; PATTERN.\nAC   PS1;\nPA   R-G-D.\n//\n"
    "ID   SOME; MATRIX.\nMA   /M: SY='R';\n//\nID   ER; PATTERN.\nPA   [KH]-D-\nPA   E-L>.\n//\n",
    "a title and semicolons": "My patterns\n;\nName;Pattern\nRGD;R-G-D\n;\nER;[KH]-D-x(0,1)-L>\n",
    "R": '"name" "pattern" "regex"\n"1" "RGD" "R-G-D" NA\n"2" "ER" NA "KDEL$"\n',
    "pandas": ',name,pattern\n0,RGD,R-G-D\n1,ER,"K-x(1,2)-L>"\n',
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("kind", LIBRARIES)
def test_each_site_of_a_library_has_its_motifs_name(kind, encoding, cli, tmp_path):
    (tmp_path / "p.fa").write_text(PROTEINS)
    (tmp_path / "library").write_text(LIBRARIES[kind], encoding)
    table = rows(cli("match", "p.fa", "--motifs", "library").out)
    assert [(r["sequence"], r["start"], r["end"], r["motif"]) for r in table] == SITES
    *_, residues = first = match("p.fa", motifs="library")[0]
    assert (len(first), residues, first.motif) == (6, "RGD", "RGD")


def test_a_librarys_first_heading_may_start_as_a_comment_does(tmp_path):
    library = tmp_path / "library"
    library.write_text(
        '"#Instances"\t"Name"\t"Notes"\t"Regex"\n"4"\t"N"\t"a short pattern"\t"R.D"\n'
    )
    assert [(site.match, site.motif) for site in match(["ARGDA"], motifs=library)] == [("RGD", "N")]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("MEME version 4\n\nALPHABET= ACDEFGHIKLMNPQRSTVWY\n", "MEME file"),
        (LIBRARIES["PROSITE"][:-12], "truncated"),
        ("name,pattern\nzinc,C-x(2,4)-C\n", "line 2: '4)-C' is in no column"),
        ("pattern\nRGD\nC.{2}C\n", "motif 2, on line 3"),
    ],
)
def test_a_bad_library_is_explained(text, fault, cli, tmp_path):
    (tmp_path / "p.fa").write_text(PROTEINS)
    (tmp_path / "library").write_text(text)
    assert fault in cli("match", "p.fa", "--motifs", "library", status=1).err
