"""Report the columns that are left out: with a warning if they could change the plan."""

from sifsga.reading.guessing.draft import Draft
from sifsga.reading.guessing.main_table import is_result
from sifsga.reading.guessing.operation_names import determines, names_machines
from sifsga.reading.mapping.roles import DATED, NOTE, TABLE_ROLES
from sifsga.reading.tables.column import DASHES, Column, labels_of
from sifsga.reading.tables.lists import split_route
from sifsga.reading.tables.table import Table
from sifsga.reading.vocabulary.meaning import WORK, is_a, mentions
from sifsga.reading.vocabulary.measures import RATE, parse_time_unit
from sifsga.support.messages import Message, Option

IN_WORDS = {
    "limit": "longest waits, which sifsga cannot model",
    "eligible": "the machines that may do the work",
    "setup": "set-ups",
    "speed": "speeds",
    "release": "release times",
    "due": "due dates",
    "shifts": "working time",
    "closed": "closures",
    "wait": "waits",
    "tool": "tools",
    "after": "what must be finished first",
    "route": "routes",
    "time": "times",
    "machine": "machines",
    "unit": "the units of the times",
    "count": "the number of machines",
    "settings": "settings",
}
"""What could change the plan, by its list in the vocabulary. The first that fits is reported."""
NOT_MODELLED = {"yield": "yield", "stock": "stock", "lot": "lot splitting"}
_ONLY_STEPS = "A job has one operation at a time, and rows with one step are a choice of machines. "
_NOTHING = ("", "0", "none", "no", "nan", "[]", *DASHES)


def report_columns(draft: Draft) -> None:
    """Report the columns that are left out of the tables in use, unless the user said so."""
    options = draft.options
    for table in draft.tables:
        unused = [c for c in table.having("ignore", "note", "priority") if c.distinct]
        unused = [
            column for column in unused if not (column.is_given or column.name.startswith(NOTE))
        ]
        if table.role == "unused" or not unused:
            continue
        where = "" if table is draft.main else f" of {table.source}"
        said = " ".join((*options.found.warnings, *options.found.cautions))
        for column in [column for column in unused if column.label not in said]:
            _report_column(column, f"{column.label}{where}", table, draft)
        kept = [column for column in unused if column.role != "ignore"]
        ignored = [column for column in unused if column.role == "ignore"]
        text = f"Left out {labels_of(ignored, most=30)}{where}. " if ignored else ""
        text += f"Kept {labels_of(kept, most=30)}{where} for the work lists. " if kept else ""
        options.note(text + Message("To give a column a role, see {}.", Option("columns")))


def _report_column(column: Column, label: str, table: Table, draft: Draft) -> None:
    options = draft.options
    kind = kind_of(column, table, draft)
    if kind:
        fits = kind in TABLE_ROLES[table.role].columns and not table.first(kind)
        is_offered = fits and kind in ("release", "due", "count", "wait", "tool")
        instead = _ONLY_STEPS if kind == "after" and table.is_operation_list else ""
        options.warn(
            f"Left out {label}, which seems to hold {IN_WORDS[kind]}. {instead}"
            + column.settle("ignore", *[kind] * is_offered)
        )
    elif not column.name_role and _could_matter(column, table):
        options.caution(f"Left out {label}, whose name is not known. " + column.settle("ignore"))
    elif column.mentions("state") and len(column.distinct) > 1 and not column.is_floats:
        options.caution(f"Left out {label}, so all rows count alike. " + column.settle("ignore"))
    elif column.holds_dates and not column.sure_role and not has_role(draft, "release"):
        options.caution(
            f"Left out the dates in {label}, whose meaning is not known. "
            + column.settle("ignore", *["release"] * (table in draft.job_tables))
        )
    for name in [name for kind, name in NOT_MODELLED.items() if column.mentions(kind)][:1]:
        if column.holds_times:
            options.note(f"Left out {label}, as sifsga does not model {name}.")


def _could_matter(column: Column, table: Table) -> bool:
    """Whether a column of unknown name holds figures that differ, or is one of several in use."""
    if table.role == "machines" and len(table.having("ignore")) + 1 < len(table.columns):
        return True
    is_known = column.mentions("serial", *NOT_MODELLED)
    return column.holds_times and len(column.distinct) > 1 and not is_known


