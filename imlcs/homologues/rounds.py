"""Searches in rounds, each with a model of what the one before has found, as jackhmmer does."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from queue import Queue
from threading import Lock
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imlcs.errors import counted, warn
from imlcs.homologues.database import Database, Targets
from imlcs.homologues.found import Tally
from imlcs.homologues.hits import Hit, deepest, family_of
from imlcs.homologues.memory import LARGE_TABLES, LONGEST_TARGET, threads_that_fit
from imlcs.homologues.model import Model, Pipeline, new_pipeline
from imlcs.homologues.queries import Query
from imlcs.homologues.settings import SearchSettings
from imlcs.progress import bar_of_bytes
from imlcs.threads import Stop, in_threads

SPARE = 8  # times as many hits are held as are wanted, since near copies go only at the end
MOST_HELD = 250_000_000  # residues of hits, if every query that shares a pass finds the most


@dataclass
class Search:
    """One query's, as far as it has come."""

    query: Query
    family: list[Hit] = field(default_factory=list)
    rounds: int = 0
    searched: int = 0  # sequences in the database
    # Homologues that were not needed. Aligning them again would be most of a later round's work.
    spare: NDArray[np.intp] = field(default_factory=lambda: np.empty(0, np.intp))
    near_copies: int = 0  # among those

    @property
    def tally(self) -> Tally:
        return Tally(len(self.family) + len(self.spare), self.near_copies, len(self.family))


class Pipelines(NamedTuple):
    own: list[Pipeline]  # one for each thread
    shared: Queue[Pipeline]  # for long targets


def search_all(
    queries: list[Query], database: Database, settings: SearchSettings, threads: int, progress: bool
) -> Iterator[Search]:
    """In the queries' order."""
    if queries:
        threads = threads_that_fit(max(len(query.sequence) for query in queries), threads)
        database.check_whole()
    # Their tables are not freed at once when they are dropped, so all rounds share them.
    pipelines = Pipelines([new_pipeline() for _ in range(threads)], Queue())
    for _ in range(min(threads, LARGE_TABLES)):
        pipelines.shared.put(new_pipeline())
    for batch in batches(queries, settings):
        going = searches = list(map(Search, batch))
        for number in range(1, settings.rounds + 1):
            with bar_of_bytes(progress, f"{database.name}, round {number}", database.path) as done:
                going = Round(going, database.blocks(done), settings).run(pipelines)
            if not going:
                break
        yield from searches


def batches(queries: list[Query], settings: SearchSettings) -> Iterator[list[Query]]:
    batch, held = list[Query](), 0
    for query in queries:
        held += (own := SPARE * settings.max_sequences * len(query.sequence))
        if batch and held > MOST_HELD:
            yield batch
            batch, held = [], own
        batch.append(query)
    yield from [batch] if batch else []


class Round:
    """One pass over the database. Each thread takes the next block, and all queries through it."""

    def __init__(
        self, searches: list[Search], blocks: Iterator[Targets], settings: SearchSettings
    ) -> None:
        self.searches, self.blocks, self.settings = searches, blocks, settings
        self.models = [Model(own.query.sequence, own.family, own.spare) for own in searches]
        self.hits = [list[Hit]() for _ in searches]
        # All hits' numbers, P-values and checksums.
        self.seen = [(array("q"), array("d"), array("q")) for _ in searches]
        self.limits = [SPARE * settings.max_sequences for _ in searches]
        self.count = self.too_long = 0
        self.reading, self.keeping = Lock(), Lock()

    def run(self, pipelines: Pipelines) -> list[Search]:
        """Updates the searches, and returns those that found something new."""
        in_threads(partial(self.work, pipelines.shared), pipelines.own, len(pipelines.own))
        if self.too_long and not self.searches[0].rounds:
            skipped = counted(self.too_long, "sequence")
            warn(f"skipped {skipped} of the database, of over {LONGEST_TARGET:,} residues")
        going = []
        for n, search in enumerate(self.searches):
            hits = [h for h in self.pruned(n) if h.p_value * self.count <= self.settings.e_value]
            family, copies = family_of(search.query.sequence, hits, self.settings.max_sequences)
            if {hit.number for hit in family} - {hit.number for hit in search.family}:
                going.append(search)
            numbers, p_values, checksums = map(np.array, self.seen[n])
            is_spare = p_values * self.count <= self.settings.e_value
            is_spare &= ~np.isin(numbers, [hit.number for hit in family])
            search.spare = np.union1d(search.spare, numbers[is_spare])
            is_copy = np.isin(checksums, [hit.checksum for hit in family + copies])
            search.near_copies += int(np.count_nonzero(is_spare & is_copy))
            search.family, search.rounds, search.searched = family, search.rounds + 1, self.count
        return going

    def work(self, shared: Queue[Pipeline], pipeline: Pipeline, stop: Stop | None) -> None:
        while targets := self.next_block():
            # The database is at least this large, so no weaker hit can be significant.
            most_p = self.settings.e_value / max(1, targets.before + len(targets.headers))
            for n, model in enumerate(self.models):
                for hits in model.hits(targets, most_p, pipeline, shared):
                    self.keep(n, hits)
                    if stop:
                        stop()

    def keep(self, n: int, hits: list[Hit]) -> None:
        with self.keeping:
            self.hits[n] += hits
            self.seen[n][0].extend(hit.number for hit in hits)
            self.seen[n][1].extend(hit.p_value for hit in hits)
            self.seen[n][2].extend(hit.checksum for hit in hits)
            if len(self.hits[n]) > self.limits[n]:
                self.hits[n] = self.pruned(n)
                self.limits[n] = max(self.limits[n], 5 * len(self.hits[n]) // 4)

    def next_block(self) -> Targets | None:
        with self.reading:
            if targets := next(self.blocks, None):
                self.count += len(targets.headers)
                self.too_long += int((targets.lengths > LONGEST_TARGET).sum())
            return targets

    def pruned(self, n: int) -> list[Hit]:
        return deepest(self.hits[n], self.models[n].length, SPARE * self.settings.max_sequences)
