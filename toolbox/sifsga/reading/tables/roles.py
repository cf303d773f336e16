"""What each column of a table means, weighing its name, its values and its place."""

import re
from collections import Counter

import numpy as np

from sifsga.reading.grids.grid import Grid, is_number
from sifsga.reading.grids.limits import MOST_JOBS, MOST_MACHINES, check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.choices import BY_USER, apply_choices
from sifsga.reading.tables.column import Column, Table, counts_up
from sifsga.reading.tables.dates import is_date
from sifsga.reading.tables.doubts import Doubt, Neighbours
from sifsga.reading.tables.long_form import find_operations
from sifsga.reading.tables.naming import BY_NAME, find_names, holds_times, ranked
from sifsga.reading.tables.routes import without_routes
from sifsga.reading.tables.table import find_table
from sifsga.reading.vocabulary.meaning import JOB_DATA, NAMING, WORK, machine_number, mentions, stem_of, symbol_role
from sifsga.reading.vocabulary.units import RATE, without_measure
from sifsga.support.errors import InputError

_NEARLY_NUMBER = re.compile(r"[~≈<>(\[]* ?\d[\d.,]*( ?[-–~/] ?\d[\d.,]*| ?[^\w\s]{1,2}| [^\W\d]{1,8}\.?)?")
_KINDS = {
    "kind": "a kind of product",
    "other": "other data",
    "speed": "a speed or a rate",
    "serial": "a number or a code",
}
_KINDS |= {
    "due": "a due date",
    "release": "a release time",
    "setup": "a set-up",
    "order": "an order",
    "average": "an average",
}


def understood(grid: Grid, options: Options, part: str = "times") -> Table:
    """The table in a grid, with a role for each column. `part` is "jobs" for one that adds to the times."""
    trial = options.trial()
    try:
        table = _understood(grid, trial, part)
        if not grid.is_whole and (
            table.is_long or (len(table) <= MOST_JOBS and len(table.columns) <= 2 * MOST_MACHINES)
        ):
            trial = options.trial()
            return _understood(grid.whole(), trial, part)
        if not grid.is_whole:
            check_shape(len(table), len(table.columns))
        return table
    finally:
        options.found.add(trial.found)


