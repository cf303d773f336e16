"""The moves on a critical path, each with an estimate of the longest path through what it moves.

Within a block these are the moves of N7 (Zhang, Li, Guan and Rao 2007), with the estimate of Balas
and Vazacopoulos (1998). That takes constant time here, because the operations that a move passes
are summed up as a `Segment`, which grows by one from move to move. An operation that has a choice
goes to the best place on each other unit, by the k-insertion of Mastrolilli and Gambardella (2000).
"""

from typing import Any, NamedTuple

import numpy as np

from sifsga.search.job.kernels.tabu.graph import BOUNDARY, Graph, job_tail, ready_time
from sifsga.search.kernels.lanes import signed
from sifsga.search.kernels.workspace import random_below
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined

MOVE = np.dtype([(name, np.uint32) for name in ("estimate", "node", "mode", "behind")], align=True)
Move = Any
MOST_MODES = 32
"""So many of an operation's modes are tried in one iteration."""


class Segment(NamedTuple):
    """Consecutive operations of a queue, as the longest paths that the rest of the graph sees."""

    time: int
    """From the first one's start to the last one's end."""
    end: int
    """From the source, entering by a job, to the last one's end."""
    tail: int
    """From the first one's start, leaving by a job, to the sink."""
    through: int
    """From the source to the sink, entering and leaving by jobs."""


@inlined
def _single(nodes: Array, index: int) -> Segment:
    time = signed(nodes[index].time)
    end = ready_time(nodes, index) + time
    tail = job_tail(nodes, index)
    return Segment(time, end, time + tail, end + tail)


@inlined
def _joined(one: Segment, other: Segment) -> Segment:
    return Segment(
        one.time + other.time,
        max(one.end + other.time, other.end),
        max(one.tail, one.time + other.tail),
        max(one.through, other.through, one.end + other.tail),
    )


@inlined
def _note(
    nodes: Array, move: Move, index: int, behind: int, segment: Segment, first: int, last: int
) -> None:
    """Fill in a move that turns the operations from `first` to `last` into this segment."""
    head = nodes[nodes[first].previous].end
    tail = nodes[nodes[last].next].tail
    move.estimate = max(
        segment.through, head + segment.tail, max(segment.end, head + segment.time) + tail
    )
    move.node = index
    move.mode = nodes[index].mode
    move.behind = behind


@inlined
def longest_path(graph: Graph, entries: int, counters: IntArray) -> tuple[int, int]:
    """The length of the longest paths through the window, and the first node of a random one."""
    nodes = graph.nodes
    salt = random_below(counters, 2**31) | 1
    best = 0
    for entry in range(entries):
        index = signed(graph.entries[entry])
        length = ready_time(nodes, index) + nodes[index].tail
        best = max(best, length << 32 | (index * salt & 0xFF000000) | index)
    for unit in range(graph.units):
        front = graph.fronts[unit]
        index = signed(nodes[front].next)
        if nodes[index].position != BOUNDARY:
            length = nodes[front].end + nodes[index].tail
            best = max(best, length << 32 | (index * salt & 0xFF000000) | index)
    return best >> 32, best & 0xFFFFFF if best else signed(graph.entries[0])


@inlined
def list_moves(
    graph: Graph, start: int, moves: Array, cursors: IntArray, penalty: float, counters: IntArray
) -> int:
    """Fill in the moves on a random critical path from the node `start`, and return their number.

    `penalty` is added to an estimate for each tick that the move adds to the workload.
    """
    nodes = graph.nodes
    coins = random_below(counters, 2**31)
    for unit in range(graph.units if graph.has_choice else 0):
        cursors[unit] = graph.fronts[unit]
    count = signed(0)
    first = index = start
    while True:
        node = nodes[index]
        if graph.has_choice:
            count = _insertions(graph, index, moves, count, cursors, penalty, coins)
        following = nodes[node.next]
        by_job = job_tail(nodes, index)
        is_inside = following.position != BOUNDARY
        if is_inside and following.tail + (coins >> (index & 15) & 1) > by_job:
            index = signed(node.next)
            continue
        if first != index:
            count = _block_moves(nodes, first, index, moves, count)
        if following.tail > by_job or nodes[index + 1].position == BOUNDARY:
            return count
        first = index = index + 1


@inlined
def _block_moves(nodes: Array, first: int, last: int, moves: Array, count: int) -> int:
    """Add the moves that give a block another last operation, and then another first one."""
    before = nodes[nodes[first].previous]
    after = nodes[nodes[last].next]
    # Nothing is gained at an end of the block that its unit's own boundary holds in place.
    can_end_sooner = after.position != BOUNDARY or after.tail < job_tail(nodes, last)
    can_start_sooner = before.position != BOUNDARY or before.end < ready_time(nodes, first)
    if can_end_sooner:
        outer = _single(nodes, last)
        index = signed(nodes[last].previous)
        inner = _single(nodes, index)
        _note(nodes, moves[count], index, last, _joined(outer, inner), index, last)
        count += 1
        while index != first:
            index = signed(nodes[index].previous)
            single = _single(nodes, index)
            segment = _joined(_joined(inner, outer), single)
            _note(nodes, moves[count], index, last, segment, index, last)
            inner = _joined(single, inner)
            behind = signed(nodes[index].previous)
            _note(nodes, moves[count + 1], last, behind, _joined(outer, inner), index, last)
            count += 2
    if can_start_sooner and not (can_end_sooner and nodes[first].next == last):
        outer = _single(nodes, first)
        index = signed(nodes[first].next)
        inner = _single(nodes, index)
        _note(nodes, moves[count], first, index, _joined(inner, outer), first, index)
        count += 1
        behind = signed(nodes[first].previous)
        while index != last:
            index = signed(nodes[index].next)
            single = _single(nodes, index)
            segment = _joined(single, _joined(outer, inner))
            _note(nodes, moves[count], index, behind, segment, first, index)
            inner = _joined(inner, single)
            _note(nodes, moves[count + 1], first, index, _joined(inner, outer), first, index)
            count += 2
    return count


@inlined
def _insertions(
    graph: Graph,
    index: int,
    moves: Array,
    count: int,
    cursors: IntArray,
    penalty: float,
    offset: int,
) -> int:
    """Add an operation's best move to each other unit. `cursors` advance along with the path."""
    nodes = graph.nodes
    node = nodes[index]
    first = signed(graph.first_mode[index])
    end = signed(graph.first_mode[index + 1])
    if end - first > MOST_MODES:
        first += offset % (end - first - MOST_MODES + 1)
        end = first + MOST_MODES
    ready = ready_time(nodes, index)
    tail = job_tail(nodes, index)
    for mode in range(first, end):
        if mode == node.mode:
            continue
        unit = graph.mode_unit[mode]
        behind = cursors[unit]
        following = nodes[nodes[behind].next]
        while following.end <= ready and following.position != BOUNDARY:
            behind = nodes[behind].next
            following = nodes[following.next]
        cursors[unit] = best = behind
        least = max(ready, nodes[behind].end) + max(tail, following.tail)
        while following.tail > tail and following.position != BOUNDARY:
            behind = nodes[behind].next
            length = following.end + max(tail, nodes[following.next].tail)
            following = nodes[following.next]
            best = behind if length < least else best
            least = min(least, length)
        time = graph.mode_time[mode]
        move = moves[count]
        move.estimate = max(0, least + time + int(penalty * (time - node.time)))
        move.node = index
        move.mode = mode
        move.behind = best
        count += 1
    return count
