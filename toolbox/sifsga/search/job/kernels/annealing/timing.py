"""Time again only what a move changes, and give up as soon as the move must be rejected."""

from sifsga.problems.objectives import MAKESPAN, MAX_TARDINESS
from sifsga.search.job.kernels.annealing.calendars import to_clock, to_work
from sifsga.search.job.kernels.annealing.graph import Graph, Node, job_next, job_previous
from sifsga.search.job.kernels.annealing.objectives import change_completion, cost_of
from sifsga.search.job.kernels.annealing.order import Order
from sifsga.search.kernels.lanes import signed
from sifsga.support.arrays import Array
from sifsga.support.compiling import inlined


@inlined
def ready_time(graph: Graph, node: Node) -> float:
    """When an operation's job and tool are ready for it."""
    nodes = graph.nodes
    before = job_previous(nodes, node)
    ready = before.end + before.wait
    if node.has_other_arcs:
        ready = max(ready, nodes[node.tool_previous].end)
        job = graph.jobs[node.job]
        for arc in range(job.afters, job.afters if before.is_operation else job.followers):
            ready = max(ready, nodes[graph.arcs[arc]].end + nodes[graph.arcs[arc]].wait)
    return ready


@inlined
def set_end(graph: Graph, node: Node, ready: float) -> None:
    """Time an operation that is ready by then, behind its predecessor in the queue."""
    before = graph.nodes[node.previous]
    start = max(before.work + node.setup, to_work(graph.calendars, node.calendar, ready))
    node.work = start + node.time
    if node.time == 0:
        node.end = max(ready, before.end)
    else:
        node.end = to_clock(graph.calendars, node.calendar, node.work)


@inlined
def _mark_successors(graph: Graph, order: Order, node: Node, is_stale: bool) -> int:
    """Mark an operation's successors if it `is_stale`, and return the last of their positions."""
    nodes = graph.nodes
    by_job = job_next(nodes, node).position
    by_unit = nodes[node.next].position
    order.is_stale[by_job] |= is_stale
    order.is_stale[by_unit] |= is_stale
    last = max(by_job, by_unit)
    if node.has_other_arcs:
        by_tool = nodes[node.tool_next].position
        order.is_stale[by_tool] |= is_stale
        last = max(last, by_tool)
        job = graph.jobs[node.job]
        for arc in range(job.followers, job.arcs_end if node.is_last else job.followers):
            order.is_stale[nodes[graph.arcs[arc]].position] |= is_stale
            last = max(last, nodes[graph.arcs[arc]].position)
    return signed(last)


@inlined
def retime(graph: Graph, order: Order, aim: Array, threshold: float) -> tuple[bool, int]:
    """Time the operations that a move has changed, and all whose times follow from theirs.

    Once no operation that is left can end sooner than before, the cost so far is a lower bound, and
    timing stops if that exceeds the threshold. The makespan and maximum tardiness are left as lower
    bounds too. Return whether it ran to its end, and the number of `old_times`.
    """
    nodes = graph.nodes
    values = graph.values
    first = graph.operations + 1
    last = 0
    for row in range(1, graph.saved[0].index + 1):
        old = graph.saved[row]
        node = nodes[old.index]
        node.end = old.end  # the move may have left an estimate
        node.work = old.work
        is_changed = node.previous != old.previous or node.tool_previous != old.tool_previous
        if node.is_operation and (is_changed or node.setup != old.setup or node.was_lifted):
            order.is_stale[node.position] = True
            first = min(first, node.position)
            last = max(last, node.position)

    last_gain = last
    makespan = old_makespan = values[MAKESPAN]
    tardiness = old_tardiness = values[MAX_TARDINESS]
    latest = most_late = 0.0
    is_checked = False
    count = 0
    position = first
    while position <= last:
        if order.is_stale[position]:
            order.is_stale[position] = False
            node = nodes[order.nodes[position]]
            times = order.old_times[count]
            old_end = times.end = node.end
            times.work = node.work
            times.index = node.index
            count += 1
            set_end(graph, node, ready_time(graph, node))
            is_changed = node.end != old_end
            reach = _mark_successors(graph, order, node, is_changed)
            last = max(last, reach * is_changed)
            last_gain = max(last_gain, reach * (node.end < old_end))
            if node.is_last and is_changed:
                job = graph.jobs[node.job]
                before = old_end + node.wait
                now = node.end + node.wait
                change_completion(values, job, before, now, graph.calendars.tolerance)
                if before >= old_makespan:
                    makespan = min(makespan, now)
                if before - job.due >= old_tardiness:
                    tardiness = min(tardiness, now - job.due)
                latest = max(latest, now)
                most_late = max(most_late, now - job.due)
                values[MAKESPAN] = max(makespan, latest)
                values[MAX_TARDINESS] = max(tardiness, most_late)
                is_checked = False
            if position >= last_gain and not is_checked:
                is_checked = True
                if cost_of(aim, values) > threshold:
                    for rest in range(position, last + 1):
                        order.is_stale[rest] = False
                    return False, count
        position += 1
    return True, count


@inlined
def restore_times(graph: Graph, order: Order, count: int) -> None:
    """Undo `retime`."""
    for row in range(count):
        times = order.old_times[row]
        graph.nodes[times.index].end = times.end
        graph.nodes[times.index].work = times.work
