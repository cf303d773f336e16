"""What each column of a table means."""

import re
from dataclasses import dataclass, field
from datetime import datetime

from sifsga.reading.grids.grid import is_number, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables.dates import is_date
from sifsga.reading.tables.table import JOB_DATA, Column, Table, counts_up
from sifsga.reading.tables.vocabulary import machine_number, role_of
from sifsga.support.errors import InputError, listed


@dataclass
class Layout:
    """A table's columns by meaning."""

    table: Table
    roles: dict[str, Column] = field(default_factory=dict)
    """Job names, job data and, in long form, machine, step and time."""
    machines: list[Column] = field(default_factory=list)

    @property
    def is_long(self) -> bool:
        return "time" in self.roles

    @property
    def unused(self) -> list[Column]:
        used = {*self.roles.values(), *self.machines}
        return [column for column in self.table.columns if column not in used]


def lay_out(table: Table, options: Options) -> Layout:
    chosen = {name.casefold() for name in options.machines or ()}
    free = [column for column in table.columns if column.name.casefold() not in chosen]
    layout = Layout(table, _named_roles(free))
    candidates = [column for column in free if role_of(column.name)[0] in ("", "time")]
    if _make_long(layout, candidates):
        return layout
    first = table.columns[0]
    if "job" not in layout.roles and first in candidates and _names_jobs(first, table):
        layout.roles["job"] = first
        if all(map(is_number, first.cells)):
            options.notes.append(
                f"The numbers in {first.label} name the jobs. If they are times, give it a header such as M1."
            )
    candidates = [column for column in candidates if column is not layout.roles.get("job")]
    layout.machines = [column for column in candidates if _holds_times(column, table)]
    if "job" not in layout.roles:
        texts = [c for c in candidates if c not in layout.machines and len({*c.cells} - {""}) == len(c.cells)]
        if texts and not is_date(texts[0].cells[0]):
            layout.roles["job"] = texts[0]
    if options.machines:
        layout.machines = _chosen(layout, options.machines)
    elif _ends_in_sums(layout.machines):
        layout.machines.pop()
    elif _is_something_else(layout):
        layout.machines = []
    return layout


def pick(names: list[str], wanted: list[str]) -> list[int]:
    """Where the machines that the user named stand among the file's."""
    places = {name.casefold(): i for i, name in enumerate(names)} | {name: i for i, name in enumerate(names)}
    found = [places.get(name, places.get(name.casefold(), -1)) for name in wanted]
    if -1 in found:
        raise InputError(f"There is no machine {wanted[found.index(-1)]!r}. Choose from: {listed(names, most=30)}.")
    return found


def _named_roles(columns: list[Column]) -> dict[str, Column]:
    roles: dict[str, Column] = {}
    for column in sorted(columns, key=lambda column: role_of(column.name)[1]):
        role, doubt = role_of(column.name)
        if role in ("", "other") or all(cell == "" for cell in column.cells):
            continue
        if role in JOB_DATA and role in roles and doubt - role_of(roles[role].name)[1] < 50:
            raise InputError(
                f"Columns {roles[role].number} ({roles[role].name}) and {column.number} ({column.name}) "
                f"both look like {role}. Rename or remove one."
            )
        if role == "machine" and role in roles and all(map(is_number, column.cells)):
            role = "step"  # as in: job, operation, machine, time
        roles.setdefault(role, column)
    return roles


def _make_long(layout: Layout, candidates: list[Column]) -> bool:
    """Settle whether there is a row per operation. Then, and only then, the layout has a time column."""
    roles = layout.roles
    machine, step, time = (roles.pop(role, None) for role in ("machine", "step", "time"))
    if "job" not in roles or not (machine or step) or any(machine_number(c.name) is not None for c in candidates):
        return False
    numeric = [column for column in candidates if _holds_times(column, layout.table)]
    repeats = len(set(roles["job"].cells)) < len(roles["job"].cells)
    if not repeats and not (machine and time):
        return False
    if time or len(numeric) == 1:
        roles |= {"machine": machine or step, "time": time or numeric[0]}  # type: ignore[dict-item]
        roles |= {"step": step} if step and machine else {}
    # With several candidates for the time, it is no table that can be read.
    return "time" in roles or machine is not None


def _names_jobs(first: Column, table: Table) -> bool:
    """Whether a first column without a telling name is names or running numbers."""
    others, texts = table.columns[1:], [text_of(cell) for cell in first.cells]
    if machine_number(first.name) is not None or not others:
        return False
    if table.has_header and not first.name:
        return True
    if 2 * sum(map(is_number, first.cells)) <= len(texts) - (not table.has_header and len(texts) > 1):
        return not is_date(first.cells[0])
    if len(set(texts)) < len(texts) or not all(text.isalnum() for text in texts):
        return False
    if machine_number(others[0].name) in (0, 1) or (len(texts) > 2 and counts_up(texts)):
        return True
    if not all(text.isdecimal() and len(text) < 30 for text in texts):
        return False
    # Order numbers: padded, or of one length and far longer than the times beside them.
    longest = max(len(re.split("[.,]", text_of(cell))[0]) for cell in others[0].cells)
    alike = len({*map(len, texts)}) == 1 and len(texts) > 2
    return alike and (texts[0].startswith("0") or len(texts[0]) > max(longest + 1, 3))


def _holds_times(column: Column, table: Table) -> bool:
    """A column with a faulty time counts, so that the fault is reported."""
    if machine_number(column.name) is not None:
        return True
    place = table.columns.index(column)
    before_names = any(role_of(other.name)[0] == "job" for other in table.columns[place + 1 :][:1]) and place == 0
    if len(column.cells) > (2 if before_names else 9) and counts_up(column.cells):
        return False
    suspect = re.compile(
        r"[-+]?(inf(inity)?|nan|∞)|#.*[!?A]|[\d.,]+ ?(s|sec|m|min|mins|h|hrs?|d|分钟|小时)|\d+:\d\d(:\d\d)?", re.I
    )
    return any(
        is_number(cell) or (not isinstance(cell, datetime) and suspect.fullmatch(str(cell))) for cell in column.cells
    )


def _ends_in_sums(machines: list[Column]) -> bool:
    if len(machines) < 3 or len(machines[0].cells) < 3 or machine_number(machines[-1].name) is not None:
        return False
    try:
        rows = (
            [float(text_of(c).replace(",", ".")) for c in row] for row in zip(*(m.cells for m in machines), strict=True)
        )
        return bool(machines[-1].name) and all(
            row[-1] > 0 and abs(sum(row[:-1]) - row[-1]) < 1e-9 * row[-1] for row in rows
        )
    except ValueError:
        return False


def _is_something_else(layout: Layout) -> bool:
    """One column of numbers among several of text, with nothing that speaks of jobs, is some other list."""
    named = any(role_of(column.name)[0] for column in layout.roles.values())
    return len(layout.machines) == 1 and not named and len(layout.unused) > 1 and layout.table.has_header


def _chosen(layout: Layout, wanted: list[str]) -> list[Column]:
    if not layout.table.has_header:
        for number, column in enumerate(layout.machines, 1):
            column.name = f"M{number}"
    return [layout.table.columns[i] for i in pick([column.name for column in layout.table.columns], wanted)]
