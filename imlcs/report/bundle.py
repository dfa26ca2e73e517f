"""Joins the page's modules into one script, so that installing imlcs needs no Node.

They keep to two forms: `import { a, b } from "./name.js";`, and `export` before a declaration.
"""

import re
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

SCRIPTS = Path(__file__).with_name("scripts")
IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./(\w+)\.js";$', re.MULTILINE)
EXPORT = re.compile(r"^export ((?:async function|function|const|class) (\w+))", re.MULTILINE)
TYPES = re.compile(r"^ */\*\*(?s:.*?)\*/\n", re.MULTILINE)


@cache
def script() -> str:
    """Each module is a function, which runs after those that it imports."""
    sources = {path.stem: path.read_text("utf-8") for path in sorted(SCRIPTS.glob("*.js"))}
    needs = {name: [own for _, own in IMPORT.findall(text)] for name, text in sources.items()}
    parts = ['"use strict";', "const modules = {};"]
    for name in TopologicalSorter(needs).static_order():
        exported = ", ".join(own for _, own in EXPORT.findall(sources[name]))
        body = IMPORT.sub(r"const \1 = modules.\2;", TYPES.sub("", sources[name]))
        body = EXPORT.sub(r"\1", body)
        parts.append(f"modules.{name} = (() => {{\n{body}return {{ {exported} }};\n}})();")
    return "\n".join(parts)
