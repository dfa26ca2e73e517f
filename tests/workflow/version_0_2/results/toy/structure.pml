# Written by imlcs paint. The B-factors hold grade. Unscored residues are grey.
python
import os
from pymol import cmd
zeros = set([])
cmd.load(os.path.join(os.path.dirname(globals().get("__script__", "")), 'structure.cif'), "painted")
mark = "custom = 'scored' * (b != 0 or (chain, resi, resn) in zeros)"
cmd.alter("painted", mark, space={"zeros": zeros})
python end
hide everything, painted
show cartoon, painted
show sticks, painted and organic
color grey60, painted
spectrum b, 0x10c8d1 0xffffff 0xa02560, painted and custom scored, minimum=1, maximum=9
bg_color white
orient painted and custom scored
