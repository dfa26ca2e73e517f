"""The list of commands. Each imports its heavy libraries only when it runs."""

from importlib import import_module

import click

from imlcs.version import __version__

SECTIONS = {
    "Start here": ("analyze",),
    "One step at a time": (
        "search",
        "profile",
        "variants",
        "compare",
        "scan",
        "motifs",
        "match",
        "plot",
        "paint",
    ),
    "Getting and checking data": ("fetch", "parse"),
    "Projects, on one machine or a cluster": ("init", "run", "report"),
    "The MLCS itself": ("lcs", "replay"),
}
COMMANDS = tuple(name for names in SECTIONS.values() for name in names)
HIDDEN = ("stage",)  # only the workflow calls it


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS + HIDDEN:
            return None
        command: click.Command = getattr(import_module(f"imlcs.cli.{cmd_name}"), cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Each with its whole first sentence, which click would cut to the line."""
        width = max(map(len, COMMANDS))
        for heading, names in SECTIONS.items():
            commands = filter(None, (self.get_command(ctx, name) for name in names))
            rows = [(f"{own.name:{width}}", own.get_short_help_str(1000)) for own in commands]
            with formatter.section(heading):
                formatter.write_dl(rows)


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
    """Find the conserved residues and the motifs of a protein family.

    MLCS stands for multiple longest common subsequence: the most residues that several sequences
    have in the same order, side by side or not. 'imlcs COMMAND --help' lists a command's options.

    \b
    Example:
      imlcs analyze data/globins45.fa -o globins
    """
