"""From a family's members to their mapping, by one of the kinds of window."""

from imlcs.errors import OptionError, warn
from imlcs.families.family import Family
from imlcs.windows import SYNCS, limits, lockstep, remarks
from imlcs.windows.aligned import map_by_alignment
from imlcs.windows.mapping import Mapping, Options
from imlcs.windows.members import Members
from imlcs.windows.nearest import map_by_nearest


def options_of(
    method: str,
    reference: str | None,
    aligned: bool | None,
    realign: bool,
    wrap: bool,
    threads: int,
    progress: bool,
) -> Options:
    """As `scan` and `profile` are given them."""
    if method not in SYNCS:
        raise OptionError(f"sync must be one of {', '.join(SYNCS)}, not {method!r}")
    if realign and method != "aligned":
        raise OptionError("--realign needs --sync aligned")
    check_realign(aligned, realign)
    return Options(realign or aligned is False, wrap, threads, progress, reference is not None)


def check_realign(aligned: bool | None, realign: bool) -> None:
    if aligned and realign:
        raise OptionError("--aligned and --realign ask for opposite things; give one")


def check_family(family: Family, method: str, size: int, options: Options) -> None:
    """Refuse, before any work, what cannot be scanned with windows of this size."""
    if method == "lockstep":
        lockstep.check(family, size, options.wrap)
        return
    limits.check_positions(family, size)
    if method == "nearest":
        limits.check_pairs(family, method)
    elif options.realign or not family.alignment:
        limits.check_alignable(family)


def map_family(
    members: Members, method: str, options: Options, earlier: Mapping | None = None
) -> Mapping:
    """The mapping, once it has given the warnings that an `earlier` one of the family has not."""
    if method == "lockstep":
        return lockstep.map_in_lockstep(members, options)

    mapping = (map_by_alignment if method == "aligned" else map_by_nearest)(members, options)
    for _, text, advice in remarks.new_in(mapping, earlier):
        if advice is not None:
            warn(f"{members.family.name}: {text}{advice}")
    return mapping
