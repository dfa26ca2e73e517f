import random
import signal

import numpy as np

from imlcs.engine.engines import WHOLE_BUDGET, make_engine
from imlcs.engine.replay import POP


def test_an_interrupted_search_leaves_no_false_knowledge(cpu_path):
    rng = random.Random(0)
    edits = []
    for t in range(40_000):
        for i in range(3):
            edits += [(i, POP)] * (t >= 30) + [(i, rng.randrange(4))]
    edits = np.array(edits, dtype=np.int32)
    truth = np.empty((2, len(edits)), dtype=np.int32)
    make_engine("search", 3, WHOLE_BUDGET).play(edits, truth)

    def play(edits, out):
        engine.play(edits, out)

    def interrupt(_, frame):
        if frame.f_code is play.__code__:
            raise InterruptedError

    engine, lengths, interrupts = make_engine("search", 3, WHOLE_BUDGET), [], 0
    before = signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, 0.001, 0.001)
    try:
        while len(rest := edits[len(lengths) :]):
            out = np.full((2, len(rest)), -1, dtype=np.int32)
            try:
                play(rest, out)
            except InterruptedError:
                interrupts += 1
            lengths += out[0, out[0] >= 0].tolist()
            if out[0, 0] >= 0 > out[0, -1]:  # an edit was made, and its search cut short
                lengths.append(engine.length())
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
    assert interrupts
    assert lengths == truth[0].tolist()
