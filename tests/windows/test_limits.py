import random

import pytest
from samples import relatives

from imlcs import scan
from imlcs.errors import LimitError
from imlcs.windows import limits


@pytest.mark.parametrize("sync", ["aligned", "nearest"])
def test_the_work_of_placing_is_limited_and_copies_cost_none(sync, monkeypatch):
    family = relatives(random.Random(0), 5, 50)
    work = len(family[0]) * sum(map(len, family[1:]))
    monkeypatch.setitem(limits.MAX_PAIRS, sync, work)
    assert len(scan(family + family[1:] * 9, 5, sync=sync)) == len(family[0]) - 4
    with pytest.raises(LimitError, match=f"over the limit of {work:,} for {sync} windows"):
        scan([*family, family[1][1:]], 5, sync=sync)


def test_the_work_of_lockstep_windows_is_limited_and_a_step_saves_it(monkeypatch):
    monkeypatch.setattr(limits, "MAX_LOCKSTEP", 1000)
    family = ["MKVLAHRDLK" * 40, "MKVLAHRD", "MKILAHRD"]
    with pytest.raises(LimitError, match="400 lockstep windows times 3 sequences"):
        scan(family, 5)
    assert len(scan(family, 5, step=2)) == 200
