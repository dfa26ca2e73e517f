"""A passing fault costs a retry. A lasting one gives an error, and never a family."""

import gzip
import socket
import time
from dataclasses import replace
from pathlib import Path

import pytest
from stand_in import SEED, STREAM_ERROR, Answer, stockholm

FAULTS = {
    "408": Answer(408, b'{"detail": "Query timed out"}'),
    "429": Answer(429),
    "500": Answer(500, b"<html>Internal Server Error</html>"),
    "503": Answer(503),
    "an error page as 200": Answer(200, b"<html><body>Down for maintenance</body></html>"),
    "JSON of another kind": Answer(200, b'{"message": "hello"}'),
    "hanging up": None,
    "half a body": lambda answer: replace(answer, cut=True),
    "half a gzip": lambda answer: Answer(200, gzip.compress(answer.body)[:-12]),
}
CASES = [
    *[("annotation", ["PF90001"], fault) for fault in FAULTS],
    *[("cursor=200", ["PF90001", "--members", "all"], fault) for fault in FAULTS],
    *[("accessions", ["P90001", "P90002"], fault) for fault in FAULTS],
    ("annotation", ["PF90001"], "404"),
    ("annotation", ["PF90001"], "Stockholm cut at a line"),
    ("accessions", ["P90001", "P90002"], "error text at the end"),
    ("unisave", ["Q90003", "P90002"], "error text at the end"),
]
FAULTS |= {
    "404": Answer(404, b'{"Error": "a passing fault"}'),
    "Stockholm cut at a line": Answer(200, stockholm(SEED)[:-3]),
    "error text at the end": lambda a: replace(a, body=a.body + STREAM_ERROR.encode()),
}


@pytest.mark.parametrize(("part", "query", "fault"), CASES)
def test_a_passing_fault(part, query, fault, cli, server):
    expected = cli("fetch", *query)
    server.fail(part, FAULTS[fault], 2)
    assert cli("fetch", *query) == expected
    assert server.count(part) == 4


@pytest.mark.parametrize(("part", "query", "fault"), CASES)
def test_a_lasting_fault(part, query, fault, cli, server):
    Path("out.fa").write_text("what was there")
    server.fail(part, FAULTS[fault], 99)
    assert "try again later" in cli("fetch", *query, "-o", "out.fa", status=1).err
    assert [path.read_text() for path in Path().iterdir()] == ["what was there"]
    assert 3 <= server.count(part) <= 12


def test_retries_back_off_and_heed_retry_after(cli, server):
    server.fail("accessions", Answer(503), 2)
    server.fail("accessions", Answer(429, headers={"Retry-After": "17"}))
    cli("fetch", "P90001", "P90002")
    assert server.waits == [0.5, 1, 17]


def test_a_refusal_is_not_retried(cli, server):
    server.fail("accessions", Answer(400), 9)
    assert "400" in cli("fetch", "P90001", "P90002", status=1).err
    assert len(server.requests) == 1


def test_a_silent_server_times_out(cli, server):
    server.fail("accessions", lambda _: time.sleep(0.5), 9)
    assert "no answer in 0.1 seconds" in cli("fetch", "P90001", "--timeout", 0.1, status=1).err


@pytest.mark.parametrize("query", ["PF90001", "P90001"])
def test_without_a_network_the_local_route_is_named(query, cli, server, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        for name in ("IMLCS_INTERPRO_URL", "IMLCS_UNIPROT_URL"):
            monkeypatch.setenv(name, f"http://127.0.0.1:{deaf.getsockname()[1]}")
        assert "local file" in cli("fetch", query, status=1).err
    assert sum(server.waits) < 1
