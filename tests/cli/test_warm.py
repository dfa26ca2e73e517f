import os
import random
import subprocess
import sys
import time
from pathlib import Path

import pytest
from samples import DATA, fasta, random_string

from imlcs.cli import WARM_FOLDER, warm

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="warm starts are for Linux")


@pytest.fixture
def serving(monkeypatch, tmp_path):
    monkeypatch.setenv(WARM_FOLDER, "")
    with warm.serving():
        monkeypatch.chdir(tmp_path)
        yield


def job(*arguments):
    """A process that would hand any command over. It ends by saying whether it loaded NumPy."""
    script = (
        "import sys; from imlcs.cli import main, warm; warm.COMMANDS = sys.argv[1:2]; "
        "print(main(), 'numpy' in sys.modules)"
    )
    return [sys.executable, "-c", script, *arguments]


def run(*arguments, **options):
    done = subprocess.run(job(*arguments), capture_output=True, **options)
    *seen, loaded = done.stdout.split()
    return (seen, done.stderr), loaded == b"True"


@pytest.mark.parametrize(
    "arguments", [["scan", DATA / "fn3.sto"], ["profile", "-"], ["scan", "gone.fa"]]
)
def test_a_warm_start_gives_what_a_cold_one_does(arguments, serving):
    piped = (DATA / "globins45.fa").read_bytes()
    seen, loaded = run(*arguments, input=piped)
    assert not loaded
    # Another session stands for a job on a cluster, which must keep to its own allocation.
    assert run(*arguments, input=piped, start_new_session=True) == (seen, True)


def test_without_the_server_a_job_does_its_own_work(monkeypatch):
    monkeypatch.setenv(WARM_FOLDER, "")
    with warm.serving():
        warm_start, _ = run("scan", DATA / "fn3.sto")
    assert not os.path.exists(os.environ[WARM_FOLDER])
    assert run("scan", DATA / "fn3.sto") == (warm_start, True)


def test_the_work_ends_when_its_job_is_killed(serving):
    rng = random.Random(0)
    text = fasta(random_string(rng, 9000, "ADEF") for _ in range(8))
    Path("in.fa").write_text(text.replace(">s2", ">s1"))
    command = job("scan", "in.fa", "-w", "200", "-o", "out.tsv")
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        assert b"repeated" in process.stderr.readline()
        time.sleep(0.1)
        process.kill()
        assert process.stderr.read() == b""  # returns once the fork has let go of the pipe too
    assert os.listdir() == ["in.fa"]
