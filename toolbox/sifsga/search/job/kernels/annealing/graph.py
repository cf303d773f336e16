"""A solution as linked queues of timed operations, and changes to it that can be undone.

Node 0 stands for "none". The nodes of a job's operations are consecutive, after a boundary node
whose `end` is when the job is ready. Each unit's queue is a ring through a boundary node, and so is
the queue of each copy of a tool.

A move lifts operations out and links them in elsewhere. Each node is saved before its first change.
"""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.jobshop.ticks import NEW, NO_FAMILY, TOTAL_WORKLOAD
from sifsga.problems.objectives import MOVED, SETUP_TIME
from sifsga.search.job.kernels.annealing.calendars import Calendars
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, subroutine

NODE = np.dtype(
    [
        # What timing reads comes first, to share a cache line.
        ("end", float),
        ("work", float),  # the end in its unit's working time
        ("time", float),
        ("wait", float),  # of a ring: the time before which no place is sought
        ("setup", float),
        ("position", np.uint32),  # in the topological order, from 1; 0 for a boundary node
        ("previous", np.uint32),  # in its unit's queue
        ("next", np.uint32),
        ("index", np.uint32),
        ("calendar", np.uint32),
        ("is_last", bool),  # of its job
        ("has_other_arcs", bool),  # by a tool or by `after`
        ("is_operation", bool),
        ("is_saved", bool),
        ("workload", float),  # of a ring
        ("finger", np.uint32),  # of a ring: the node at which a look-up begins
        ("ring", np.uint32),  # of its unit; 0 while it is lifted out
        ("mode", np.uint32),
        ("first_mode", np.uint32),
        ("modes", np.uint32),
        ("job", np.uint32),
        ("family", np.int32),
        ("tool_previous", np.uint32),
        ("tool_next", np.uint32),
        ("tool_ring", np.uint32),
        ("first_copy", np.uint32),  # the ring of its tool's first copy
        ("old_ring", np.int32),  # or NEW or GONE
        ("old_previous", np.uint32),
        ("copies", np.uint16),
        ("has_moved", bool),
        ("was_lifted", bool),
    ],
    align=True,
)
MODE = np.dtype(
    [
        ("time", float),
        ("change", float),  # the set-up for any change of family, if there is no table
        ("first_change", float),  # that before a unit's first job
        ("table", np.int32),  # where its table begins in `Graph.setups`, or -1
        ("ring", np.uint32),
    ],
    align=True,
)
JOB = np.dtype(
    [(name, float) for name in ("release", "due", "deadline", "tardiness_rate", "inventory_rate")]
    # `boundary` precedes its nodes, which end with `last`. The rest are ranges of `Graph.arcs`.
    + [(name, np.uint32) for name in ("boundary", "last", "afters", "followers", "arcs_end")],
    align=True,
)
Node = Any


class Graph(NamedTuple):
    """One worker's solution, and the shop's data that moves need."""

    nodes: Array
    modes: Array
    jobs: Array
    arcs: IntArray
    """For each job: the last nodes of the jobs that it comes after, and then the first nodes of
    those that come after it."""
    setups: FloatArray
    calendars: Calendars
    values: FloatArray
    """All objectives. Linking keeps those up to date that do not depend on times."""
    saved: Array
    """Copies of the nodes that the move has changed. The `index` of the first is their number."""
    job_count: int
    operations: int
    families: int
    """The length of a row of `setups`."""
    first_ring: int
    units: int
    has_setups: bool
    has_old_plan: bool


@inlined
def job_previous(nodes: Array, node: Node) -> Node:
    """The job's previous operation, or its boundary node."""
    return nodes[node.index - 1]


@inlined
def job_next(nodes: Array, node: Node) -> Node:
    """The job's next operation, or a boundary node."""
    return nodes[node.index + 1]


@inlined
def save(saved: Array, node: Node) -> None:
    """Keep a copy of a node, unless this move has one already."""
    if not node.is_saved:
        saved[0].index += 1
        saved[saved[0].index] = node
        node.is_saved = True


@subroutine
def _save_place(saved: Array, ring: Node, before: Node, after: Node) -> None:
    save(saved, ring)
    save(saved, before)
    save(saved, after)


