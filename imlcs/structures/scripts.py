"""Scripts that colour a painted structure as ConSurf does: turquoise, white, then maroon."""

import json
import re
from typing import NamedTuple

from imlcs.structures.read import Match

MODEL = '##name="painted"'  # for ChimeraX
PALETTE = ("0x10c8d1", "0xffffff", "0xa02560")


class Scene(NamedTuple):
    file: str  # beside the script
    column: str
    low: float
    high: float
    matches: list[Match]


def heading(scene: Scene) -> str:
    column = re.sub(r"\W", "_", scene.column, flags=re.ASCII)
    return f"# Written by imlcs paint. The B-factors hold {column}; unscored residues are grey.\n"


def for_pymol(scene: Scene) -> str:
    # In a Python block, names from users' files are data and never commands.
    scored = {
        m.chain: " ".join(f"{n}{code}" for n, code in sorted(m.positions)) for m in scene.matches
    }
    limits = f"minimum={scene.low:g}, maximum={scene.high:g}"
    return f"""{heading(scene)}python
import os
from pymol import cmd
scored = {{chain: set(numbers.split()) for chain, numbers in {scored!a}.items()}}
cmd.load(os.path.join(os.path.dirname(globals().get("__script__", "")), {scene.file!a}), "painted")
mark = "custom = 'scored' * (resi in scored.get(chain, ()))"
cmd.alter("painted and polymer", mark, space={{"scored": scored}})
python end
hide everything, painted
show cartoon, painted
show sticks, painted and organic
color grey60, painted
spectrum b, {" ".join(PALETTE)}, painted and custom scored, {limits}
bg_color white
orient painted and custom scored
"""


def for_chimerax(scene: Scene) -> str:
    colours = ":".join(colour.replace("0x", "#") for colour in PALETTE)
    lines = [
        f"open {json.dumps(scene.file, ensure_ascii=False)} name painted",
        f"color {MODEL} grey",
    ]
    for chain, positions, _ in scene.matches:
        # A chain or an insertion code that is no letter or digit could be read as a command.
        name = chain if re.fullmatch("[A-Za-z0-9]+", chain) else "?"
        numbers = ",".join(
            f"{n}{code}" for n, code in sorted(positions) if re.fullmatch("[A-Za-z]?", code)
        )
        lines.append(
            f"color byattribute bfactor {MODEL} & protein & /{name}:{numbers} "
            f"palette {colours} range {scene.low:g},{scene.high:g}"
        )
    return heading(scene) + "\n".join([*lines, "set bgColor white"]) + "\n"
