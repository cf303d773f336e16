"""The makespan of one machine with set-ups, and so of a no-wait shop, as a travelling salesman's tour.

Two neighbouring stretches change places, which is the simplest move that turns none round and costs three look-ups.
At a local optimum three short stretches are shuffled, and only the jobs at the seams are looked at again.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.line import ARRIVAL, FAMILY, TO_FAMILY, Features, Line
from sifsga.search.kernels.workspace import NOISE, SPENT, Workspace, allowance, draw
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

CURRENT, ACCEPTED, BEST, SPARE = range(4)
NEAREST, STRETCH, MOST_JOBS = 12, 30, 2000


class Map(NamedTuple):
    """The last place is no job: it is where the tour starts and ends."""

    distances: IntArray
    nearest: IntArray


class Tourist(NamedTuple):
    temperature: float
    tours: IntArray
    lengths: IntArray
    places: IntArray
    """Where each job is in the current tour."""
    pending: IntArray
    """A stack of the jobs to look at again. Its height is at the end."""


def make_map(line: Line, features: Features | None) -> Map | None:
    """None unless the makespan is the length of a tour."""
    jobs = len(line.times)
    if features is None or features.has_gaps or len(line.ready) > 1 or not 4 <= jobs <= MOST_JOBS:
        return None
    if line.times[:, 1 + ARRIVAL].max() > line.ready[0] + max(
        0, features.setups[features.last_families[0]].min()
    ):
        return None
    before = np.append(line.times[:, 1 + FAMILY], features.last_families[0])
    distances = np.zeros((jobs + 1, jobs + 1), np.int64)
    distances[:, :jobs] = features.setups[before][:, line.times[:, 1 + TO_FAMILY], 0]
    np.fill_diagonal(distances, 2**40)
    # Every tour leaves and enters each place once, so this changes all alike, and makes "near" mean more.
    distances += _prices(distances)
    distances -= distances.min(axis=1, keepdims=True)
    nearest = distances.argsort(axis=1, kind="stable")[:, : min(NEAREST, jobs)]
    return Map(distances, np.ascontiguousarray(nearest))


def _prices(distances: IntArray) -> IntArray:
    """A price for entering each place, such that few are the nearest to more than one other."""
    size = len(distances)
    reduced = distances - distances.min(axis=1, keepdims=True)
    prices = -reduced.min(axis=0).astype(float)
    near = np.sort(reduced + prices, axis=1)[:, : min(10, size - 1)]
    scale, rounds = float(np.rint(near[:, -1] - near[:, 0]).mean()), min(200, 5 * 10**7 // size**2)
    for done in range(rounds):
        wanted = np.bincount((reduced + prices).argmin(axis=1), minlength=size)
        prices += 0.3 * scale * (1 - done / rounds) * np.clip(wanted - 1, -1, 2)
    return np.rint(prices).astype(np.int64)


def make_tourist(area: Map, sequence: IntArray, temperature: float) -> Tourist:
    tour = np.append(sequence, len(sequence)).astype(np.int64)
    length, pending = (
        area.distances[tour, np.roll(tour, -1)].sum(),
        np.resize(tour, 8 * len(tour) + 1),
    )
    pending[-1] = len(tour)
    return Tourist(temperature, np.tile(tour, (4, 1)), np.full(4, length), tour.argsort(), pending)


def best_sequence(tourist: Tourist) -> IntArray:
    tour = tourist.tours[BEST]
    return np.roll(tour, -tour.argmax())[1:]


@kernel
def travel(work: Workspace, area: Map, tourist: Tourist) -> None:
    lengths, pending, size = tourist.lengths, tourist.pending, len(tourist.places)
    while allowance(work) > NEAREST * NEAREST:
        if pending[-1]:
            pending[-1] -= 1
            _improve(work, area, tourist, pending[pending[-1]])
            continue
        tolerance = tourist.temperature * work.noise[draw(work.counters, NOISE)]
        kept = CURRENT if lengths[CURRENT] <= lengths[ACCEPTED] + tolerance else ACCEPTED
        _copy(tourist, kept, CURRENT + ACCEPTED - kept)
        if lengths[CURRENT] < lengths[BEST]:
            _copy(tourist, kept, BEST + 0 * kept)
        start, most = draw(work.counters, size), min(STRETCH, (size - 1) // 3)
        first, second, third = (
            1 + draw(work.counters, most),
            1 + draw(work.counters, most),
            1 + draw(work.counters, most),
        )
        _exchange(area, tourist, start, first, second + third)
        _exchange(area, tourist, start, second, third)
        work.counters[SPENT] += 1


@inlined
def _improve(work: Workspace, area: Map, tourist: Tourist, job: int) -> None:
    """Make the first exchange that shortens the tour, of those whose stretches follow this job."""
    distances, tour, places, size = (
        area.distances,
        tourist.tours[CURRENT],
        tourist.places,
        len(tourist.places),
    )
    start = _wrapped(places[job] + 1, size)
    for head in area.nearest[job]:
        gain = distances[job, tour[start]] - distances[job, head]
        if gain <= 0:
            return
        first, end = _wrapped(places[head] - start + size, size), tour[places[head] - 1]
        gain += distances[end, head]
        for rest in area.nearest[end]:
            if gain <= distances[end, rest]:
                break
            work.counters[SPENT] += 1
            both, last = _wrapped(places[rest] - start + size, size), tour[places[rest] - 1]
            if (
                both > first
                and gain - distances[end, rest] + distances[last, rest]
                > distances[last, tour[start]]
            ):
                _exchange(area, tourist, start, first, both - first)
                return


@subroutine
def _exchange(area: Map, tourist: Tourist, start: int, first: int, second: int) -> None:
    """From `start` on, the `first` so many jobs change places with the `second` so many."""
    tour, spare, pending, size = (
        tourist.tours[CURRENT],
        tourist.tours[SPARE],
        tourist.pending,
        len(tourist.places),
    )
    for seam in (0 * first, first, first + second):
        place = _wrapped(start + seam, size)
        tourist.lengths[CURRENT] -= area.distances[tour[place - 1], tour[place]]
        if pending[-1] < len(pending) - 1:
            pending[pending[-1]] = tour[place - 1]
            pending[-1] += 1
    for step in range(first + second):
        spare[_wrapped(step + second, first + second)] = tour[_wrapped(start + step, size)]
    for step in range(first + second):
        place = _wrapped(start + step, size)
        tour[place], tourist.places[spare[step]] = spare[step], place
    for seam in (0 * first, second, first + second):
        place = _wrapped(start + seam, size)
        tourist.lengths[CURRENT] += area.distances[tour[place - 1], tour[place]]


@inlined
def _wrapped(place: int, size: int) -> int:
    return place - size if place >= size else place


@subroutine
def _copy(tourist: Tourist, source: int, target: int) -> None:
    tourist.lengths[target] = tourist.lengths[source]
    for place, job in enumerate(tourist.tours[source]):
        tourist.tours[target, place], tourist.places[job] = job, place