@inlined
def keep_changes(graph: Graph) -> None:
    """End a move that is accepted."""
    for row in range(1, graph.saved[0].index + 1):
        node = graph.nodes[graph.saved[row].index]
        node.is_saved = node.was_lifted = False
    graph.saved[0].index = 0


@inlined
def undo_changes(graph: Graph) -> None:
    """End a move that is rejected."""
    for row in range(1, graph.saved[0].index + 1):
        graph.nodes[graph.saved[row].index] = graph.saved[row]
    graph.saved[0].index = 0


@inlined
def setup_between(graph: Graph, mode: Any, previous_family: int, family: int) -> float:
    """The rule of `timing.setup_time`, for an operation in this mode."""
    if previous_family == -family:
        return 0.0
    previous = abs(previous_family)
    if mode.table >= 0:
        return graph.setups[mode.table + previous * graph.families + family]
    if previous == family:
        return 0.0
    return mode.first_change if previous == NO_FAMILY else mode.change


@subroutine
def _refresh(graph: Graph, first: Node) -> None:
    """Update the next set-up from a node on, and whether the next old operation has moved."""
    nodes = graph.nodes
    if graph.has_setups:
        node = first
        while node.is_operation and node.time == 0:
            node = nodes[node.next]
        if node.is_operation:
            before = nodes[node.previous]
            while before.is_operation and before.time == 0:
                before = nodes[before.previous]
            setup = setup_between(graph, graph.modes[node.mode], before.family, node.family)
            save(graph.saved, node)
            graph.values[SETUP_TIME] += setup - node.setup
            node.setup = setup
    if graph.has_old_plan:
        node = first
        while node.is_operation and node.old_ring == NEW:
            node = nodes[node.next]
        if node.is_operation:
            before = nodes[node.previous]
            while before.is_operation and before.old_ring == NEW:
                before = nodes[before.previous]
            has_moved = node.ring != node.old_ring or before.index != node.old_previous
            save(graph.saved, node)
            graph.values[MOVED] += has_moved - node.has_moved
            node.has_moved = has_moved


@subroutine
def lift(graph: Graph, node: Node) -> None:
    """Take an operation out of its queues, if it is in them."""
    if not node.ring:
        return
    nodes = graph.nodes
    ring = nodes[node.ring]
    before = nodes[node.previous]
    after = nodes[node.next]
    save(graph.saved, node)
    _save_place(graph.saved, ring, before, after)
    before.next = after.index
    after.previous = ring.finger = before.index
    ring.workload -= node.time
    graph.values[TOTAL_WORKLOAD] -= node.time
    graph.values[SETUP_TIME] -= node.setup
    graph.values[MOVED] -= node.has_moved
    node.ring = 0
    node.setup = 0.0
    node.has_moved = False
    node.was_lifted = True
    if graph.has_setups or graph.has_old_plan:
        _refresh(graph, after)
    if node.copies:
        ring = nodes[node.tool_ring]
        before = nodes[node.tool_previous]
        after = nodes[node.tool_next]
        _save_place(graph.saved, ring, before, after)
        before.tool_next = after.index
        after.tool_previous = ring.finger = before.index


@subroutine
def link(graph: Graph, node: Node, before: Node) -> None:
    """Put a lifted operation into the queue of the mode that it holds, behind a node."""
    ring = graph.nodes[before.ring]
    after = graph.nodes[before.next]
    save(graph.saved, node)
    _save_place(graph.saved, ring, before, after)
    node.previous = before.index
    node.next = after.index
    before.next = after.previous = node.index
    node.ring = ring.index
    node.calendar = ring.calendar
    node.time = graph.modes[node.mode].time
    ring.workload += node.time
    graph.values[TOTAL_WORKLOAD] += node.time
    if graph.has_setups or graph.has_old_plan:
        _refresh(graph, node)
        _refresh(graph, after)


@inlined
def link_tool(graph: Graph, node: Node, before: Node) -> None:
    """Put a linked operation into the queue of a copy of its tool, behind a node."""
    after = graph.nodes[before.tool_next]
    _save_place(graph.saved, graph.nodes[before.tool_ring], before, after)
    node.tool_ring = before.tool_ring
    node.tool_previous = before.index
    node.tool_next = after.index
    before.tool_next = after.tool_previous = node.index
