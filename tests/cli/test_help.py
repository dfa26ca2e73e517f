import re

import click
import pytest

from imlcs.cli.commands import COMMANDS, imlcs
from imlcs.cli.help import EXCEPTIONS, HEADINGS


def options_of(name):
    command = imlcs.get_command(click.Context(imlcs), name)
    return [max(own.opts, key=len) for own in command.params if isinstance(own, click.Option)]


@pytest.mark.parametrize("name", COMMANDS)
def test_each_option_is_listed_once_with_a_plain_default(name, cli):
    text = cli(name, "--help").out
    listed = re.findall(r"^  (?:-\w, )?(--[\w-]+)", text.partition("Example:")[2], re.M)
    assert sorted(listed) == sorted([*options_of(name), "--help"])
    assert "default: (" not in " ".join(text.split())


def test_many_options_are_grouped(cli):
    assert re.search(r"Chance:\n  --shuffles.*?--seed.*?\n\n", cli("scan", "--help").out, re.S)


def test_the_headings_name_only_options_that_exist():
    every = {option[2:] for name in COMMANDS for option in options_of(name)} | {"help"}
    assert set(" ".join(HEADINGS.values()).split()) <= every
    for name, moved in EXCEPTIONS.items():
        assert {f"--{option}" for option in moved} <= set(options_of(name))


def test_no_summary_is_cut_off(cli):
    text = " ".join(cli("--help").out.split())
    for name in COMMANDS:
        summary = " ".join(cli(name, "--help").out.split("\n\n")[1].split())
        assert f" {name} {summary}" in text
