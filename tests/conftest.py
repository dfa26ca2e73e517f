import os
from collections import namedtuple

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")

# No test may reach the real services, whatever it forgets to set: imlcs refuses this address.
SERVICES = ("interpro", "uniprot", "uniprot_files", "pdb", "alphafold")
os.environ.update({f"IMLCS_{service.upper()}_URL": "unset" for service in SERVICES})
os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the tests already use every core

Outcome = namedtuple("Outcome", "out err")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return failed_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return failed_if_skipped((yield))


def failed_if_skipped(report):
    """CI installs all that a test may need, so there only the CPU is an excuse."""
    if os.environ.get("CI") and report.skipped and "AVX2" not in str(report.longrepr):
        report.outcome, report.longrepr = "failed", f"CI may not skip: {report.longrepr}"
    return report


@pytest.fixture(params=["portable", "avx2"])
def cpu_path(request, monkeypatch):
    """Runs a test once on each CPU path."""
    from imlcs.engine import (
        engines,
        every_mlcs,
        native,
        quorum,
        replay,
        signatures,
        slide,
        strings,
        whole,
    )
    from imlcs.families import copies, stream
    from imlcs.homologues import model
    from imlcs.output import tables
    from imlcs.patterns import expression
    from imlcs.scoring import mlcs_shares, panels, peptides, shuffle
    from imlcs.scoring.motifs import columns, significance, strangers, subsequences
    from imlcs.windows import stretches
    from imlcs.windows.aligner import hmm, progressive

    if request.param == "avx2" and not native.kernel.cpu_has_avx2():
        pytest.skip("this CPU has no AVX2")
    _, kernel = native.load(request.param)
    for module in (
        columns,
        copies,
        engines,
        expression,
        every_mlcs,
        strangers,
        strings,
        hmm,
        model,
        panels,
        peptides,
        shuffle,
        significance,
        progressive,
        quorum,
        replay,
        signatures,
        slide,
        stream,
        stretches,
        subsequences,
        tables,
        mlcs_shares,
        whole,
    ):
        monkeypatch.setattr(module, "kernel", kernel)
    return request.param


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command line in this process, in an empty folder."""
    from imlcs.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        code = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        assert code == status, err
        return Outcome(out, err)

    return run


@pytest.fixture
def server(monkeypatch):
    """The stand-in services. `server.waits` has the pauses that a client in this process made."""
    from stand_in import StandIn

    with StandIn() as stand_in:
        for service in SERVICES:
            monkeypatch.setenv(f"IMLCS_{service.upper()}_URL", f"{stand_in.url}/{service}")
        monkeypatch.setenv("IMLCS_UNIPROT_URL", f"{stand_in.url}/uniprot/")
        stand_in.waits = []
        for module in ("http", "interpro"):
            monkeypatch.setattr(f"imlcs.fetch.{module}.sleep", stand_in.waits.append)
        yield stand_in
        stand_in.shutdown()
