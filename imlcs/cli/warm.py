"""Warm starts for the workflow's jobs, which take about as long as loading the libraries.

`imlcs run` starts a server that loads them once. A job's `imlcs` hands over its arguments, folder,
environment and standard streams, and a fork of the server does the work. Wherever that cannot be
done, as on a cluster's nodes, the job simply does the work itself.
"""

import marshal
import os
import signal
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache

from imlcs.cli import WARM_FOLDER, main
from imlcs.errors import ImlcsError

COMMANDS = ("stage",)


@contextmanager
def serving() -> Iterator[None]:
    import subprocess
    import tempfile

    with ExitStack() as stack:
        # Elsewhere, a fork without exec is not safe once system libraries are loaded.
        if sys.platform == "linux":
            with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
                # Only its owner can enter the folder. The name keeps out other sessions' jobs.
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="imlcs-"))
                listener.bind(f"{folder}/{os.getsid(0)}")
                listener.listen(socket.SOMAXCONN)
                command = [sys.executable, "-P", "-m", __name__, str(listener.fileno())]
                stack.enter_context(
                    subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()])
                )
                os.environ[WARM_FOLDER] = folder
        yield


def hand_over(arguments: list[str]) -> int | None:
    """The exit status, or None if no server took the command."""
    if not arguments or arguments[0] not in COMMANDS:
        return None
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(f"{os.environ[WARM_FOLDER]}/{os.getsid(0)}")
            socket.send_fds(server, [b"."], [0, 1, 2])
            server.sendall(marshal.dumps((arguments, os.getcwd(), dict(os.environ))))
            if not server.recv(1):
                return None
        except OSError:
            return None
        if status := server.recv(1):
            return status[0]
    raise ImlcsError("the job was killed, perhaps for lack of memory")


def serve(listener: socket.socket) -> None:
    """Until standard input ends, which it does however `imlcs run` ends."""
    from select import select

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    while 0 not in select([0, listener.fileno()], [], [])[0]:
        warm_up()  # not before the first job, since a dry run has none
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # leaves no zombies
        with listener.accept()[0] as job:
            if os.fork() == 0:
                try:
                    listener.close()
                    work(job)
                finally:
                    os._exit(0)


@cache
def warm_up() -> None:
    """Scores a tiny family. That loads every library, font and table that a job would."""
    import gc
    import io

    from imlcs.analysis import analyse as scoring
    from imlcs.analysis import parsing
    from imlcs.analysis.row import Row
    from imlcs.analysis.settings import settings_of
    from imlcs.cli import commands, stage  # noqa: F401
    from imlcs.families.read import read_families

    (family,) = read_families(io.StringIO(">a\nMKVLAHRDLKPENW\n>b\nMRILHRDIKPSNW\n"))
    row, settings = Row("a", "a"), settings_of({"windows": 5, "shuffles": 2})
    scoring.score_stage(family, row, parsing.parse_stage(family, [], row, os.devnull), settings, 1)
    gc.freeze()  # or each fork would copy the pages that its collector visits


def work(job: socket.socket) -> None:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for number, stream in enumerate(socket.recv_fds(job, 1, 3)[1]):
        os.dup2(stream, number)
    sys.argv[1:], folder, environment = marshal.load(job.makefile("rb"))
    os.chdir(folder)
    os.environ.update(environment)
    del os.environ[WARM_FOLDER]

    def end_with_the_job() -> None:
        with suppress(OSError):
            job.recv(1)
        os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=end_with_the_job, daemon=True).start()
    job.sendall(b".")
    try:
        status = main()
    except Exception:
        sys.excepthook(*sys.exc_info())
        status = 1
    sys.stdout.flush()
    job.sendall(bytes([status]))


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
