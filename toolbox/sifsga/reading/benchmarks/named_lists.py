"""Data files of modelling languages: `jobs = 3`, `machines = 2`, then named lists of numbers."""

import re

import numpy as np

from sifsga.reading.benchmarks.lines import Arguments, Line, checked_sizes, number_block
from sifsga.reading.benchmarks.routes import read_two_matrices
from sifsga.reading.errors import SETTLE_ROWS
from sifsga.reading.options import Options
from sifsga.reading.vocabulary.meaning import JOB_DATA, meaning_of, mentions
from sifsga.support.errors import InputError

_LABELLED = re.compile(r"([^\W\d][^=:]{0,60}?)\s*(?::=|[=:])(.*)|([^\W\d][^\d]{0,60})()")
_SIZE = re.compile(r"([^\W\d][^\d=:：,;\t]{0,40}?)\s*(?::=|[=:：]|\s)\s*([0-9]{1,9})\s*[;,]?")
_LETTERS = {"n": "job", "m": "machine", "njobs": "job", "nmachines": "machine"}


def named_sizes(lines: list[Line]) -> dict[str, Line]:
    """The numbers of jobs and machines, under "job" and "machine", if the first lines name both."""
    sizes: dict[str, Line] = {}
    for line in lines[:8]:
        if len(line.text) >= 100:
            continue
        for label, number in _counts(line.text):
            if kind := _counted_thing(label):
                sizes.setdefault(kind, Line(line.number, number))
    return sizes if len(sizes) == 2 else {}


def _counted_thing(label: str) -> str:
    """What the number with this label counts: "job", "machine" or ""."""
    if label.lower() in _LETTERS:
        return _LETTERS[label.lower()]
    if mentions("machine", label):
        return "" if mentions("job", label) else "machine"
    return "job" if any(mentions(kind, label) for kind in ("job", "order", "name")) else ""


def _counts(text: str) -> list[tuple[str, str]]:
    """The names and numbers in `jobs: 4`, in `n=4, m=3` or in `4 jobs on 3 machines`."""
    if match := re.fullmatch(r"([0-9]{1,9}) ?([^\W\d]\D*?)[ ,;]+([0-9]{1,9}) ?([^\W\d]\D*)", text):
        return [(match[2], match[1]), (match[4], match[3])]
    matches = [_SIZE.fullmatch(part) for part in re.split(r"(?<=\d)[,; ]+(?=[^\W\d])", text)]
    return [(match[1], match[2]) for match in matches if match and all(matches)]


def read_named_lists(lines: list[Line], options: Options) -> Arguments | None:
    """The instance in the lines, or None if the sizes are followed by a table with a header."""
    sizes = named_sizes(lines)
    jobs, machines = checked_sizes(
        sizes["job"], (int(sizes["job"].text), int(sizes["machine"].text))
    )
    size_rows = {line.number for line in sizes.values()}
    found: Arguments = {}
    for label, rows in _sections([line for line in lines if line.number not in size_rows]):
        if not all(row.width for row in rows):
            return None
        numbers = np.array([word for row in rows for word in row.text.split()], dtype=float)
        role = meaning_of(label).role
        count = len(numbers)
        if role in JOB_DATA and count == jobs:
            found[role] = numbers
        elif role == "setup" and count in (jobs * jobs, machines * jobs * jobs):
            found["setups"] = np.broadcast_to(
                numbers.reshape(-1, jobs, jobs), (machines, jobs, jobs)
            )
        elif role == "setup":
            raise InputError(
                f"Row {rows[0].number}: the set-up matrices in {label!r} should be {jobs} by "
                f"{jobs}, one for each machine. Mend or delete them."
            )
        elif (
            count == jobs * machines
            and (role == "time" or "times" not in found)
            and role not in ("route", "machine")
        ):
            if "times" in found:
                options.warn(
                    f"The times were taken from {label!r}, and not from the list above it. "
                    "Delete the one that is not needed."
                )
            found |= times_from_list(rows, jobs, machines, options)
        elif role == "time" and "times" not in found and count % jobs == 0 and count > jobs:
            raise InputError(
                f"Row {rows[0].number}: {label!r} has {count // jobs} times a job for {machines} "
                "stages. If a stage has several machines, write a row per operation and machine "
                "(job, step, machine, time)."
            )
        elif role == "route" or (role == "machine" and count == jobs * machines):
            found["numbers"] = rows
        elif count > 2:
            options.warn(
                f"Left out {label or 'the numbers'!r} from row {rows[0].number}, whose meaning is "
                "not known. Delete it, or rename it to due or release."
            )
    if "times" not in found:
        if "numbers" not in found:
            return None
        found |= times_from_list(found.pop("numbers"), jobs, machines, options)
    if numbers_rows := found.pop("numbers", None):
        times = [Line(numbers_rows[0].number, " ".join(map(str, row))) for row in found["times"]]
        routes = read_two_matrices([*times, *numbers_rows], jobs, machines)
        if routes is None and len({row.text for row in numbers_rows}) > 1:
            options.warn(
                f"Left out the machines from row {numbers_rows[0].number}, as not every job has "
                "each once. Write a row per operation (job, step, machine, time)."
            )
        found |= routes or {}
    return found


def _sections(lines: list[Line]) -> list[tuple[str, list[Line]]]:
    """Each name with its rows of numbers.

    Names that differ only in a number, as row1 and row2 do, are one.
    """
    sections: list[tuple[str, list[Line]]] = [("", [])]
    for line in lines:
        text = line.text
        if match := _LABELLED.fullmatch(text):
            label = re.sub(r"[\d\[\]]+", "", match[1] or match[3]).strip()
            text = match[2] or ""
            if label != sections[-1][0]:
                sections.append((label, []))
        rows = (re.sub(r"[\[(){},;]", " ", row).strip() for row in re.split(r"[\]|})]", text))
        sections[-1][1].extend(Line(line.number, row) for row in rows if row)
    return [section for section in sections if section[1]]


def times_from_list(rows: list[Line], jobs: int, machines: int, options: Options) -> Arguments:
    """The times of so many jobs and machines, from `rows` that go by job or by machine."""
    if jobs == machines or rows[0].width not in (jobs, machines):
        are_machines = options.rows_are == "machines"
        if not options.rows_are and min(jobs, machines) > 1:
            options.warn(
                f"The times from row {rows[0].number} were read job by job, but could go machine "
                "by machine. " + SETTLE_ROWS
            )
    else:
        are_machines = rows[0].width == jobs
    flat = number_block(
        [Line(rows[0].number, " ".join(row.text for row in rows))], 0, 1, jobs * machines
    )
    times = flat.reshape(machines, jobs).T if are_machines else flat.reshape(jobs, machines)
    return {"times": times, "rows": "machines" if are_machines else "jobs"}
