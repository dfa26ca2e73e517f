import click

from imlcs.cli import options
from imlcs.engine.engines import WHOLE_BUDGET, check_engine
from imlcs.errors import InputError, counted, warn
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
    import numpy as np

    from imlcs.engine import replay

    check_engine(engine, budget)
    files.check_targets([output], [file])
    try:
        runs = list(replay.parse(read_lines(file)))
    except InputError as error:
        raise InputError(f"{'standard input' if file == '-' else file}: {error}") from error

    answers = [np.empty((2, 0), dtype=np.int32)]
    for run in runs:
        if lengths:
            answers.append(np.empty((2, len(run.edits)), dtype=np.int32))
            replay.play(run, engine, budget, answers[-1])
        else:
            played = replay.play(run, engine, budget)
            answers.append(np.array([[played.length()], [played.upper_bound()]], dtype=np.int32))
    found, bounds = np.concatenate(answers, axis=1)
    if inexact := int(np.count_nonzero(found < bounds)):
        warn(f"the budget ran out for {counted(inexact, 'length')}, which may be too low")
    lines = np.array([f"{n}\n" for n in range(found.max(initial=0) + 1)], dtype=object)
    files.write({output: "".join(lines[found].tolist())})
