"""The formats of published benchmark sets, recognised by their content."""

import re
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.generators import taillard_seeds
from sifsga.reading.grids.delimited import lines_of
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.columns import pick
from sifsga.reading.tables.shop import Draft
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, listed

_MOST_LINES = 200_000


class Line(NamedTuple):
    number: int
    text: str


Arguments = dict[str, Any]
Instances = dict[str, Callable[[], Arguments]]


def read_benchmark(text: str, instance: str | int | None, options: Options) -> Draft | None:
    """The instance in a benchmark file, or None if the text is not one."""
    instances = _instances(text, options)
    if not instances:
        return None
    name = _choose(list(instances), instance)
    return benchmark_draft(instances[name]() | ({"name": name} if name else {}), options)


def benchmark_draft(arguments: Arguments, options: Options) -> Draft:
    """Number the jobs and machines, and keep the machines that were asked for."""
    jobs, count = arguments["times"].shape
    machines = [f"M{i + 1}" for i in range(count)]
    chosen = pick(machines, options.machines or machines)
    arguments |= {"times": arguments["times"][:, chosen], "machines": [machines[i] for i in chosen]}
    sources: dict[str, str] = {role: "the file" for role in ("due", "release", "tardiness_rate") if role in arguments}
    return Draft(arguments | {"jobs": [str(i + 1) for i in range(jobs)]}, sources)


def _instances(text: str, options: Options) -> Instances:
    start = text[:20_000]
    if re.search(r"^\s*number of jobs, number of machines", start, re.I | re.M):
        return _taillard(_lines(text))
    if re.search(r"^[ \t]*instance \S+\s+\+{5}", start, re.M):
        return _or_library(_lines(text))
    head = [line.split() for line in islice(filter(str.strip, lines_of(start)), 6)]
    if len(head) < 2 or not all(word.isascii() and word.isdigit() for word in head[0]):
        return {}
    if len(head[0]) == 2 and (any(len(words) != 2 for words in head[1:2]) or _is_one_machine_in_pairs(head)):
        return {"": partial(_sized, _lines(text), options)}
    if len(head[0]) == len(head[1]) == 1 and any(len(words) > 1 for words in head):
        return {"": partial(_liefooghe if len(head[2]) == len(head[3 % len(head)]) == 1 else _vallada, _lines(text))}
    return {}


def _is_one_machine_in_pairs(head: list[list[str]]) -> bool:
    return head[0][1] == "1" and all(words[0] == "0" for words in head[1:] if len(words) == 2)


def _choose(names: list[str], instance: str | int | None) -> str:
    if instance is None and len(names) == 1:
        return names[0]
    keys = {key.casefold(): name for i, name in enumerate(names, 1) for key in (str(i), name)}
    if str(instance).casefold() not in keys:
        fault = f"The file holds {len(names)} instances" if instance is None else f"There is no instance {instance!r}"
        raise InputError(
            f"{fault}. Choose with --instance, by name or from 1 to {len(names)}: {listed(names, most=120) or 1}."
        )
    return keys[str(instance).casefold()]


def _lines(text: str) -> list[Line]:
    numbered = (Line(number, line.strip()) for number, line in enumerate(lines_of(text), 1))
    return list(islice((line for line in numbered if line.text), _MOST_LINES))


def _block(lines: list[Line], first: int, rows: int, width: int, least: float = 0) -> FloatArray:
    """`rows` lines of `width` numbers each."""
    if len(lines) < first + rows:
        raise InputError(f"Row {lines[-1].number}: the instance ends {first + rows - len(lines)} rows too early.")
    block = np.empty((rows, width))
    for row, line in enumerate(lines[first : first + rows]):
        words = line.text.split()
        if len(words) != width:
            raise InputError(
                f"Row {line.number}, column {min(len(words), width) + 1}: expected {width} numbers in the row, "
                f"going by the sizes above it, but found {len(words)}."
            )
        for column, word in enumerate(words):
            if not re.fullmatch(r"-?[0-9]{1,15}(\.[0-9]*)?", word) or float(word) < least:
                raise InputError(f"Row {line.number}, column {column + 1}: {word[:40]!r} is negative or not a number.")
        block[row] = words
    return block


def _shape(line: Line, sizes: FloatArray) -> tuple[int, int]:
    jobs, machines = sizes.ravel()[:2]
    if min(jobs, machines) < 1 or jobs % 1 or machines % 1:
        raise InputError(f"Row {line.number}: the numbers of jobs and machines must be whole and at least 1.")
    check_shape(int(jobs), int(machines))
    return int(jobs), int(machines)


def _check_end(lines: list[Line], used: int) -> None:
    if len(lines) > used and not lines[used].text.startswith(("LB", "UB")):
        raise InputError(f"Row {lines[used].number}: there are more rows than the sizes at the top announce.")


