"""The examples in the manual, in `--help` and in docstrings all run.

Blocks marked sh, python or r run in order, in a new project. A text block right after one is its
output. Blocks marked bash need a clone, a cluster or a peer, and do not run here.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib import import_module

import pytest
from samples import IMLCS, ROOT

from imlcs.cli.commands import COMMANDS

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(sh|python|r)\n(.*?)^```\n(?:```text\n(.*?)^```\n)?", re.M | re.S)
# The stand-in has no real families, and none is made up for it.
STAND_INS = {"2HHB": "9zz9", "P69905": "P90001"}
STAND_INS |= {"AP_endonuc_2": "Toy_fold", "PF01261": "PF90001", "A0AMF1 A0B937 A0AF79": "P90001"}


def start_project(cli):
    cli("init", ".")
    with open("config/config.yaml", "w") as config:  # for speed
        config.write("windows: [10]\nshuffles: 3\n")


def shell(script):
    for real, toy in STAND_INS.items():
        script = script.replace(real, toy)
    path = os.pathsep.join([os.path.dirname(IMLCS), os.environ["PATH"]])
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script + "\npwd"],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, script + done.stderr
    *output, folder = done.stdout.splitlines()
    os.chdir(folder)
    return "\n".join(output)


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name == "workflow.md"))
        for page in PAGES
        if BLOCK.search(page.read_text())
    ],
)
def test_a_page(page, cli, server):
    start_project(cli)
    for language, code, expected in BLOCK.findall(page.read_text()):
        if language == "sh":
            output = shell(code)
        elif language == "python":
            output = subprocess.check_output([sys.executable, "-c", code], text=True)
        elif shutil.which("Rscript"):
            output = subprocess.check_output(["Rscript", "-"], input=code, text=True)
        else:
            assert not os.environ.get("CI"), "CI must have R"
            continue
        assert not expected or output.split() == expected.split()


def test_every_command_has_an_example_that_runs(cli, server):
    start_project(cli)
    with open("config/families.tsv", "w") as sheet:
        sheet.write("family\tsource\nfn3\tdata/fn3.sto\n")
    for command in [[], *([name] for name in COMMANDS)]:
        example = re.search(r"Example:\n(.+?)\n\n", cli(*command, "--help").out, re.S)[1]
        assert " ".join(["imlcs", *command]) in example
        for line in example.strip().splitlines():
            if "|" in line or command in (["run"], ["fetch"]):
                shell(line)
            else:  # which spares a start-up
                cli(*shlex.split(line)[1:])


@pytest.mark.parametrize(
    "name",
    [
        ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for path in sorted(ROOT.glob("imlcs/**/*.py"))
        if ">>> " in path.read_text()
    ],
)
def test_a_modules_docstrings(name):
    failed, tried = doctest.testmod(import_module(name))
    assert (tried > 0, failed) == (True, 0)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text())
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]
