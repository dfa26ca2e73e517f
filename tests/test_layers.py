"""Data flows one way, and imports follow it."""

import ast
import pkgutil
import subprocess
import sys

import pytest
from samples import DATA, ROOT

import imlcs

LAYERS = [
    "engine",
    "families",
    "fetch",
    "structures",
    "windows",
    "scoring",
    "output",
    "homologues",
    "patterns",
    "mutations",
    "subfamilies",
    "store",
    "report",
    "analysis",
    "runner",
    "cli",
]


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_never_turn_back(layer):
    imported = {
        f"{node.module}.{name.name}".split(".")[1]
        for path in (ROOT / "imlcs" / layer).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "imlcs"
        for name in node.names
    }
    assert imported
    assert not imported & set(LAYERS[LAYERS.index(layer) + 1 :])


def test_no_module_hides_a_public_name():
    """Importing a module makes it an attribute of its package."""
    assert not {module.name for module in pkgutil.iter_modules(imlcs.__path__)} & set(imlcs.__all__)


def test_a_scan_loads_no_library_that_it_does_not_use():
    script = "import sys, imlcs.cli; imlcs.cli.main(sys.argv[1:]); print(*sys.modules)"
    arguments = ["scan", DATA / "globins45.fa", "-o", "/dev/null"]
    loaded = subprocess.check_output([sys.executable, "-c", script, *arguments], text=True).split()
    assert "numpy" in loaded
    assert not {"matplotlib", "snakemake", "requests", "pyhmmer", "tqdm", "gemmi"} & set(loaded)
