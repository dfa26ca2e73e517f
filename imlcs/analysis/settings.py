"""Every setting of an analysis, typed and checked."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from typing import Any

from imlcs.analysis import schema
from imlcs.analysis.row import Row
from imlcs.errors import InputError, OptionError, warn
from imlcs.families.alphabet import get_alphabet
from imlcs.homologues.settings import SearchSettings
from imlcs.windows import SYNCS

LONGEST_QUORUM = 40  # beyond this window a quorum can take minutes, so it must be asked for
# The keys that say where families come from.
SOURCES = ("families", "database", "search_rounds", "search_e_value", "search_sequences")


@dataclass(frozen=True)
class Settings:
    """The config's keys. Its schema has their defaults."""

    families: str
    windows: tuple[int, ...]
    step: int
    wrap: bool
    realign: bool
    groups: str | None
    alphabet: str | None  # None is protein, with a warning if it looks like DNA
    panel: int | None
    shuffles: int
    seed: int
    budget: int | None
    plot_formats: tuple[str, ...]
    syncs: tuple[str, ...]
    quorum: float | None
    database: str | None
    search_rounds: int
    search_e_value: float
    search_sequences: int
    families_per_job: int
    longest_quorum: int = LONGEST_QUORUM  # no key: only `analyze --quorum` raises it

    @property
    def scans(self) -> list[str]:
        return [f"{sync}.w{size}" for sync in self.syncs for size in self.windows]

    @property
    def search(self) -> SearchSettings:
        return SearchSettings(self.search_rounds, self.search_e_value, self.search_sequences)

    @property
    def plots(self) -> list[str]:
        """Their formats. There is always a PNG."""
        return list(dict.fromkeys(["png", *self.plot_formats]))

    def realigns(self, row: Row) -> bool:
        """What a row says of its own alignment comes before the config."""
        return self.realign if row.aligned is None else not row.aligned

    def as_config(self, *keys: str) -> dict[str, Any]:
        """As `settings_of` takes them: the named keys, or else all that bear on a family."""
        values = asdict(self)
        others = (*SOURCES, "families_per_job", "longest_quorum")
        chosen = keys or [key for key in values if key not in others]
        return {
            key: list(values[key]) if isinstance(values[key], tuple) else values[key]
            for key in chosen
            if key != "alphabet" or self.alphabet
        }

    def warn_of_long_windows(self) -> None:
        if self.quorum and max(self.windows) > self.longest_quorum:
            warn(
                f"windows over {self.longest_quorum} get no conservation score, which can "
                "take minutes there; ask for it with --quorum of imlcs analyze or imlcs scan"
            )


def settings_of(config: Mapping[str, Any]) -> Settings:
    """With defaults filled in. Every fault is named at once."""
    given = {key: whole_numbers(value) for key, value in config.items()}
    for key in ("windows", "plot_formats", "syncs"):
        if isinstance(given.get(key), int | str):
            given[key] = [given[key]]
    if isinstance(given.get("search_e_value"), str):  # as YAML takes 1e-3
        with suppress(ValueError):
            given["search_e_value"] = float(given["search_e_value"])
    faults = schema.unknown_keys(given, "config", "key") + schema.bad_values(given, "config")
    values = schema.with_defaults(given, "config")
    if not faults:
        try:
            get_alphabet(values["alphabet"], values["groups"])
        except OptionError as error:
            faults.append(str(error))
        if unknown := [sync for sync in values["syncs"] if sync not in SYNCS]:
            faults.append(f"syncs must be from {', '.join(SYNCS)}, not {unknown[0]!r}")
    if faults:
        raise InputError("\n".join(f"config: {fault}" for fault in faults))
    values["windows"] = tuple(sorted(values["windows"]))
    values["syncs"] = tuple(sorted(values["syncs"], key=SYNCS.index))
    values["plot_formats"] = tuple(values["plot_formats"])
    values["alphabet"] = given.get("alphabet")
    return Settings(**values)


def overruled(config: Mapping[str, Any], options: Mapping[str, Any]) -> Settings:
    """The config's settings, but for the options that were given on the command line."""
    from imlcs.engine.quorum import MAX_QUORUM_WINDOW
    from imlcs.scoring.scan import check_quorum

    settings_of(config)  # its own faults are those of a file, not of usage
    given = {
        key: list(value) if isinstance(value, tuple) else value
        for key, value in options.items()
        if value not in (None, ()) and value is not False
    }
    try:
        settings = settings_of({**config, **given})
    except InputError as error:
        raise OptionError(str(error).replace("config: ", "")) from None
    if "quorum" not in given:
        return settings
    check_quorum(options["quorum"], max(settings.windows))
    return replace(settings, longest_quorum=MAX_QUORUM_WINDOW)


def whole_numbers(value: Any) -> Any:
    """Snakemake's --config gives '[10, 20]' as a list of str, and YAML allows 20.0."""
    if isinstance(value, list):
        return list(map(whole_numbers, value))
    if isinstance(value, str) and value.isascii() and value.isdigit():
        return int(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
