"""The layouts of job shops: pairs, Taillard's two matrices, Singer and Pinedo's, and `.fjs`."""

from collections.abc import Callable

import numpy as np

from sifsga.problems.jobshop import limits
from sifsga.reading.benchmarks.lines import Arguments, Line, check_end, is_permutation, number_block
from sifsga.reading.options import Options
from sifsga.support.errors import InputError

Mode = tuple[int, float, float]
"""An operation's place on its route, a machine's number in the file, and the time there."""
_Parser = Callable[[list[float]], list[Mode] | None]


def has_routes(lines: list[Line]) -> bool:
    """Whether the first lines are the sizes and rows of one of these layouts."""
    return _parser(lines) is not None


def read_routes(lines: list[Line], options: Options) -> Arguments | None:
    """The job shop under a line "n m", or None if the rows are in none of these layouts.

    Rows of pairs in which all jobs take one route are left to the layouts of flow shops.
    """
    parse = _parser(lines)
    if parse is None:
        return None
    jobs, machines = map(int, lines[0].text.split()[:2])
    found = _instance(lines, jobs, machines, parse)
    is_flow_shop = parse is _pairs and _is_one_route(found["routes"], machines)
    return None if is_flow_shop else _checked(found, lines, options)


def _parser(lines: list[Line]) -> _Parser | None:
    """The parser that the first few rows fit, as one may by chance. A later fault is an error."""
    sizes = lines[0].text.split()
    if not 1 < lines[0].width < 7 or not (sizes[0] + sizes[1]).isdecimal():
        return None
    jobs, machines = int(sizes[0]), int(sizes[1])
    sample = [_numbers(line) if line.width else [] for line in lines[1 : min(jobs, 8) + 1]]
    widths = {len(row) for row in sample}
    if not sample or 0 in widths or not machines:
        return None
    parsers = [_flexible, _with_due_dates, _pairs]
    if widths == {2 * machines} and all(len(set(row[::2])) == machines for row in sample):
        parsers.reverse()
    elif len(widths) == 1 and widths <= {jobs, machines, machines + 1, len(sizes)}:
        # So wide are the rows of a matrix of times, whose small numbers could pass for machines.
        parsers = parsers[:1] * (len(sample) > 1 and len(sample[0]) > 4)
    for parse in parsers:
        if all((route := parse(row)) and _fits(route, machines) for row in sample):
            return parse
    return None


def _numbers(line: Line) -> list[float]:
    return list(map(float, line.text.split()))


def _fits(route: list[Mode], machines: int) -> bool:
    return all(0 <= machine <= machines and machine % 1 == 0 for _, machine, _ in route)


def _pairs(row: list[float]) -> list[Mode] | None:
    """Pairs of machine and time, which may end with -1 -1."""
    while row[-2:] == [-1, -1]:
        row = row[:-2]
    if len(row) % 2:
        return None
    return list(zip(range(1, len(row)), row[::2], row[1::2], strict=False))


def _with_due_dates(row: list[float]) -> list[Mode] | None:
    """A release, a due date, a weight, the number of operations, and so many pairs."""
    is_counted = len(row) > 5 and len(row) == 4 + 2 * row[3]
    return _pairs(row[4:]) if is_counted else None


def _flexible(row: list[float]) -> list[Mode] | None:
    """The number of operations, and for each the number of its machines and so many pairs."""
    modes = []
    place = 1
    step = 0
    while place < len(row):
        count = row[place]
        end = place + 1 + 2 * int(count)
        if count < 1 or count % 1 or end > len(row):
            return None
        step += 1
        modes += [(step, row[index], row[index + 1]) for index in range(place + 1, end, 2)]
        place = end
    return modes if step == row[0] else None


def _instance(lines: list[Line], jobs: int, machines: int, parse: _Parser) -> Arguments:
    limits.check_limit(jobs, limits.MOST_JOBS, "jobs", "Split the plan.")
    limits.check_limit(machines, limits.MOST_MACHINES, "machines", "Split the plan.")
    if len(lines) <= jobs:
        missing = jobs + 1 - len(lines)
        raise InputError(f"Row {lines[-1].number}: the instance ends {missing} rows too early.")
    routes = []
    for line in lines[1 : jobs + 1]:
        route = parse(_numbers(line)) if line.width else None
        if not route or not _fits(route, machines):
            raise InputError(
                f"Row {line.number}: this is no job's route on {machines} machines, as the rows "
                "above it are. Check its counts and its pairs of machine and time."
            )
        routes.append(route)
    found: Arguments = {"routes": routes, "machines": machines, "rows": "jobs"}
    found["lines"] = [line.number for line in lines[1 : jobs + 1]]
    if parse is _with_due_dates:
        data = np.array([_numbers(line)[:3] for line in lines[1 : jobs + 1]]).T
        found |= zip(("release", "due", "tardiness_rate"), data, strict=True)
    return found


def _is_one_route(routes: list[list[Mode]], machines: int) -> bool:
    orders = {tuple(machine for _, machine, _ in route) for route in routes}
    return len(orders) == 1 and len(set(*orders)) == len(*orders) == machines


def _checked(found: Arguments, lines: list[Line], options: Options) -> Arguments:
    """The instance, once what follows its rows is reported."""
    jobs = len(found["routes"])
    rest = lines[jobs + 1 :]
    if rest and rest[0].width > 3 and rest[0].number == lines[jobs].number + 1:
        raise InputError(
            f"Row {rest[0].number}: there are more rows than the sizes at the top announce."
        )
    check_end(lines, jobs + 1, jobs, options)
    return found


def read_two_matrices(lines: list[Line], jobs: int, machines: int) -> Arguments | None:
    """Taillard's job shop in the lines below the sizes: a matrix of times, and one of machines."""
    rows = [line for line in lines if any(map(str.isdecimal, line.text))][: 2 * jobs]
    if len(rows) < 2 * jobs or machines < 2 or {line.width for line in rows} != {machines}:
        return None
    blocks = [rows[:jobs], rows[jobs:]]
    blocks.sort(key=lambda block: all(map(is_permutation, block)))
    if not all(map(is_permutation, blocks[1])) or len({*map(tuple, map(_numbers, blocks[1]))}) < 2:
        return None
    times, numbers = (number_block(block, 0, jobs, machines).tolist() for block in blocks)
    routes = [
        list(zip(range(1, machines + 1), *pair, strict=True))
        for pair in zip(numbers, times, strict=True)
    ]
    places = [line.number for line in blocks[0]]
    return {"routes": routes, "machines": machines, "rows": "jobs", "lines": places}
