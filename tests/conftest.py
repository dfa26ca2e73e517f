import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")

# No test may reach the real services, whatever it forgets to set. Nothing listens on port 9.
os.environ["IMLCS_INTERPRO_URL"] = os.environ["IMLCS_UNIPROT_URL"] = "http://127.0.0.1:9"
os.environ["NO_PROXY"] = os.environ["no_proxy"] = "127.0.0.1"


@pytest.fixture(params=["portable", "avx2"])
def cpu_path(request, monkeypatch):
    """Runs a test once on each CPU path."""
    from imlcs.engine import engines, native, replay, slide

    if request.param == "avx2" and not native.kernel.cpu_has_avx2():
        pytest.skip("this CPU has no AVX2")
    _, kernel = native.load(request.param)
    for module in (engines, replay, slide):
        monkeypatch.setattr(module, "kernel", kernel)
    return request.param
