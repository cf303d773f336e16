"""The topological order of a solution, in which its operations are timed."""

from typing import NamedTuple

import numpy as np

from sifsga.search.job.kernels.annealing.calendars import to_clock
from sifsga.search.job.kernels.annealing.graph import Graph, Node, job_previous
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, subroutine

OLD_TIMES = np.dtype([("end", float), ("work", float), ("index", np.uint64)])
_WAITING, _ON_STACK = 2**32 - 2, 2**32 - 1
"""Positions, while the order is being mended."""


class Order(NamedTuple):
    """The order, and scratch space with an entry for each position. Position 0 is not used."""

    nodes: IntArray
    before_move: IntArray
    """The part of the order that the move has changed, as it was."""
    stack: IntArray
    is_stale: Array
    """Whether the operation there must be timed again."""
    old_times: Array
    starts: FloatArray


@inlined
def disorder(graph: Graph) -> tuple[int, int]:
    """The first and last position between which a move's new arcs run against the order."""
    nodes = graph.nodes
    first = graph.operations + 1
    last = 0
    for row in range(1, graph.saved[0].index + 1):
        node = nodes[graph.saved[row].index]
        latest = max(nodes[node.previous].position, nodes[node.tool_previous].position)
        if node.is_operation and latest > node.position:
            first = min(first, node.position)
            last = max(last, latest)
    return first, last


@inlined
def mend(graph: Graph, order: Order, first: int, last: int) -> bool:
    """Sort these positions topologically, by depth-first search. Return false at a cycle.

    An operation that the move lifted gets its position only when another needs it. So the others
    keep their order as far as possible, which stays close to that of their starts.
    """
    nodes = graph.nodes
    for position in range(first, last + 1):
        index = order.before_move[position] = order.nodes[position]
        nodes[index].position = _WAITING
    filled = first
    for takes_lifted in (False, True):
        for position in range(first, last + 1):
            node = nodes[order.before_move[position]]
            if node.position != _WAITING or (node.was_lifted and not takes_lifted):
                continue
            depth = 0
            while depth >= 0:
                needed = _latest_predecessor(graph, node)
                if needed.position == _ON_STACK:
                    return False
                if needed.position == _WAITING:
                    node.position = _ON_STACK
                    depth += 1
                    order.stack[depth] = node.index
                    node = needed
                else:
                    node.position = filled
                    order.nodes[filled] = node.index
                    filled += 1
                    node = nodes[order.stack[depth]]
                    depth -= 1
            if filled > last:
                return True
    return True


@inlined
def _latest_predecessor(graph: Graph, node: Node) -> Node:
    nodes = graph.nodes
    latest = job_previous(nodes, node)
    is_first = not latest.is_operation
    if nodes[node.previous].position > latest.position:
        latest = nodes[node.previous]
    if node.has_other_arcs:
        if nodes[node.tool_previous].position > latest.position:
            latest = nodes[node.tool_previous]
        job = graph.jobs[node.job]
        for arc in range(job.afters, job.followers if is_first else job.afters):
            if nodes[graph.arcs[arc]].position > latest.position:
                latest = nodes[graph.arcs[arc]]
    return latest


@inlined
def restore(graph: Graph, order: Order, first: int, last: int) -> None:
    """Undo `mend`."""
    for position in range(first, last + 1):
        index = order.nodes[position] = order.before_move[position]
        graph.nodes[index].position = position


@subroutine
def sort_by_start(graph: Graph, order: Order, gap: int) -> None:
    """Sort the order by the operations' starts, and equal ones as they stand.

    This is Shell's sort from the given gap, so 1 suits an order that is nearly sorted.
    """
    nodes = graph.nodes
    starts = order.starts
    step = 2 * graph.calendars.tolerance
    for position in range(1, graph.operations + 1):
        node = nodes[order.nodes[position]]
        starts[position] = node.end
        if node.time > step:
            # The step leads into the shift in which it starts, and outweighs any rounding.
            work = node.work - node.time + step
            starts[position] = to_clock(graph.calendars, node.calendar, work)
    while gap:
        for position in range(1 + gap, graph.operations + 1):
            index = order.nodes[position]
            start = starts[position]
            place = position
            while place > gap and starts[place - gap] >= start:
                other = order.nodes[place - gap]
                if starts[place - gap] == start and nodes[other].position < nodes[index].position:
                    break
                order.nodes[place] = other
                starts[place] = starts[place - gap]
                place -= gap
            order.nodes[place] = index
            starts[place] = start
        gap = (gap + 1) // 3 if gap > 1 else 0
    for position in range(1, graph.operations + 1):
        nodes[order.nodes[position]].position = position
