import random

import numpy as np

from imlcs.output.tables import cell, cells_of, format_table, rounded


def test_a_numpy_number_is_written_as_a_plain_one():
    plain = {"score": [1 / 3, None], "count": [2, 3]}
    from_numpy = {"score": [np.float64(1 / 3), None], "count": list(np.array([2, 3]))}
    assert format_table([from_numpy]) == format_table([plain]) == "score\tcount\n0.333333\t2\n\t3\n"


def test_a_column_is_written_as_its_cells_would_be(cpu_path):
    rng = random.Random(0)
    ties = [(rng.randrange(10**7) + 0.5) / 10**6 for _ in range(500)]
    odd = [
        0.0,
        -0.0,
        -1e-9,
        5e-7,
        3e-5,
        1e6,
        999999.9999996,
        9.96e-5,
        -2e22,
        2**70,
        -(2**63),
        True,
        1,
        None,
        1e308,
        float("inf"),
        float("nan"),
    ]
    for column in [*ties, *odd, *(rng.gauss(0, 3) for _ in range(500))], ["AB", ""], ["A", "=B"]:
        assert list(cells_of(column)) == list(map(cell.__wrapped__, column))
    assert rounded(ties).tolist() == [round(tie, 6) for tie in ties]
