"""Whether a timetable is feasible. It knows the shop's constraints, and nothing of the solver."""

from collections import defaultdict, namedtuple
from itertools import pairwise

from real_shops import family_of, is_open, route, setup

Operation = namedtuple(
    "Operation", "position job stage unit start end setup setup_start setup_end leave work"
)


def operations(table):
    return [
        Operation(*row)
        for row in zip(*(column.tolist() for column in table.operations), strict=True)
    ]


def working_time(shop, stage, begin, end):
    return sum(is_open(shop, stage, hour) for hour in range(int(begin), int(end)))


def assert_feasible(shop, table, now=0):
    """What began before `now` is taken as it is, and only must not overlap."""
    by_job, by_machine = defaultdict(list), defaultdict(list)
    for operation in operations(table):
        by_job[operation.job].append(operation)
        by_machine[operation.stage, operation.unit].append(operation)
        assert 1 <= operation.unit <= shop.units[operation.stage]
        assert operation.start <= operation.end <= operation.leave
        if operation.start >= now:
            worked = working_time(shop, operation.stage, operation.start, operation.end)
            assert worked == shop.times[operation.job, operation.stage]
            assert operation.start >= shop.release[operation.job]
    for job in range(shop.size):
        _assert_route(shop, job, by_job[job], now)
    for queue in by_machine.values():
        _assert_queue(
            shop, sorted(queue, key=lambda operation: (operation.start, operation.end)), now
        )


def _assert_route(shop, job, steps, now):
    assert [step.stage for step in steps] == route(shop, job)
    for one, other in pairwise(steps):
        assert one.end <= other.start
        assert one.leave == (other.start if shop.flow == "blocking" else one.end)
        assert shop.flow != "no-wait" or one.end == other.start or one.start < now


def _assert_queue(shop, queue, now):
    for one, other in pairwise(queue):
        assert one.leave <= other.start
        assert shop.flow != "no-idle" or one.end == other.start or one.start < now
    free, family, known = (
        0,
        None,
        not now,
    )  # before now, a job that is cancelled or a set-up may have come between
    for operation in queue:
        assert (
            free <= operation.setup_start <= operation.setup_end <= operation.start
            or not operation.setup
        )
        if operation.setup_start >= now:
            assert (
                working_time(shop, operation.stage, operation.setup_start, operation.setup_end)
                == operation.setup
            )
        if known:
            assert operation.setup == setup(shop, operation.stage, family, operation.job)
        if operation.work:
            free = operation.leave
            family, known = family_of(shop, operation.job), operation.end > now