def _taillard(lines: list[Line]) -> Instances:
    def read(part: list[Line]) -> Arguments:
        jobs, machines = _shape(part[0], _block(part, 1, 1, 5))
        _check_end(part, 3 + machines)
        return {"times": _block(part, 3, machines, jobs).T}

    starts = [i for i, line in enumerate(lines) if line.text.lower().startswith("number of jobs")]
    parts = [lines[first:last] for first, last in zip(starts, [*starts[1:], len(lines)], strict=True)]
    known = {(row["jobs"], row["machines"], row["time_seed"]): row["instance"] for row in taillard_seeds()}
    names = [known.get(tuple(part[-1 if len(part) < 2 else 1].text.split()[:3]), "") for part in parts]  # type: ignore[arg-type]
    if "" in names or len(set(names)) < len(names):
        names = [str(i + 1) if len(names) > 1 else "" for i in range(len(names))]
    return {name: partial(read, part) for name, part in zip(names, parts, strict=True)}


def _or_library(lines: list[Line]) -> Instances:
    def read(start: int) -> Arguments:
        sizes = (i for i in range(start + 1, len(lines)) if re.fullmatch(r"\d+\s+\d+", lines[i].text))
        first = next(sizes, start)
        jobs, machines = _shape(lines[first], _block(lines, first, 1, 2))
        return {"times": _pairs(lines, first + 1, jobs, machines)}

    named = ((re.fullmatch(r"instance (\S+)", line.text), i) for i, line in enumerate(lines))
    return {match[1]: partial(read, i) for match, i in named if match}


def _pairs(lines: list[Line], first: int, jobs: int, machines: int) -> FloatArray:
    """Rows of (machine, time), with the machines counted from 0 or from 1."""
    block = _block(lines, first, jobs, 2 * machines)
    for row, step in np.argwhere(block[:, ::2] != np.arange(machines) + min(block[0, 0], 1))[:1]:
        raise InputError(
            f"Row {lines[first + row].number}, column {2 * step + 1}: the machines are out of order. "
            "In a flow shop all jobs take the same route."
        )
    return block[:, 1::2]


def _sized(lines: list[Line], options: Options) -> Arguments:
    """A line "n m", then pairs (perhaps with due dates), or a row per machine, or a row per job."""
    jobs, machines = _shape(lines[0], _block(lines, 0, 1, 2))
    words = lines[1].text.split()
    paired = len(words) == 2 * machines and words[::2] in ([str(i + k) for i in range(machines)] for k in (0, 1))
    if not paired and len(words) == jobs and (len(words) != 2 * machines or len(lines) <= machines + 2):
        if jobs == machines:
            options.notes.append("Each row was read as a machine. If each is a job, delete the line of sizes.")
        _check_end(lines, 1 + machines)
        return {"times": _block(lines, 1, machines, jobs).T}
    times = _block(lines, 1, jobs, machines) if len(words) == machines else _pairs(lines, 1, jobs, machines)
    if len(lines) > jobs + 1 and lines[jobs + 1].text == "SSD":
        tables = [_block(lines, jobs + 3 + stage * (jobs + 1), jobs, jobs) for stage in range(machines)]
        return {"times": times, "setups": np.array(tables)}
    if len(lines) <= jobs + 1 or lines[jobs + 1].text.lower() != "reldue":
        _check_end(lines, 1 + jobs)
        return {"times": times}
    release, due, _, weight = _block(lines, jobs + 2, jobs, 4, least=-1).T
    _check_end(lines, 2 + 2 * jobs)
    # -1 stands for a value that is not given.
    optional = {"release": np.maximum(release, 0), "tardiness_rate": weight}
    return {"times": times, "due": due} | {name: values for name, values in optional.items() if values.max() > 0}


def _liefooghe(lines: list[Line]) -> Arguments:
    jobs, machines = _shape(lines[0], _block(lines, 0, 2, 1))
    _check_end(lines, 3 + 3 * jobs)
    times = [_block(lines, 5 + 3 * job, 1, machines)[0] for job in range(jobs)]
    return {"times": np.array(times), "due": _block(lines[4::3], 0, jobs, 1, least=-np.inf)[:, 0]}


def _vallada(lines: list[Line]) -> Arguments:
    jobs, machines = _shape(lines[0], _block(lines, 0, 2, 1))
    if len(lines) == 2 + jobs + jobs * machines:
        tables = _block(lines, 2 + jobs, jobs * machines, jobs).reshape(machines, jobs, jobs)
        return {"times": _block(lines, 2, jobs, machines), "setups": tables}
    _check_end(lines, 3 + jobs)
    if len(lines[2].text.split()) == machines != jobs:
        return {"parallel": _block(lines, 2, 1, machines)[0], "times": _block(lines, 3, jobs, machines)}
    return {"due": _block(lines, 2, 1, jobs, least=-np.inf)[0], "times": _block(lines, 3, jobs, machines)}
