"""A solution as a disjunctive graph, with its heads, tails and topological order.

The nodes of a job's operations are consecutive, and a boundary node stands before and after each
job. Its `end` is the next job's release, and its `tail` what must follow the previous job. Each
unit's queue is a ring through one more boundary node, whose `end` is when the unit is ready.

A search may be confined to a *window* of the order. The operations before and after it are then
boundary nodes too. Times are whole numbers.
"""

from typing import Any, NamedTuple

import numpy as np

from sifsga.search.kernels.lanes import signed
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined

NODE = np.dtype(
    [
        ("end", np.int32),  # the head plus the time
        ("tail", np.int32),  # the longest path from the operation's start
        ("time", np.int32),
        ("wait", np.int32),
        ("previous", np.uint32),  # in the queue
        ("next", np.uint32),
        ("position", np.int32),  # in the order
        ("mode", np.uint32),
    ],
    align=True,
)
Node = Any
BOUNDARY, DEFERRED = -1, -2
"""Positions: of a boundary node, and for a moment of one that `_defer` has taken out."""


class Graph(NamedTuple):
    """One worker's solution, and the modes that it may choose from."""

    nodes: Array
    first_mode: IntArray
    """For each node, where its modes begin. They end where the next node's begin."""
    mode_unit: IntArray
    mode_time: IntArray
    units: int
    has_choice: bool
    first_ring: int
    """The boundary node of unit 0. Those of the other units follow."""
    fronts: IntArray
    """For each unit, the last boundary node before its operations in the window."""
    entries: IntArray
    """Room for each job's first node in the window."""
    deferred: IntArray
    """Room for `_defer`."""


@inlined
def ready_time(nodes: Array, index: int) -> int:
    """When an operation's job is ready for it."""
    before = nodes[index - 1]
    return before.end + before.wait


@inlined
def job_tail(nodes: Array, index: int) -> int:
    """The longest path from an operation's end through the rest of its job."""
    return nodes[index].wait + nodes[index + 1].tail


@inlined
def may_precede(one: Node, other: Node) -> bool:
    """Whether `one` is `other`, or its head, tail and position allow a path to it."""
    if one.position == BOUNDARY or one.position >= other.position:
        return one.position == other.position != BOUNDARY
    return one.end <= other.end - other.time and one.tail - one.time >= other.tail


@inlined
def update_times(nodes: Array, order: IntArray, size: int, first: int, last: int) -> None:
    """Compute the heads from the position `first` on, and the tails up to the position `last`."""
    for position in range(first, size):
        index = signed(order[position])
        node = nodes[index]
        node.end = max(ready_time(nodes, index), nodes[node.previous].end) + node.time
    for position in range(last, -1, -1):
        index = signed(order[position])
        node = nodes[index]
        node.tail = max(job_tail(nodes, index), nodes[node.next].tail) + node.time


@inlined
def _link(graph: Graph, index: int, behind: int) -> None:
    nodes = graph.nodes
    node = nodes[index]
    node.time = graph.mode_time[node.mode]
    node.previous = behind
    node.next = nodes[behind].next
    nodes[node.next].previous = index
    nodes[behind].next = index


@inlined
def load(graph: Graph, order: IntArray, size: int, first: int, end: int) -> int:
    """Queue the nodes in this order, in the modes that they hold, and confine them to a window.

    Return the number of `entries`.
    """
    nodes = graph.nodes
    for unit in range(graph.units):
        ring = graph.first_ring + unit
        nodes[ring].previous = nodes[ring].next = graph.fronts[unit] = ring
    entries = 0
    for position in range(size):
        index = signed(order[position])
        unit = graph.mode_unit[nodes[index].mode]
        _link(graph, index, signed(nodes[graph.first_ring + unit].previous))
        nodes[index].position = position - first if first <= position < end else BOUNDARY
        if position < first:
            graph.fronts[unit] = index
        elif position < end and nodes[index - 1].position == BOUNDARY:
            graph.entries[entries] = index
            entries += 1
    update_times(nodes, order, size, signed(0), size - 1)
    return entries


@inlined
def move(graph: Graph, order: IntArray, size: int, index: int, mode: int, behind: int) -> None:
    """Put an operation behind another node, and compute the heads and tails that can change."""
    nodes = graph.nodes
    node = nodes[index]
    nodes[node.previous].next = node.next
    nodes[node.next].previous = node.previous
    node.mode = mode
    _link(graph, index, behind)
    first = last = signed(node.position)
    if nodes[behind].position > last:
        last = signed(nodes[behind].position)
    elif BOUNDARY < nodes[node.next].position < first:
        first = signed(nodes[node.next].position)
    _defer(graph, order, first, last)
    update_times(nodes, order, size, first, last)


@inlined
def _defer(graph: Graph, order: IntArray, first: int, last: int) -> None:
    """Mend the order: put its node at `first`, and all that depend on it, after that at `last`."""
    nodes = graph.nodes
    graph.deferred[0] = order[first]
    nodes[order[first]].position = DEFERRED
    count = 1
    for position in range(first + 1, last + 1):
        index = signed(order[position])
        node = nodes[index]
        # Written without a branch, which would be mispredicted.
        earliest = min(nodes[index - 1].position, nodes[node.previous].position)
        depends = earliest == DEFERRED
        order[position - count] = graph.deferred[count] = index
        node.position = DEFERRED if depends else position - count
        count += depends
    for taken in range(count):
        position = last + 1 - count + taken
        order[position] = graph.deferred[taken]
        nodes[graph.deferred[taken]].position = position
