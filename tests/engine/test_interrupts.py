import random
import signal

from imlcs.engine.engines import WHOLE_BUDGET
from imlcs.engine.strings import make_strings


def test_an_interrupted_search_leaves_no_false_knowledge(cpu_path):
    rng, edits = random.Random(0), []
    for t in range(40_000):
        for i in range(3):
            edits += [("pop", i)] * (t >= 30) + [("append", i, rng.choice("ACGT"))]
    truth, lengths, interrupts = [], [], 0
    make_strings("search", 3, WHOLE_BUDGET).apply(edits, print, truth)
    strings, rest = make_strings("search", 3, WHOLE_BUDGET), iter(edits)

    def play():
        strings.apply(rest, print, lengths)

    def interrupt(_, frame):
        if frame.f_code is play.__code__:
            raise InterruptedError

    before = signal.signal(signal.SIGPROF, interrupt)
    signal.setitimer(signal.ITIMER_PROF, 0.001, 0.001)
    try:
        while len(lengths) < len(edits):
            try:
                play()
            except InterruptedError:
                interrupts += 1
                if len(lengths) + rest.__length_hint__() < len(edits):  # its search was cut short
                    lengths.append(strings.length)
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)
    assert interrupts
    assert lengths == truth
