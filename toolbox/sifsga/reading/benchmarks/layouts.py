"""Recognise the layout of a benchmark file by its content, and choose among its instances."""

import re
from functools import partial
from itertools import pairwise

from sifsga.problems.generators import taillard_seeds
from sifsga.reading.benchmarks.lines import (
    Arguments,
    Instances,
    Line,
    check_end,
    checked_sizes,
    content_lines,
    number_block,
)
from sifsga.reading.benchmarks.named_lists import named_sizes, read_named_lists, times_from_list
from sifsga.reading.benchmarks.routes import has_routes, read_routes
from sifsga.reading.benchmarks.size_lines import (
    are_pairs,
    read_under_size_line,
    read_under_two_size_lines,
    times_from_pairs,
)
from sifsga.reading.benchmarks.table import benchmark_table
from sifsga.reading.errors import SETTLE_HEADER
from sifsga.reading.grids.grid import find_name
from sifsga.reading.options import Options
from sifsga.reading.tables.column import all_different
from sifsga.reading.tables.table import Table
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option

_TITLES = 8
"""How many lines may stand above the sizes."""


def read_benchmark(text: str, options: Options) -> Table | None:
    """The instance in a benchmark file, or None if the text is not one."""
    instances = _instances(text, options)
    if not instances:
        return None
    name = _choose(list(instances), options.instance)
    return benchmark_table(name, instances[name](), options)


def _instances(text: str, options: Options) -> Instances:
    """The instances in a text, by name. There are none if it has no known layout."""
    start = text[:20_000]
    if re.search(r"^[ \t]*number of jobs, number of machines", start, re.I | re.M):
        return _taillard(content_lines(text), options)
    if re.search(r"^[ \t]*instance \S+\s+\+{5}", start, re.M):
        return _or_library(content_lines(text), options)
    head = content_lines(text, most=_TITLES + 6)
    if named_sizes(head) and (found := read_named_lists(content_lines(text), options)):
        return {"": lambda: found}
    first = next((index for index, line in enumerate(head[:_TITLES]) if line.width), None)
    if first is None or len(head) < first + 2:
        return {}
    is_titled = not first or _is_title(head[first - 1], head[first].width)
    if is_titled and options.header is not False and has_routes(head[first:]):
        lines = content_lines(text)[first:]
        # A file of several instances has a title above each.
        is_one = sum(line.width == lines[0].width for line in lines if line.width < 4) < 2
        if (is_one or not first) and (routes := read_routes(lines, options)):
            return {"": lambda: routes}
    sizes = [len(line.whole_numbers) for line in head[first : first + 2]]
    if sizes[0] in (1, 2) and (flat := _flat(content_lines(text)[first:], options)):
        return flat
    if sizes == [1, 1] and any(line.width > 1 for line in head[first : first + 6]):
        return {"": partial(read_under_two_size_lines, content_lines(text)[first:], options)}
    if sizes[0] < 2 or (first and not _is_title(head[first - 1], sizes[0])):
        return {}
    if _opens_instance(head, first, strictly=first > 0):
        return _instances_under_sizes(content_lines(text), first, options)
    return {}


def _flat(lines: list[Line], options: Options) -> Instances:
    """The layout with the sizes, and then all times in one row or one column."""
    used = 1 if lines[0].width == 2 else 2
    sizes = [number for line in lines[:used] for number in line.whole_numbers]
    rest = lines[used:]
    if len(sizes) != 2 or min(sizes) < 2 or not rest or options.header is False:
        return {}
    count = sizes[0] * sizes[1]
    if (len(rest), rest[0].width) not in ((1, count), (count, 1)) or are_pairs(rest[0], sizes[1]):
        return {}
    return {"": partial(times_from_list, rest, *checked_sizes(lines[0], sizes), options)}


def _is_title(line: Line, width: int) -> bool:
    """Whether a line above `width` numbers is a title. With a word for each, it may be a header."""
    words = line.text.split()
    speaks_of_sizes = bool(re.search(r"(?i)\bjobs\b.*\bmachines\b|^n\W+m\b", line.text))
    return speaks_of_sizes or (
        not line.width and (len(words) != width or words[-1].isdecimal() or line.text.endswith(":"))
    )


def _opens_instance(lines: list[Line], index: int, strictly: bool) -> bool:
    """Whether the line at `index` gives the sizes of what follows.

    Unless `strictly`, as at the top of a file, any two numbers above rows of numbers do.
    """
    sizes = lines[index].whole_numbers
    below = [line for line in lines[index + 1 : index + 3] if any(map(str.isdecimal, line.text))]
    if len(sizes) < 2 or not below:
        return False
    width = len(below[0].text.split())
    fits = width in sizes[:2] or are_pairs(below[0], min(sizes[1], width))
    if len(sizes) == 2 and not strictly:
        return bool(below[0].width) or (width > 1 and below[0].text[0].isdecimal())
    return (
        fits
        and bool(below[0].width)
        and (len(sizes) == 2 or width != len(sizes) or sizes[2] > 10**4)
    )


