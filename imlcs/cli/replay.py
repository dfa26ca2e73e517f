import click

from imlcs.cli import options
from imlcs.cli.help import Command
from imlcs.engine.engines import WHOLE_BUDGET, check_engine
from imlcs.errors import InputError
from imlcs.families.text import lines_as_they_come
from imlcs.output import files


@click.command(cls=Command)
@click.argument("file", default="-")
@click.option("--lengths", is_flag=True, help="Print the length after each I and D.")
@options.engine
@click.option(
    "--budget",
    metavar="POINTS",
    default=WHOLE_BUDGET,
    help="Steps of search for one length, which may then be too low.",
)
@options.output
def replay(file: str, lengths: bool, engine: str, budget: int, output: str) -> None:
    """Keep up the MLCS of strings through a stream of edits.

    FILE, or standard input, has a command on each line: 'K k sigma' starts k empty strings over
    sigma letters, 'I i letter' appends to string i, 'D i' drops its first letter, and 'X' ends.
    Prints the last MLCS length of each K. From a pipe, each answer comes as soon as it is known.

    \b
    Example:
      printf 'K 2 3\\nI 0 A\\nI 1 A\\nD 0\\nX\\n' | imlcs replay --lengths
    """
    from imlcs.engine.replay import Replay

    check_engine(engine, budget)
    files.check_targets([output], [file])
    answers = Replay(engine, budget, every=lengths).answers(lines_as_they_come(file))
    try:
        if (file == "-" or files.is_stream(file)) and (output == "-" or files.is_stream(output)):
            files.write_as_it_comes(output, answers)
        else:
            files.write({output: answers})
    except InputError as error:
        raise InputError(f"{'standard input' if file == '-' else file}: {error}") from error
