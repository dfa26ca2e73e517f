"""What only a process of its own can show: pipes, signals, terminals and the CPU path."""

import fcntl
import os
import pty
import random
import signal
import struct
import subprocess
import termios
from contextlib import contextmanager

import pytest
from samples import DATA, IMLCS, fasta, random_string, relatives

from imlcs import read_families
from imlcs.engine.native import kernel
from imlcs.errors import OUT_OF_MEMORY


@pytest.mark.parametrize(
    "arguments",
    [
        "scan few.fa -w 70",
        "scan few.fa -w 70 --budget 300",
        "scan few.fa --sync aligned --panel 3 --shuffles 4",
        "scan few.fa --sync nearest --quorum 0.6 --shuffles 4",
        f"profile {DATA / 'globins45.fa'}",
    ],
    ids=["exact", "inexact", "aligned", "nearest", "profile"],
)
def test_every_cpu_path_and_thread_count_gives_the_same_bytes(arguments, tmp_path):
    (tmp_path / "few.fa").write_text(fasta(read_families(DATA / "Pkinase.sto")[0].sequences[:6]))
    best = "avx2" if kernel.cpu_has_avx2() else "portable"
    outputs = {
        subprocess.run(
            [IMLCS, *arguments.split(" ", 1 if "profile" in arguments else -1), "-t", threads],
            env=os.environ | {"IMLCS_CPU": path},
            cwd=tmp_path,
            capture_output=True,
            check=True,
        ).stdout
        for path, threads in [(best, "1"), (best, "2"), ("portable", "5")]
    }
    assert len(outputs) == 1
    assert outputs.pop().count(b"\n") > 100


def test_an_unknown_cpu_path_is_an_error():
    environment = os.environ | {"IMLCS_CPU": "sse9"}
    done = subprocess.run([IMLCS, "--version"], env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("imlcs: error: IMLCS_CPU is 'sse9'")


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    (tmp_path / "long.fa").write_text(fasta([random_string(random.Random(0), 50_000)] * 2))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([IMLCS, "scan", tmp_path / "long.fa"], **pipes) as process:
        assert process.stdout.readline().startswith(b"family")
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@contextmanager
def on_a_terminal(arguments, folder, label=b""):
    """Gives the process once it has drawn a progress bar with this label."""
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    process = subprocess.Popen(
        [IMLCS, *arguments],
        cwd=folder,
        stderr=terminal,
        # A shell starts its background jobs with SIGINT ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(terminal)
    try:
        shown = b""
        while b"%|" not in shown or label not in shown:
            shown += os.read(screen, 1000)
        yield process
    finally:
        process.kill()
        process.wait()
        os.close(screen)


@pytest.mark.parametrize(
    ("arguments", "number"),
    [
        ("scan -w 70", signal.SIGINT),
        ("scan -w 70 -t 2", signal.SIGINT),
        ("scan -w 70 -t 2", signal.SIGTERM),
        ("scan --step 50 --shuffles 99999 -t 2", signal.SIGINT),
        ("scan -w 25 --quorum 0.5 -t 2", signal.SIGINT),
        ("lcs --budget 999999999999", signal.SIGINT),
    ],
)
def test_a_signal_stops_long_work_and_leaves_no_file(arguments, number, tmp_path):
    rng = random.Random(0)
    length = 500 if "lcs" in arguments else 50_000
    (tmp_path / "in.fa").write_text(fasta(random_string(rng, length, "ADEF") for _ in range(8)))
    label = b"quorum" if "quorum" in arguments else b""
    with on_a_terminal([*arguments.split(), "in.fa", "-o", "out.tsv"], tmp_path, label) as process:
        process.send_signal(number)
        assert process.wait(timeout=20) == 128 + number
    assert os.listdir(tmp_path) == ["in.fa"]


def shell(line, folder):
    (folder / "in.fa").write_text(fasta(["MKVLHRD", "MKILHRD"]))
    done = subprocess.run(f"imlcs() {{ '{IMLCS}' \"$@\"; }}; {line}", shell=True, cwd=folder)
    assert (folder / "in.fa").read_text() == fasta(["MKVLHRD", "MKILHRD"])
    return done.returncode


@pytest.mark.parametrize(
    "line",
    [
        "imlcs profile - -o in.fa < in.fa",
        "imlcs profile /dev/stdin -o in.fa < in.fa",
        "imlcs profile in.fa >> in.fa",
        "imlcs profile in.fa -o /dev/stdout --regions /dev/stdout",
        "imlcs profile in.fa --regions out > out",
    ],
)
def test_a_redirection_is_no_way_to_lose_a_file(line, tmp_path):
    assert shell(line, tmp_path) == 2


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/3"])
def test_a_named_stream_goes_on_where_the_shell_is(name, tmp_path):
    assert shell(f"(echo a; imlcs lcs in.fa -o {name} 3>&1; echo z) > out", tmp_path) == 0
    assert [line[:2] for line in (tmp_path / "out").read_text().splitlines()] == [
        "a",
        "fa",
        "in",
        "z",
    ]


def test_too_little_memory_to_align_is_an_error_and_no_crash(tmp_path):
    """Close relatives would need little, thanks to their anchors."""
    (tmp_path / "long.fa").write_text(fasta(relatives(random.Random(0), 2, 6200, rate=1)))
    assert shell("ulimit -v 300000; imlcs profile in.fa -o small.tsv", tmp_path) == 0
    assert shell("ulimit -v 300000; imlcs profile long.fa 2> log", tmp_path) == 1
    assert OUT_OF_MEMORY in (tmp_path / "log").read_text()


def test_a_signal_stops_the_aligner(tmp_path):
    (tmp_path / "in.fa").write_text(fasta(relatives(random.Random(0), 60, 5000)))
    with on_a_terminal(["profile", "in.fa", "-t", "2", "-o", "out.tsv"], tmp_path) as process:
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=20) == 128 + signal.SIGINT
    assert os.listdir(tmp_path) == ["in.fa"]
