"""Recognise the layout of a benchmark file by its content, and choose among its instances."""

import re
from functools import partial

from sifsga.problems.generators import taillard_seeds
from sifsga.reading.benchmarks.keyed import keyed, listed_times, stated_sizes
from sifsga.reading.benchmarks.lines import (
    Arguments,
    Instances,
    Line,
    block,
    check_end,
    lines_in,
    shape,
)
from sifsga.reading.benchmarks.sized import (
    are_pairs,
    pairs,
    refuse_flexible,
    under_one_line,
    under_two_lines,
)
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column
from sifsga.reading.tables.jobs import Jobs, pick
from sifsga.reading.vocabulary.meaning import JOB_DATA
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, listed

_TITLES = 8
"""How many lines may stand above the sizes."""


def read_benchmark(text: str, options: Options) -> Jobs | None:
    """The instance in a benchmark file, or None if the text is not one."""
    instances = _instances(text, options)
    if not instances:
        return None
    name = _choose(list(instances), options.instance)
    return benchmark_jobs(instances[name]() | ({"name": name} if name else {}), options)


def benchmark_jobs(arguments: Arguments, options: Options) -> Jobs:
    """Number the jobs and machines, and keep the machines that were asked for."""
    times = arguments["times"]
    rows, machines = list(range(1, len(times) + 1)), [f"M{i + 1}" for i in range(times.shape[1])]
    if options.rows_are not in (None, arguments.get("rows")):
        options.warn(
            f"--{options.rows_are}-in-rows has no effect, as this layout fixes what its rows are. Leave it out."
        )
    if options.header is not None and not arguments.get("needs_header"):
        options.warn(
            f"--{'no-' * (not options.header)}header has no effect, as this layout has no names. Leave it out."
        )

    def column(name: str, number: int, values: FloatArray, role: str) -> Column:
        return Column(
            name, values.tolist(), number, rows, role=role, reason="the file's layout says so"
        )

    stages = [
        column(machines[i], i + 1, times[:, i], "time")
        for i in pick(machines, options.machines or machines)
    ]
    data = {role: column(role, 0, arguments[role], role) for role in JOB_DATA if role in arguments}
    more: Arguments = {
        name: dict(zip(machines, arguments[name], strict=True))
        for name in ("setups", "parallel")
        if name in arguments
    }
    more |= {"name": arguments["name"]} if "name" in arguments else {}
    return Jobs(
        list(map(str, rows)), stages, data, more=more, sources=dict.fromkeys(data, "the file")
    )


def _instances(text: str, options: Options) -> Instances:
    start = text[:20_000]
    if re.search(r"^[ \t]*number of jobs, number of machines", start, re.I | re.M):
        return _taillard(lines_in(text), options)
    if re.search(r"^[ \t]*instance \S+\s+\+{5}", start, re.M):
        return _or_library(lines_in(text))
    head = lines_in(text, most=_TITLES + 6)
    if stated_sizes(head) and (found := keyed(lines_in(text), options)):
        return {"": lambda: found}
    refuse_flexible(head)
    first = next((index for index, line in enumerate(head[:_TITLES]) if line.width), None)
    if first is None or len(head) < first + 2:
        return {}
    sizes = [len(line.whole_numbers) for line in head[first : first + 2]]
    if sizes[0] in (1, 2) and (flat := _flat(lines_in(text)[first:], options)):
        return flat
    if sizes == [1, 1] and any(line.width > 1 for line in head[first : first + 6]):
        return {"": partial(under_two_lines, lines_in(text)[first:], options)}
    if sizes[0] < 2 or (first and not _is_title(head[first - 1], sizes[0])):
        return {}
    return (
        _sized(lines_in(text), first, options)
        if _opens_instance(head, first, strictly=first > 0)
        else {}
    )


def _flat(lines: list[Line], options: Options) -> Instances:
    """The sizes, and then all times in one row or one column."""
    used = 1 if lines[0].width == 2 else 2
    sizes, rest = [number for line in lines[:used] for number in line.whole_numbers], lines[used:]
    if len(sizes) != 2 or min(sizes) < 2 or not rest or options.header is False:
        return {}
    count = sizes[0] * sizes[1]
    if (len(rest), rest[0].width) not in ((1, count), (count, 1)) or are_pairs(rest[0], sizes[1]):
        return {}
    return {"": partial(listed_times, rest, *shape(lines[0], sizes), options)}