def has_role(draft: Draft, role: str) -> bool:
    return any(table.first(role) for table in draft.tables if table.role != "unused")


def kind_of(column: Column, table: Table, draft: Draft) -> str:
    """Which of `IN_WORDS` a column that is left out seems to hold, if any."""
    texts = set(column.texts)
    if all(text.casefold() in _NOTHING for text in texts) or column.name_role == "price":
        return ""
    role = column.name_role
    is_figure = column.holds_times
    is_machines = table.role in ("machines", "shifts", *DATED)
    is_wide = table.role == "times"
    machine = table.first("machine", "eligible")
    tests = {
        "limit": column.mentions("limit") and not is_wide,
        "eligible": column.mentions("eligible") and role != "release" and not is_figure,
        "setup": role == "setup",
        "release": _is_release(column, table, draft),
        "due": role == "due" and (is_figure or column.holds_dates) and not has_role(draft, "due"),
        "shifts": is_machines and _is_working_time(column, table),
        "speed": _is_speed(column) and not is_wide and not texts <= {"1", "100", "100%"},
        "wait": column.mentions("wait") and is_figure and role in ("", "time", *WORK),
        "tool": column.mentions("tool") and table.is_operation_list,
        "after": column.mentions("after") and not _follows_route(column, table),
        "route": _holds_routes(column, texts),
        "time": role == "time" and is_figure and not is_wide and table.role not in DATED,
        "machine": names_machines(column) and not (machine and determines(machine, column)),
        "unit": bool(table.first("time")) and _are_other_units(texts, draft),
        "count": table.role == "machines" and is_a("capacity", column.name) and texts != {"1"},
    }
    if tests["machine"] and not table.is_operation_list and len(texts) < 2:
        return ""
    return next((kind for kind, fits in tests.items() if fits), "")


def _are_other_units(texts: set[str], draft: Draft) -> bool:
    """Whether the cells are time units, and not all the one that is planned in."""
    units = {parse_time_unit(text) for text in texts if text} if len(texts) < 9 else {None}
    return None not in units and len(units | ({draft.options.time_unit} - {None})) > 1


def _is_speed(column: Column) -> bool:
    is_named = column.sure_role == "speed" or column.mentions("factor", "efficiency")
    return is_named or column.measure.basis == RATE


def _is_release(column: Column, table: Table, draft: Draft) -> bool:
    is_start = column.mentions("start") and column.name_role in ("date", "time", "other")
    is_start = is_a("start", column.name) or (is_start and not column.mentions("stock"))
    is_named = column.name_role == "release" or (is_start and not is_result(table))
    is_timed = column.holds_times or column.holds_dates
    return is_named and is_timed and (table.role == "machines" or not has_role(draft, "release"))


def _is_working_time(column: Column, table: Table) -> bool:
    is_named = column.mentions("shifts", "closed", "open") and table.role == "machines"
    is_named &= column.name_role != "speed"  # a rate of failures tells no time
    is_named |= column.mentions("capacity", "release") and column.mentions("hours", "minutes")
    is_named |= column.mentions("days") and column.holds_times and table.role == "machines"
    if table.role == "calendar" and not table.first("working"):  # it may say what a row is
        is_named |= column.mentions("closed") or any(mentions("closed", t) for t in {*column.texts})
    is_break = (
        table.role in ("shifts", "calendar")
        and column.holds_times
        and not column.mentions("serial")
    )
    return is_named or is_break or (table.role != "closures" and column.mentions("break"))


def _holds_routes(column: Column, texts: set[str]) -> bool:
    if len(texts) < 2 or column.mentions("serial"):
        return False
    if column.name_role == "route":
        return any(len(split_route(text)) > 1 for text in texts)
    return not column.sure_role and all("→" in text or "->" in text for text in texts)


def _follows_route(column: Column, table: Table) -> bool:
    """Whether each cell names nothing, or the operation in the row above it."""
    labels = [c.texts for c in table.columns if c is not column and not c.holds_dates]
    named = [
        (row, text) for row, text in enumerate(column.texts) if text.casefold() not in _NOTHING
    ]
    return table.is_operation_list and any(
        all(row and texts[row - 1] == text for row, text in named) for texts in labels
    )
