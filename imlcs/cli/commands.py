"""The list of commands. Each imports its heavy libraries only when it runs."""

from importlib import import_module

import click

from imlcs.version import __version__

COMMANDS = (
    *("analyze", "search", "scan", "profile", "motifs", "match", "lcs", "plot", "paint"),
    *("fetch", "parse", "init", "run", "report", "replay"),
)
HIDDEN = ("stage",)  # only the workflow calls it


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS + HIDDEN:
            return None
        command: click.Command = getattr(import_module(f"imlcs.cli.{cmd_name}"), cmd_name)
        return command


def show_version(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from imlcs.engine.native import CPU_PATH

        click.echo(f"imlcs {__version__} (native kernel: {CPU_PATH})")
        ctx.exit()


@click.group(
    cls=Commands,
    context_settings={
        "help_option_names": ["-h", "--help"],
        "show_default": True,
        "max_content_width": 100,
    },
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=show_version,
    help="Show the version and the kernel's CPU path.",
)
def imlcs() -> None:
    """Protein conservation from exact multiple longest common subsequences (MLCS).

    \b
    Example:
      imlcs analyze data/globins45.fa -o globins
    """
