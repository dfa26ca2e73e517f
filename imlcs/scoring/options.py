"""Checks that the scoring functions share."""

from operator import index

from imlcs.errors import OptionError


def check_range(name: str, value: int, least: int, most: int = 10**9) -> None:
    if not least <= index(value) <= most:
        raise OptionError(f"{name} must be from {least} to {most:,}, not {value}")
