import pytest
from snakemake.cli import parse_args

from imlcs.runner.launch import without_rate_limit


@pytest.mark.parametrize(
    ("arguments", "most"),
    [([], None), (["--max-jobs-per-timespan", "5/1m"], 5), (["--executor", "touch"], 100)],
)
def test_only_the_default_limit_on_local_jobs_is_lifted(arguments, most):
    parser, parsed = parse_args(arguments)
    limit = without_rate_limit(parsed, parser).max_jobs_per_timespan
    assert (limit and limit.max_jobs) == most
