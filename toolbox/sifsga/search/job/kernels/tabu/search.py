"""The loop of the tabu search.

A move is tabu if it would restore an order of two operations that a recent move reversed, or take
an operation back to a unit that it has recently left (Dell'Amico and Trubian 1993). It is made all
the same if its estimate beats the best length so far.
"""

from typing import NamedTuple

from sifsga.search.job.kernels.pointers import as_pointers
from sifsga.search.job.kernels.tabu.graph import Graph, load, may_precede, move
from sifsga.search.job.kernels.tabu.neighbourhood import Move, list_moves, longest_path
from sifsga.search.kernels.lanes import signed
from sifsga.search.kernels.workspace import SPENT, Workspace, evaluations_left, random_below
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined, kernel

TABLE_BITS = 13
_NONE = 2**63 - 1


class Memory(NamedTuple):
    """One worker's scratch space."""

    moves: Array
    keys: IntArray
    """For each move: its estimate, random bits that break ties, and its index."""
    cursors: IntArray
    """A node for each unit."""
    tabu: IntArray
    """A hash table of pairs of nodes: the iteration until which the one may not go before the
    other. An operation and its old unit's boundary node are such a pair too."""
    order: IntArray


class Settings(NamedTuple):
    """How one search runs."""

    first: int
    end: int
    """The window."""
    iterations: int
    target: int
    """A length that is short enough to stop at."""
    tenure: int
    tenure_spread: int
    unit_tenure: int
    workload_penalty: float


@kernel
def tabu_search(
    work: Workspace, arrays: Graph, scratch: Memory, settings: Settings, order: Array, modes: Array
) -> int:
    """Shorten the longest path through the window, and return its length.

    `order` holds the operations' nodes, and `modes` a mode for each node. They are replaced with
    the best solution. Each iteration counts as an evaluation.
    """
    graph = as_pointers(arrays)
    memory = as_pointers(scratch)
    counters = as_pointers(work.counters)
    nodes = graph.nodes
    for index in order:
        nodes[index].mode = modes[index]
    entries = load(graph, as_pointers(order), len(order), settings.first, settings.end)
    window = memory.order
    size = settings.end - settings.first
    for position in range(size):
        window[position] = order[settings.first + position]
    for slot in range(2**TABLE_BITS):
        memory.tabu[slot] = 0
    best = _NONE
    for iteration in range(1, settings.iterations + 2):
        length, start = longest_path(graph, entries, counters)
        if length < best:
            best = length
            for position in range(size):
                index = order[settings.first + position] = window[position]
                modes[index] = nodes[index].mode
        if best <= settings.target or iteration > settings.iterations:
            break
        if evaluations_left(work) <= 0:
            break
        counters[SPENT] += 1
        penalty = settings.workload_penalty
        count = list_moves(graph, start, memory.moves, memory.cursors, penalty, counters)
        chosen = _choose(graph, memory, count, iteration, min(best, length), counters)
        if chosen < 0:
            break
        made = memory.moves[chosen]
        tenure = settings.tenure if made.mode == nodes[made.node].mode else settings.unit_tenure
        until = iteration + tenure + random_below(counters, settings.tenure_spread + tenure)
        _forbid_return(graph, memory.tabu, made, until)
        move(graph, window, size, signed(made.node), signed(made.mode), signed(made.behind))
    return best


@inlined
def _choose(
    graph: Graph, memory: Memory, count: int, iteration: int, best: int, counters: IntArray
) -> int:
    """The move of least estimate that is allowed, or else a random tabu one, or else -1."""
    keys = memory.keys
    salt = random_below(counters, 2**31) | 1
    for row in range(count):
        keys[row] = signed(memory.moves[row].estimate) << 32 | ((row + 1) * salt & 0xFF000000) | row
    fallback = -1
    forbidden = 0
    for _ in range(count):
        least = _NONE
        for row in range(count):
            least = min(least, keys[row])
        row = least & 0xFFFFFF
        keys[row] = _NONE
        candidate = memory.moves[row]
        if _is_acyclic(graph.nodes, candidate):
            if candidate.estimate < best or _tabu_until(graph, memory.tabu, candidate) < iteration:
                return row
            forbidden += 1
            if random_below(counters, forbidden) == 0:
                fallback = row
    return fallback


@inlined
def _is_acyclic(nodes: Array, candidate: Move) -> bool:
    index = signed(candidate.node)
    behind = nodes[candidate.behind]
    return not (
        may_precede(nodes[index + 1], behind) or may_precede(nodes[behind.next], nodes[index - 1])
    )


@inlined
def _slot(one: int, other: int) -> int:
    return (one * 0x9E3779B1 + other * 0x85EBCA6B) >> 16 & (2**TABLE_BITS - 1)


@inlined
def _passed(nodes: Array, candidate: Move) -> tuple[int, int, bool]:
    """The node before those that a move passes, the last of them, and whether they follow."""
    node = nodes[candidate.node]
    if nodes[candidate.behind].position > node.position:
        return signed(candidate.node), signed(candidate.behind), True
    return signed(candidate.behind), signed(node.previous), False


@inlined
def _tabu_until(graph: Graph, tabu: IntArray, candidate: Move) -> int:
    nodes = graph.nodes
    index = signed(candidate.node)
    if candidate.mode != nodes[index].mode:
        return signed(tabu[_slot(index, graph.first_ring + graph.mode_unit[candidate.mode])])
    other, last, is_later = _passed(nodes, candidate)
    until = 0
    while other != last:
        other = signed(nodes[other].next)
        until = max(until, tabu[_slot(other, index) if is_later else _slot(index, other)])
    return until


@inlined
def _forbid_return(graph: Graph, tabu: IntArray, made: Move, until: int) -> None:
    nodes = graph.nodes
    index = signed(made.node)
    if made.mode != nodes[index].mode:
        tabu[_slot(index, graph.first_ring + graph.mode_unit[nodes[index].mode])] = until
        return
    other, last, is_later = _passed(nodes, made)
    while other != last:
        other = signed(nodes[other].next)
        tabu[_slot(index, other) if is_later else _slot(other, index)] = until
