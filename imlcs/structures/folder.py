"""Finds a family's structure in a folder, by the names that people and predictors give them."""

import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from glob import glob
from zipfile import BadZipFile

from imlcs.errors import InputError, OptionError
from imlcs.families.family import Family, aliases
from imlcs.fetch.identifiers import structure_id
from imlcs.structures import ENDING

# The name is an accession, and a long protein has several fragments.
ALPHAFOLD_DB = r"(.+/)?AF-(?P<name>[^/]+)-F(?P<rank>\d+)-model_v\d+"
CHAI = r"(?P<name>[^/]+)/pred\.model_idx_(?P<rank>\d+)"
# The job's name and the model's rank, in a path without its ending. Earlier patterns come first.
NAMINGS = [
    r"(?P<name>[^/]+)",
    # ColabFold. Its notebook adds a checksum to the name.
    r"(.+/)?(?P<name>[^/]+?)_(?P<raw>un)?relaxed_(.+_)?rank_(?P<rank>\d+)(_.*)?",
    r"(.+/)?(?P<name>[^/]+?)_[0-9a-f]{5}_(?P<raw>un)?relaxed_(.+_)?rank_(?P<rank>\d+)(_.*)?",
    # AlphaFold 2 and 3, AlphaFold's server, and Boltz.
    r"(?P<name>[^/]+)/ranked_(?P<rank>\d+)",
    r"(.+/)?(?P<name>[^/]+)_model(_(?P<rank>\d+))?",
    r"(.+/)?fold_(?P<name>[^/]+)_model_(?P<rank>\d+)",
    # Chai's server, and its program, whose models' scores lie beside them.
    r"(?P<name>[^/]+)/pred\.rank_(?P<rank>\d+)",
    CHAI,
    # Models that were not ranked.
    r"(.+/)?(?P<name>[^/]+?)[_/](?P<raw>un)?relaxed_(\w+_)?model_(?P<rank>\d+)(_.*)?",
    ALPHAFOLD_DB,
]


class StructureFolder:
    """Looks into its subfolders too, and deeper only for Boltz's."""

    def __init__(self, folder: str) -> None:
        self.path = folder
        self.exact: dict[str, str] = {}
        self.by_key: dict[str, str] = {}
        self.by_accession: dict[str, dict[int, str]] = {}  # and then by fragment
        found = []
        for path in structures_in(folder):
            for order, naming in enumerate(NAMINGS):
                if match := re.fullmatch(naming, ENDING.sub("", path)):
                    parts = match.groupdict()
                    rank = order, int(parts.get("rank") or 0), bool(parts.get("raw"))
                    found.append((rank, os.path.join(folder, path), parts["name"]))
        for (order, number, _), path, name in sorted(found):
            if NAMINGS[order] == ALPHAFOLD_DB:
                self.by_accession.setdefault(name.casefold(), {}).setdefault(number, path)
            else:
                self.exact.setdefault(name, path)
                self.by_key.setdefault(key_of(name), path)

    def __fspath__(self) -> str:
        return self.path

    def find(self, name: str) -> str | None:
        """The best model of that name."""
        path = self.exact.get(name) or self.by_key.get(key_of(name))
        return path and best_by_chai(path)

    def find_for(self, family: Family) -> str | None:
        """The one named as the family, or else AlphaFold DB's for its reference or a member."""
        if (path := self.find(family.name)) or not self.by_accession:
            return path
        names = [{family.name.casefold()}, *map(aliases, family.headers)]
        for own, sequence in zip(names, family.sequences[:1] + family.sequences, strict=True):
            for name in sorted(own & self.by_accession.keys()):
                if len(fragments := list(self.by_accession[name].values())) == 1:
                    return fragments[0]
                from imlcs.structures.fragments import best_fragment

                return best_fragment(fragments, sequence)
        return None


def best_by_chai(path: str) -> str:
    """Of Chai's models, the one with the highest score. Any other path stays."""
    folder, name = os.path.split(path)
    if not name.startswith("pred.model_idx_"):
        return path

    def score(name: str) -> float:
        import numpy as np

        scores = ENDING.sub(".npz", name.replace("pred.", "scores.", 1))
        faults = OSError, ValueError, LookupError, EOFError, BadZipFile
        with suppress(*faults), np.load(os.path.join(folder, scores)) as stored:
            return float(stored["aggregate_score"].max())
        return 0

    names = (own for own in os.listdir(folder) if own.startswith("pred.model_idx_"))
    return os.path.join(folder, max(sorted(filter(ENDING.search, names)), key=score))


def check_structure(given: str | None, families: int) -> None:
    if given and families > 1 and not os.path.isdir(given):
        raise OptionError(
            "for several families, --structure must be a folder, with a file named as each"
        )
    if given and not os.path.exists(given) and not structure_id(given):
        raise InputError(f"{given}: there is no such file")


def structures_in(folder: str) -> Iterator[str]:
    for entry in os.scandir(folder):
        if entry.name.startswith("."):
            continue
        if entry.is_dir() and os.access(entry, os.R_OK):
            inner = (name for name in os.listdir(entry) if not name.startswith("."))
            yield from (f"{entry.name}/{name}" for name in inner if ENDING.search(name))
        elif ENDING.search(entry.name):
            yield entry.name
    for place in "predictions/*/*", "boltz_results_*/predictions/*/*":
        yield from filter(ENDING.search, glob(place, root_dir=folder))


def key_of(name: str) -> str:
    """Predictors change a name's case, and put '_' for what is no letter or digit."""
    return re.sub(r"[\W_]+", "_", unicodedata.normalize("NFC", name)).strip("_").casefold()