def _is_title(line: Line, width: int) -> bool:
    """A line with a word for each number below it may be a header."""
    words = line.text.split()
    speaks_of_sizes = bool(re.search(r"(?i)\bjobs\b.*\bmachines\b|^n\W+m\b", line.text))
    return speaks_of_sizes or (
        not line.width and (len(words) != width or words[-1].isdecimal() or line.text.endswith(":"))
    )


def _opens_instance(lines: list[Line], index: int, strictly: bool) -> bool:
    """Whether a line gives the sizes of what follows. At the top of a file, two numbers above longer rows do."""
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


def _sized(lines: list[Line], first: int, options: Options) -> Instances:
    titled = (
        i
        for i in range(first + 1, len(lines))
        if not lines[i - 1].width and _opens_instance(lines, i, True)
    )
    starts = [
        first,
        *(i for i in titled if len(lines[i].whole_numbers) == len(lines[first].whole_numbers)),
    ]
    parts = [
        lines[start:end]
        for start, end in zip(starts, [*(i - 1 for i in starts[1:]), len(lines)], strict=True)
    ]
    if len(parts) == 1 and lines[first].width == lines[first + 1].width == 2:
        return _two_columns(parts[0], first > 0, options)
    if len(parts) == 1:
        return {"": partial(under_one_line, parts[0], options)}
    names = [lines[start - 1].text.strip(":=[] ") if start else "" for start in starts]
    if "" in names or len(set(names)) < len(names):
        names = [str(number) for number in range(1, len(parts) + 1)]
    return {
        name: partial(under_one_line, part, options)
        for name, part in zip(names, parts, strict=True)
    }


def _two_columns(lines: list[Line], has_title: bool, options: Options) -> Instances:
    """Sizes above rows of two numbers look just like one more job."""
    first, second = lines[0].whole_numbers
    rows = next((index for index, line in enumerate(lines[1:]) if line.width != 2), len(lines) - 1)
    is_pairs = second == 1 and all(are_pairs(line, 1) for line in lines[1:6])
    if options.header is False or not (is_pairs or sorted((first, second)) == sorted((rows, 2))):
        return {}
    if is_pairs or has_title or options.header or rows < len(lines) - 1:
        return {"": lambda: under_one_line(lines, options) | {"needs_header": True}}
    options.warn(
        f"Row {lines[0].number} was read as a job, although it could give the sizes. "
        "Settle it with --header or --no-header."
    )
    return {}


def _choose(names: list[str], instance: str | int | None) -> str:
    if instance is None and len(names) == 1:
        return names[0]
    keys = {str(i): name for i, name in enumerate(names, 1)} | {
        name.casefold(): name for name in names
    }
    if str(instance).casefold() not in keys:
        fault = (
            f"The file holds {len(names)} instances"
            if instance is None
            else f"There is no instance {instance!r}"
        )
        raise InputError(
            f"{fault}. Choose with --instance, by name or from 1 to {len(names)}: {listed(names, most=120) or 1}."
        )
    return keys[str(instance).casefold()]


def _taillard(lines: list[Line], options: Options) -> Instances:
    def read(part: list[Line]) -> Arguments:
        jobs, machines = shape(part[0], block(part, 1, 1, 5))
        times = block(part, 3, machines, jobs).T
        check_end(part, 3 + machines, jobs, options)
        return {"times": times, "rows": "machines"}

    starts = [i for i, line in enumerate(lines) if line.text.lower().startswith("number of jobs")]
    parts = [
        lines[first:last] for first, last in zip(starts, [*starts[1:], len(lines)], strict=True)
    ]
    known = {
        (row["jobs"], row["machines"], row["time_seed"]): row["instance"]
        for row in taillard_seeds()
    }
    names = [
        known.get(tuple(part[-1 if len(part) < 2 else 1].text.split()[:3]), "")  # type: ignore[arg-type]
        for part in parts
    ]
    if "" in names or len(set(names)) < len(names):
        names = [str(i + 1) if len(names) > 1 else "" for i in range(len(names))]
    return {name: partial(read, part) for name, part in zip(names, parts, strict=True)}


def _or_library(lines: list[Line]) -> Instances:
    def read(start: int) -> Arguments:
        sizes = (
            i for i in range(start + 1, len(lines)) if re.fullmatch(r"\d+\s+\d+", lines[i].text)
        )
        first = next(sizes, start)
        jobs, machines = shape(lines[first], block(lines, first, 1, 2))
        return {"times": pairs(lines, first + 1, jobs, machines), "rows": "jobs"}

    named = ((re.fullmatch(r"instance (\S+)", line.text), i) for i, line in enumerate(lines))
    return {match[1]: partial(read, i) for match, i in named if match}
