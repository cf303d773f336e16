"""Iterated local search for a makespan that is the length of a travelling salesman's tour.

That holds for one machine with set-ups, and so for a no-wait shop (Wismer 1972). The local search
exchanges two adjacent segments, the 3-opt move that reverses none, which costs three look-ups. At
a local optimum a double bridge (Martin, Otto and Felten 1991) reorders three short segments, and
only the jobs at their joins are looked at again.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.flow.kernels.lane_shop import (
    EARLIEST_START,
    FAMILY,
    TO_FAMILY,
    LaneFeatures,
    LaneShop,
)
from sifsga.search.kernels.lanes import not_literal
from sifsga.search.kernels.workspace import (
    SAMPLES,
    SPENT,
    Workspace,
    evaluations_left,
    random_below,
)
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

CURRENT, ACCEPTED, BEST, SPARE = range(4)
NEIGHBOURS = 12
MAX_SEGMENT = 30
"""The longest segment of a double bridge."""
MAX_JOBS = 2000


class TourGraph(NamedTuple):
    """A node for each job, and a last one at which the tour starts and ends."""

    distances: IntArray
    neighbours: IntArray
    """For each node, its nearest successors."""


class TourState(NamedTuple):
    """The temperature of one search, and all that it needs to go on after a pause."""

    temperature: float
    tours: IntArray
    lengths: IntArray
    """Of the CURRENT tour, the last local optimum that was ACCEPTED, the BEST, and a SPARE."""
    positions: IntArray
    """Where each node is in the current tour."""
    stack: IntArray
    """The nodes to look at again. The last element is the height of the stack."""


def make_graph(shop: LaneShop, features: LaneFeatures | None) -> TourGraph | None:
    """The shop as a graph; None unless its makespan is the length of a tour."""
    jobs = len(shop.times)
    if features is None or features.has_skips or len(shop.ready) > 1 or not 4 <= jobs <= MAX_JOBS:
        return None
    first_family = features.last_families[0]
    first_start = shop.ready[0] + max(0, features.setups[first_family].min())
    if shop.times[:, 1 + EARLIEST_START].max() > first_start:
        return None
    families = np.append(shop.times[:, 1 + FAMILY], first_family)
    distances = np.zeros((jobs + 1, jobs + 1), np.int64)
    distances[:, :jobs] = features.setups[families][:, shop.times[:, 1 + TO_FAMILY], 0]
    np.fill_diagonal(distances, 2**40)
    # Every tour enters and leaves each node once, so these change all tours' lengths alike. They
    # make the nearest neighbours more likely to be those of the best tour.
    distances += _node_penalties(distances)
    distances -= distances.min(axis=1, keepdims=True)
    neighbours = distances.argsort(axis=1, kind="stable")[:, : min(NEIGHBOURS, jobs)]
    return TourGraph(distances, np.ascontiguousarray(neighbours))


def _node_penalties(distances: IntArray) -> IntArray:
    """A penalty for entering each node, such that few are the nearest to more than one other.

    It is found by subgradient steps on the Lagrangian dual of the assignment problem.
    """
    size = len(distances)
    reduced = distances - distances.min(axis=1, keepdims=True)
    penalties = -reduced.min(axis=0).astype(float)
    nearest = np.sort(reduced + penalties, axis=1)[:, : min(10, size - 1)]
    scale = np.rint(nearest[:, -1] - nearest[:, 0]).mean()
    rounds = min(200, 5 * 10**7 // size**2)
    for done in range(rounds):
        in_degrees = np.bincount((reduced + penalties).argmin(axis=1), minlength=size)
        penalties += 0.3 * scale * (1 - done / rounds) * np.clip(in_degrees - 1, -1, 2)
    return np.rint(penalties).astype(np.int64)


def make_tour_state(graph: TourGraph, sequence: IntArray, temperature: float) -> TourState:
    """A search from `sequence`, with all nodes still to be looked at."""
    tour = np.append(sequence, len(sequence)).astype(np.int64)
    length = graph.distances[tour, np.roll(tour, -1)].sum()
    stack = np.resize(tour, 8 * len(tour) + 1)
    stack[-1] = len(tour)
    return TourState(temperature, np.tile(tour, (4, 1)), np.full(4, length), tour.argsort(), stack)


def best_sequence(state: TourState) -> IntArray:
    """The jobs of the best tour, from its start."""
    tour = state.tours[BEST]
    return np.roll(tour, -tour.argmax())[1:]


@kernel
def search_tours(work: Workspace, graph: TourGraph, state: TourState) -> None:
    """Improve the current tour, and at each local optimum accept or reject it and perturb it."""
    lengths = state.lengths
    stack = state.stack
    size = len(state.positions)
    while evaluations_left(work) > NEIGHBOURS * NEIGHBOURS:
        if stack[-1]:
            stack[-1] -= 1
            _improve_after(work, graph, state, stack[stack[-1]])
            continue
        tolerance = state.temperature * work.exponentials[random_below(work.counters, SAMPLES)]
        kept = CURRENT if lengths[CURRENT] <= lengths[ACCEPTED] + tolerance else ACCEPTED
        _copy(state, kept, CURRENT + ACCEPTED - kept)
        if lengths[CURRENT] < lengths[BEST]:
            _copy(state, kept, not_literal(BEST))
        start = random_below(work.counters, size)
        longest = min(MAX_SEGMENT, (size - 1) // 3)
        first = 1 + random_below(work.counters, longest)
        second = 1 + random_below(work.counters, longest)
        third = 1 + random_below(work.counters, longest)
        _exchange_segments(graph, state, start, first, second + third)
        _exchange_segments(graph, state, start, second, third)
        work.counters[SPENT] += 1


@inlined
def _improve_after(work: Workspace, graph: TourGraph, state: TourState, node: int) -> None:
    """Make the first exchange that shortens the tour, of two segments that follow the node."""
    distances = graph.distances
    tour = state.tours[CURRENT]
    positions = state.positions
    size = len(positions)
    start = _wrapped(positions[node] + 1, size)
    for second_start in graph.neighbours[node]:
        gain = distances[node, tour[start]] - distances[node, second_start]
        if gain <= 0:
            return
        first_length = _wrapped(positions[second_start] - start + size, size)
        first_end = tour[positions[second_start] - 1]
        gain += distances[first_end, second_start]
        for successor in graph.neighbours[first_end]:
            gain_left = gain - distances[first_end, successor]
            if gain_left <= 0:
                break
            work.counters[SPENT] += 1
            second_length = _wrapped(positions[successor] - start + size, size) - first_length
            second_end = tour[positions[successor] - 1]
            gain_left += distances[second_end, successor]
            if second_length > 0 and gain_left > distances[second_end, tour[start]]:
                _exchange_segments(graph, state, start, first_length, second_length)
                return


@subroutine
def _exchange_segments(
    graph: TourGraph, state: TourState, start: int, first: int, second: int
) -> None:
    """From the position `start` on, exchange two segments with the lengths `first` and `second`."""
    tour = state.tours[CURRENT]
    spare = state.tours[SPARE]
    stack = state.stack
    size = len(state.positions)
    both = first + second
    for join in (not_literal(0), first, both):
        position = _wrapped(start + join, size)
        state.lengths[CURRENT] -= graph.distances[tour[position - 1], tour[position]]
        if stack[-1] < len(stack) - 1:
            stack[stack[-1]] = tour[position - 1]
            stack[-1] += 1
    for offset in range(both):
        spare[_wrapped(offset + second, both)] = tour[_wrapped(start + offset, size)]
    for offset in range(both):
        position = _wrapped(start + offset, size)
        node = spare[offset]
        tour[position] = node
        state.positions[node] = position
    for join in (not_literal(0), second, both):
        position = _wrapped(start + join, size)
        state.lengths[CURRENT] += graph.distances[tour[position - 1], tour[position]]


@inlined
def _wrapped(position: int, size: int) -> int:
    return position - size if position >= size else position


@subroutine
def _copy(state: TourState, source: int, target: int) -> None:
    state.lengths[target] = state.lengths[source]
    for position, node in enumerate(state.tours[source]):
        state.tours[target, position] = node
        state.positions[node] = position
