import click

from imlcs.cli import options
from imlcs.engine.engines import WHOLE_BUDGET, check_engine
from imlcs.errors import InputError
from imlcs.families.text import read_lines
from imlcs.output import files


@click.command()
@click.argument("file", default="-")
@click.option("--lengths", is_flag=True, help="Print the length after each I and D.")
@options.engine
@click.option("--budget", metavar="POINTS", default=WHOLE_BUDGET, help="Most work for one length.")
@options.output
def replay(file: str, lengths: bool, engine: str, budget: int, output: str) -> None:
    """Play a stream of Appends and Pops, as the paper's authors write them.

    FILE, or standard input, has a command on each line: 'K k sigma' starts k empty strings, 'I i
    letter' appends to string i, 'D i' pops it, and 'X' ends. Prints the last MLCS length of each K.

    \b
    Example:
      printf 'K 2 3\\nI 0 A\\nI 1 A\\nD 0\\nX\\n' | imlcs replay --lengths
    """
    from imlcs.engine.replay import format_lengths

    check_engine(engine, budget)
    files.check_targets([output], [file])
    try:
        text = format_lengths(read_lines(file), engine, budget, every=lengths)
    except InputError as error:
        raise InputError(f"{'standard input' if file == '-' else file}: {error}") from error
    files.write({output: text})
