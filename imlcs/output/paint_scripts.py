"""Scripts that colour a painted structure as ConSurf does: turquoise, white, then maroon.

Chains and numbers may repeat, so the scored atoms are told by their B-factor. Only the residues
whose score is 0 have to be named, and one that shares its name with an unscored one stays grey.
"""

import re
from typing import NamedTuple

from imlcs.structures.atoms import Atom

PALETTE = ("0x10c8d1", "0xffffff", "0xa02560")
PLAIN = re.compile("[A-Za-z0-9]+")  # any other name could be read as a command or a wildcard


class Scene(NamedTuple):
    file: str  # beside the script
    checksum: str  # of that file, which tells it from others that a viewer has open
    column: str
    low: float
    high: float
    zeros: list[Atom]  # one of each residue whose score is 0
    unscored: list[Atom]


def heading(scene: Scene) -> str:
    """Without a ';', at which PyMOL splits even a comment."""
    column = re.sub(r"\W", "_", scene.column, flags=re.ASCII)
    return f"# Written by imlcs paint. The B-factors hold {column}. Unscored residues are grey.\n"


def for_pymol(scene: Scene) -> str:
    # In a Python block, names from users' files are data and never commands.
    ours, others = (
        {(atom.chain, f"{atom.number}{atom.insertion}", atom.residue) for atom in atoms}
        for atoms in (scene.zeros, scene.unscored)
    )
    limits = f"minimum={scene.low:g}, maximum={scene.high:g}"
    return f"""{heading(scene)}python
import os
from pymol import cmd
zeros = set({sorted(ours - others)!a})
# A further structure is named painted01, and so on.
name = cmd.get_unused_name("painted", 0)
cmd.load(os.path.join(os.path.dirname(globals().get("__script__", "")), {scene.file!a}), name)
mark = "custom = 'scored' * (b != 0 or (chain, resi, resn) in zeros)"
cmd.alter(name, mark, space={{"zeros": zeros}})
scored = name + " and custom scored"
cmd.hide("everything", name)
cmd.show("cartoon", name)
cmd.show("sticks", name + " and organic")
cmd.color("grey60", name)
cmd.spectrum("b", "{" ".join(PALETTE)}", scored, {limits})
cmd.bg_color("white")
cmd.orient(scored)
python end
"""


def for_chimerax(scene: Scene) -> str:
    # ChimeraX undoes no escapes in a file's name. './' keeps it from naming a database.
    quote = "'" if '"' in scene.file else '"'
    colours = ":".join(colour.replace("0x", "#") for colour in PALETTE)
    scored = ["@@bfactor>0", *["@@bfactor<0"] * (scene.low < 0), *zeros_for_chimerax(scene)]
    name = f"painted_{scene.checksum[:8]}"
    model = f'##name="{name}"'
    lines = [
        f"open {quote}./{scene.file}{quote} name {name}",
        f"color {model} grey",
        *(
            f"color byattribute bfactor {model} & {atoms} "
            f"palette {colours} range {scene.low:g},{scene.high:g}"
            for atoms in scored
        ),
        "set bgColor white",
    ]
    return heading(scene) + "\n".join(lines) + "\n"


def zeros_for_chimerax(scene: Scene) -> list[str]:
    """A blank chain has no name there, so it is what the named ones leave."""
    ours, others = (
        {(atom.chain, atom.number, atom.insertion) for atom in atoms}
        for atoms in (scene.zeros, scene.unscored)
    )
    named = ",".join(sorted(filter(PLAIN.fullmatch, {chain for chain, _, _ in ours | others})))
    by_chain: dict[str, list[str]] = {}
    for chain, number, code in sorted(ours - others):
        if not code or PLAIN.fullmatch(code):
            start = f"/{chain}" if PLAIN.fullmatch(chain) else f"~/{named} & " * bool(named)
            by_chain.setdefault(start, []).append(f"{number}{code}")
    return [f"protein & {start}:{','.join(numbers)}" for start, numbers in by_chain.items()]
