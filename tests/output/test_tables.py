import numpy as np

from imlcs.output.tables import format_table


def test_a_numpy_number_is_written_as_a_plain_one():
    plain = {"score": [1 / 3, None], "count": [2, 3]}
    from_numpy = {"score": [np.float64(1 / 3), None], "count": list(np.array([2, 3]))}
    assert format_table([from_numpy]) == format_table([plain]) == "score\tcount\n0.333333\t2\n\t3\n"
