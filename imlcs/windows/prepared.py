"""A family that is read, encoded and put in register once, for all that is then asked of it."""

from functools import cache, cached_property
from importlib import import_module
from typing import TYPE_CHECKING

from imlcs.errors import OptionError
from imlcs.families.alphabet import UNSTATED, get_alphabet, warn_if_nucleotides
from imlcs.families.family import reference_first
from imlcs.families.objects import Sequences, as_family
from imlcs.windows.kinds import SYNCS

if TYPE_CHECKING:
    from imlcs.windows.sync import Sync


class Prepared:
    """The reference comes first. In `strings`, equal letters are residues that match."""

    def __init__(
        self,
        sequences: Sequences,
        *,
        reference: str | None = None,
        aligned: bool | None = None,
        realign: bool = False,
        wrap: bool = True,
        groups: str | None = None,
        alphabet: str = UNSTATED,
        threads: int = 1,
        progress: bool = False,
    ) -> None:
        if aligned and realign:
            raise OptionError("--aligned and --realign ask for opposite things; give one")
        self.alphabet = get_alphabet(str(alphabet), groups)
        self.family = reference_first(as_family(sequences, aligned), reference)
        if alphabet is UNSTATED:
            warn_if_nucleotides(self.family)
        self.strings = self.alphabet.encode(self.family.sequences)
        self.realign, self.wrap = realign or aligned is False, wrap
        self.threads, self.progress = threads, progress
        self.syncs: dict[str, Sync] = {}

    @cached_property
    def residues(self) -> list[bytes]:
        """As `strings`, but without groups."""
        plain = get_alphabet(self.alphabet.name, None)
        return self.strings if plain is self.alphabet else plain.encode(self.family.sequences)

    def sync(self, name: str) -> "Sync":
        if name not in self.syncs:
            self.syncs[name] = kind_of(name)(self)
        return self.syncs[name]


@cache
def kind_of(name: str) -> "type[Sync]":
    if name not in SYNCS:
        raise OptionError(f"sync must be one of {', '.join(SYNCS)}, not {name!r}")
    kind: type[Sync] = import_module(f"imlcs.windows.kinds.{name}").Kind
    return kind