def _instances_under_sizes(lines: list[Line], first: int, options: Options) -> Instances:
    """The instances that each open with a line of sizes, the first of them at index `first`."""
    size_count = len(lines[first].whole_numbers)
    starts = [first]
    for i in range(first + 1, len(lines)):
        is_titled = not lines[i - 1].width and _opens_instance(lines, i, strictly=True)
        if is_titled and len(lines[i].whole_numbers) == size_count:
            starts.append(i)
    # The line above each start is that instance's title.
    parts = [lines[start : end - 1] for start, end in pairwise([*starts, len(lines) + 1])]
    if len(parts) == 1 and lines[first].width == lines[first + 1].width == 2:
        return _two_columns(parts[0], first > 0, options)
    if len(parts) == 1:
        return {"": partial(read_under_size_line, parts[0], options)}
    names = [lines[start - 1].text.strip(":=[] ") if start else "" for start in starts]
    if "" in names or not all_different(names):
        names = [str(number) for number in range(1, len(parts) + 1)]
    return {
        name: partial(read_under_size_line, part, options)
        for name, part in zip(names, parts, strict=True)
    }


def _two_columns(lines: list[Line], has_title: bool, options: Options) -> Instances:
    """An instance with two numbers to a row, in which the sizes look like one more job."""
    first, second = lines[0].whole_numbers
    rows = next((index for index, line in enumerate(lines[1:]) if line.width != 2), len(lines) - 1)
    is_pairs = second == 1 and all(are_pairs(line, 1) for line in lines[1:6])
    if options.header is False or not (is_pairs or sorted((first, second)) == sorted((rows, 2))):
        return {}
    if is_pairs or has_title or options.header or rows < len(lines) - 1:
        return {"": lambda: read_under_size_line(lines, options) | {"needs_header": True}}
    options.warn(
        f"Row {lines[0].number} was read as a job, although it could give the sizes. "
        + SETTLE_HEADER
    )
    return {}


def _choose(names: list[str], instance: str | int | None) -> str:
    """The name of the instance that the user means."""
    if instance is None and len(names) == 1:
        return names[0]
    chosen = find_name(names, instance)
    if chosen is not None:
        return chosen
    fault = f"There is no instance {instance!r}"
    if instance is None:
        fault = f"The file holds {len(names)} instances"
    raise InputError(
        Message(
            "{}. Choose with {}, by name or from 1 to {}: {}.",
            fault,
            Option("instance"),
            len(names),
            listed(names, most=120) or 1,
        )
    )


def _taillard(lines: list[Line], options: Options) -> Instances:
    """Taillard's layout. A published instance is recognised by its sizes and seed."""

    def read(part: list[Line]) -> Arguments:
        jobs, machines = checked_sizes(part[0], number_block(part, 1, 1, 5))
        times = number_block(part, 3, machines, jobs).T
        check_end(part, 3 + machines, jobs, options)
        return {"times": times, "rows": "machines"}

    starts = [i for i, line in enumerate(lines) if line.text.lower().startswith("number of jobs")]
    parts = [lines[first:last] for first, last in pairwise([*starts, len(lines)])]
    known: dict[tuple[str, ...], str] = {
        (row["jobs"], row["machines"], row["time_seed"]): row["instance"]
        for row in taillard_seeds()
    }
    names = [known.get(tuple(part[:2][-1].text.split()[:3]), "") for part in parts]
    if "" in names or not all_different(names):
        names = [str(i + 1) if len(names) > 1 else "" for i in range(len(names))]
    return {name: partial(read, part) for name, part in zip(names, parts, strict=True)}


def _or_library(lines: list[Line], options: Options) -> Instances:
    """OR-Library's layout: named instances, each with its sizes and rows of pairs."""

    def read(start: int) -> Arguments:
        sizes = (
            i for i in range(start + 1, len(lines)) if re.fullmatch(r"\d+\s+\d+", lines[i].text)
        )
        first = next(sizes, start)
        jobs, machines = checked_sizes(lines[first], number_block(lines, first, 1, 2))
        if routes := read_routes(lines[first : first + jobs + 1], options):
            return routes
        return {"times": times_from_pairs(lines, first + 1, jobs, machines), "rows": "jobs"}

    named = ((re.fullmatch(r"instance (\S+)", line.text), i) for i, line in enumerate(lines))
    return {match[1]: partial(read, i) for match, i in named if match}
