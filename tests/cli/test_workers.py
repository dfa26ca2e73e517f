"""`analyze -t 2` as a real process, whose workers or itself are killed."""

import os
import random
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
from samples import IMLCS, fasta, relatives, rows

from imlcs.analysis import batch

pytestmark = pytest.mark.skipif(not os.path.exists("/proc/self/task"), reason="needs Linux")

FAMILIES = 6
ASKED = "analyze", "groups", "-w", "6", "--shuffles", "2", "--sync", "nearest", "-t", "2", "-o"


@pytest.fixture
def groups(cli):
    Path("groups").mkdir()
    for n in range(FAMILIES):
        Path(f"groups/OG{n}.fa").write_text(fasta(relatives(random.Random(n), 6, 50)))


@pytest.fixture
def running(groups):
    """The process and its two workers, once a family is done."""
    with subprocess.Popen(
        [IMLCS, *ASKED, "out"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not list(Path().glob("out/*/account.json")):
            assert process.poll() is None
            time.sleep(0.002)
        children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text()
        yield process, list(map(int, children.split()))
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def errors():
    return [row["error"] for row in rows(Path("out/summary.tsv").read_text())]


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGTERM])
def test_the_family_of_a_killed_worker_is_tried_again(number, running):
    process, workers = running
    os.kill(workers[0], number)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert (process.returncode, errors()) == (0, [""] * FAMILIES)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_workers_end_with_the_process_and_the_next_run_goes_on(number, running, cli):
    process, _ = running
    (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
    # Standard error ends only when the workers have, too.
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode in (128 + number, -number)
    done = len(list(Path().glob("out/*/account.json")))
    assert 0 < done < FAMILIES
    assert not list(Path().rglob("*.part"))
    assert f"earlier run: {done} of" in cli(*ASKED, "out", "-t", 1).err
    assert errors() == [""] * FAMILIES


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_family_that_is_always_killed_costs_only_itself(groups, cli, monkeypatch):
    def analyse(parsed, *rest, usual=batch.analyse):
        if parsed.row.name == "OG1":
            os.kill(os.getpid(), signal.SIGKILL)
        return usual(parsed, *rest)

    monkeypatch.setattr(batch, "analyse", analyse)
    cli(*ASKED, "out", status=1)
    assert ["was killed" in error for error in errors()] == [n == 1 for n in range(FAMILIES)]