def _understood(grid: Grid, options: Options, part: str) -> Table:
    table = find_table(grid, options)
    options.found.tables.append(table)
    check_shape(0, len(table.columns) // 3)
    apply_choices(options.columns, table, part, has_two=options.jobs is not None)
    for column in table.having(""):
        if (
            not column.is_floats
            and not column.distinct
            and machine_number(column.name) is None
            and not _is_listed(column, options)
        ):
            column.assign("ignore", "it is empty")
            if column.meaning.role in (*JOB_DATA, "quantity", "setup"):
                options.note(f"Left out {column.label}, which is empty.")
            if column.meaning.role in WORK and part == "times":
                options.warn(
                    f"Left out {column.label}, which is empty. Fill it in, or add --columns ignore={column.handle}."
                )
    if part == "jobs" or not find_operations(table, options):
        _lay_out_jobs(table, options, part)
    else:
        _find_data(table, options, None)
    for column in table.having(""):
        _leave_out(column, table, options, part)
    for column in table.hidden:
        if column.role != "ignore" and column.reason != BY_USER and not _is_listed(column, options):
            options.warn(
                f"The column {column.label} is hidden, and was read like the others. "
                f"Settle it with --columns {column.role}={column.handle} or ignore={column.handle}."
            )
    return table


def _is_listed(column: Column, options: Options) -> bool:
    return column.name.casefold() in {name.casefold() for name in options.machines or ()}


def _lay_out_jobs(table: Table, options: Options, part: str) -> None:
    """For a table with a row per job."""
    for column in table.columns:
        if column.role == "machine":
            column.role = "time"
        elif column.role == "step":
            raise InputError(
                f"--columns step={column.handle} needs a row per operation. Name its machine and time too."
            )
        elif not column.role and _is_listed(column, options):
            column.assign("time", "--machines says so")
    find_names(table, options, has_times=part == "times")
    if part == "jobs":
        _find_data(table, options, None)
        return
    without_routes(table, options)
    numeric = [column for column in table.having("", "time") if column.role or holds_times(column)]
    neighbours = Neighbours([c for c in numeric if c.role or c.meaning.role in ("", "time", *WORK)])
    _find_data(table, options, neighbours)
    _find_machines(table, [column for column in numeric if not column.role], neighbours, options)


def _find_data(table: Table, options: Options, neighbours: Neighbours | None) -> None:
    """The columns that the plan uses besides the times."""
    stems = {stem_of(column.name) for column in table.columns if column.meaning.role != "setup"}
    for column in ranked(table.having("")):
        role, is_sure, _ = column.meaning
        if role not in (*JOB_DATA, "quantity", "setup", "family") or column.measure.basis == RATE:
            continue
        is_sure |= role == "setup" and stem_of(column.name) in stems - {""}
        is_numbers, is_dates = holds_times(column), is_date(column.distinct[0])
        if (role in ("quantity", "setup") and not is_numbers) or (not is_sure and not is_numbers and not is_dates):
            continue
        is_like_times = is_numbers and not is_dates and neighbours and not _stands_out(column, table, neighbours)
        if not is_sure and is_like_times and (not column.meaning.is_partial or role == "family"):
            continue
        if (other := table.first(role)) and (role != "setup" or not stem_of(column.name)):
            column.assign("ignore", f"{other.label} is the {role} column")
            if role != "family" and other.reason != BY_USER and is_sure:
                options.warn(
                    f"{other.label} and {column.label} both look like {role}, and the first was used. "
                    f"Settle it with --columns {role}={other.handle} or {role}={column.handle}."
                )
            continue
        column.assign(role, BY_NAME if is_sure else "its name hints at it")
        if not is_sure and (is_like_times or role == "setup"):
            options.warn(
                f"{column.label} was read as {_kind(role)}, going by a part of its name. "
                f"{_settle(column, role, 'time')}"
            )


def _stands_out(column: Column, table: Table, neighbours: Neighbours) -> bool:
    """For a column whose name already hints that it is no machine, less will do."""
    others = [
        c.values
        for c in table.columns
        if c.role == "time" or (not c.role and c.meaning.role in ("", *WORK) and holds_times(c))
    ]
    is_above = (
        bool(others) and np.nanmean(column.values >= np.nansum(others, axis=0)) > 0.75 and len(column.distinct) > 1
    )
    return bool(neighbours.doubt(column) or (is_above and len(others) > 1))


def _find_machines(table: Table, columns: list[Column], neighbours: Neighbours, options: Options) -> None:
    likely = [column for column in columns if column.meaning.role in ("", *WORK)]
    odd = _odd_ones(columns)
    if _ends_in_sums(likely := [*likely, *(c for c in columns if c.meaning.role == "time")]):
        likely.pop().assign("ignore", "it holds the sums of the times")
    places = sorted(column.number for column in likely if column.meaning.role in WORK or not neighbours.doubt(column))
    # With the machines listed by name, the others need no judging.
    is_settled = any(column.reason.startswith("--machines") for column in table.columns)
    for column in (column for column in columns if not column.role):
        inside = bool(places) and places[0] < column.number < places[-1]
        warning = _judge(column, neighbours.doubt(column, at_edge=not inside), inside, column in odd, len(columns))
        if is_settled:
            column.assign("ignore", "--machines does not list it")
        elif warning:
            options.warn(warning)
    if not is_settled and (twins := _twins([c for c in table.having("time") if not c.is_told])):
        options.warn(
            f"{twins[0].label} and {twins[1].label} were read as two machines, although they may tell of one. "
            f"Settle it with --machines, or with --columns setup=NAME or ignore=NAME."
        )
    if _is_something_else(table):
        table.having("time")[0].assign("ignore", "nothing here speaks of jobs")


def _judge(column: Column, doubt: Doubt | None, inside: bool, is_odd: bool, count: int) -> str:
    """Give a column of numbers its role, and say what is doubtful about that."""
    role, is_sure, _ = column.meaning
    if len(column.cells) > 9 and counts_up(column.cells) and role not in WORK:
        column.assign("ignore", "it numbers the rows")
        return ""
    if column.measure.basis == RATE and (role in ("", "speed", "quantity", *WORK)):
        column.assign("time", "its name speaks of pieces in a time")
        return ""
    if role not in ("", "time", *WORK) and (is_sure or role not in ("machine", "step")):
        return _judge_named(column, doubt, inside)
    if doubt and doubt.role == "job" and not role and np.nanmin(column.values) >= 10**5:
        column.assign("ignore", doubt.why)
        return f"Left out {column.label}, as {doubt.why}. {_settle(column, 'ignore', 'time')}"
    if is_odd and (symbol := symbol_role(column.name)):
        column.assign(symbol, "the literature writes it so")
        return f"{column.label} was read as {_kind(symbol)}, as in the literature. {_settle(column, symbol, 'time')}"
    column.assign("time", "its name is a machine's" if role in WORK else "its numbers look like times")
    if not doubt and is_odd:
        doubt = Doubt("its name is not like the other machines'", "ignore")
    if not doubt and role == "time" and is_sure and count > 1 and len(column.name) > 2:
        doubt = Doubt("its name is that of no machine", "ignore")
    if not doubt:
        return ""
    column.reason = f"assumed, although {doubt.why}"
    other = "ignore" if doubt.role == "job" else doubt.role
    return f"{_capital(column.label)} was read as a machine, although {doubt.why}. {_settle(column, 'time', other)}"


def _judge_named(column: Column, doubt: Doubt | None, inside: bool) -> str:
    """For a column whose name speaks against a machine."""
    role, is_sure, _ = column.meaning
    if not is_sure and not doubt and (not column.meaning.is_partial or role in ("kind", "family", *NAMING[:-1])):
        column.assign("time", f"assumed, although its name may mean {_kind(role)}")
        other = role if role in (*JOB_DATA, "quantity", "setup", "family") else "ignore"
        return (
            f"{column.label} was read as a machine, although its name may mean {_kind(role)}. "
            f"{_settle(column, 'time', other)}"
        )
    is_varied = len(column.distinct) > min(len(column.cells) / 2, 5) and not counts_up(column.cells)
    column.assign("ignore", f"its name {'means' if is_sure else 'hints at'} {_kind(role)}")
    could_be_work = role in ("machine", "step") or (inside and role not in ("quantity", "priority", "price", "total"))
    if role == "speed" or (not doubt and (not is_sure or (could_be_work and is_varied))):
        return (
            f"Left out {column.label}, as {column.reason}, although its numbers could be times. "
            f"{_settle(column, 'ignore', 'time')}"
        )
    return ""


def _odd_ones(columns: list[Column]) -> list[Column]:
    """Those with unknown names, where all others are numbered alike or name a unit."""
    forms = {column: re.sub(r"\d+", "0", without_measure(column.name)) for column in columns}
    usual, count = Counter(forms.values()).most_common(1)[0] if columns else ("", 0)
    unknown = [column for column in columns if column.name and not column.meaning.role]
    if "0" in usual and count > 1 and usual != "0":
        odd = [column for column in unknown if "0" not in forms[column]]
    else:
        odd = [column for column in unknown if not column.measure.unit]
        count = sum(bool(column.measure.unit) for column in columns)
    return odd if count >= max(len(odd), 2) else []


def _twins(machines: list[Column]) -> list[Column]:
    """The first two of columns that go in pairs, as S1, P1, S2, P2 do; or M1, M2, M1 load, M2 load."""
    numbered = [column for column in machines if len(re.findall(r"\d+", column.name)) == 1]
    groups: dict[str, list[Column]] = {}
    for column in numbered:
        groups.setdefault(re.sub(r"\D", "", column.name), []).append(column)
    if len(groups) < 2 or min(map(len, groups.values())) < 2:
        return []
    one, other = next(iter(groups.values()))[:2]
    are_kinds_of_work = all(mentions("process", c.name) or mentions("slow", c.name) for c in (one, other))
    return [] if are_kinds_of_work and not other.name.startswith(one.name) else [one, other]


def _leave_out(column: Column, table: Table, options: Options, part: str) -> None:
    role, is_sure, _ = column.meaning
    is_needed = not table.first("due") and not (is_sure and role not in ("date", "time")) and not _is_past(column)
    if column.distinct and is_date(column.distinct[0]) and not is_number(column.distinct[0]):
        column.assign("ignore", "it holds dates")
        if is_needed:
            options.warn(
                f"Left out the dates in {column.label}, whose meaning is not known. {_settle(column, 'ignore', 'due')}"
            )
    elif role and role not in (*WORK, "time"):
        column.assign("ignore", f"its name {'means' if is_sure else 'hints at'} {_kind(role)}")
    elif not any(map(is_number, column.distinct)):
        column.assign("ignore", "it holds text")
        if part == "times" and not table.is_long and all(_NEARLY_NUMBER.fullmatch(text) for text in column.texts):
            options.warn(
                f"Left out {column.label}, as {column.texts[0]!r} is no plain number. If it holds times, write bare "
                f"numbers; if not, add --columns ignore={column.handle}."
            )
    elif part == "jobs" or table.is_long:
        column.assign("ignore", "its name is not known")
        if not role and column.name and _is_per_job(column, table):
            options.warn(
                f"Left out {column.label}, whose name is not known. "
                f"{_settle(column, 'ignore', 'quantity' if table.first('due') else 'due')}"
            )
    else:
        column.assign("ignore", "it holds more text than numbers")
        options.warn(f"Left out {column.label}, as {column.reason}. {_settle(column, 'ignore', 'time')}")


def _is_past(column: Column) -> bool:
    """`Order date` is known, where `Date` could be anything."""
    return column.meaning.role == "date" and column.meaning.is_sure and len(column.name) > 6


def _is_per_job(column: Column, table: Table) -> bool:
    job = table.first("job")
    return not job or len(set(zip(job.cells, column.cells, strict=True))) == len(job.distinct)


def _ends_in_sums(machines: list[Column]) -> bool:
    if len(machines) < 3 or len(machines[0].cells) < 3 or machine_number(machines[-1].name) is not None:
        return False
    *times, last = (column.values for column in machines)
    return bool(machines[-1].name) and bool((last > 0).all()) and np.allclose(np.nansum(times, axis=0), last, rtol=1e-9)


def _is_something_else(table: Table) -> bool:
    """One column of numbers among several of text, with nothing that speaks of jobs, is some other list."""
    named = any(column.reason in (BY_NAME, BY_USER) or column.is_told for column in table.columns)
    return len(table.having("time")) == 1 and not named and len(table.having("", "ignore")) > 1 and table.has_header


def _kind(role: str) -> str:
    return _KINDS.get(role, f"a {role.replace('_', ' ')}")


def _capital(label: str) -> str:
    return label[0].upper() + label[1:]


def _settle(column: Column, assumed: str, other: str) -> str:
    roles = ("machine" if role == "time" else role for role in (assumed, other))
    return "Settle it with " + " or ".join(f"--columns {role}={column.handle}" for role in roles) + "."
