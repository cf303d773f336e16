"""Sequence-dependent set-up times: the forms in which they are given, and the kernels' table.

`shop.setups` is None, one rule for all machines, or a dict from machine names to rules. A rule is:

- a number, for any change of family;
- `{"per_job": times}`, for a change to that job's family, also on a machine's first job;
- `{"families": names, "table": from × to, "start": times or None}`.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.values import as_numbers, find_name, folded, index_of_name
from sifsga.support.arrays import BoolArray, FloatArray, IntArray
from sifsga.support.errors import InputError, listed, within

MOST_ENTRIES = 50_000_000
START = "start"
"""The source of the set-up before a machine's first job."""
_FORMS = (
    "setups must be a number, a mapping such as {('light', 'dark'): 1}, a square table of "
    "families, {'per_job': times}, or a mapping from stages to one of these."
)


class Context(NamedTuple):
    """The parts of a shop that set-ups refer to."""

    families: Sequence[str]
    """Each job's family, or its own name if the shop has no families."""
    machines: Sequence[str]
    time_unit: str | None

    def times(self, given: Any, gaps: bool = True) -> FloatArray:
        """Set-up times as a checked array. With `gaps`, one that is not given is NaN."""
        return as_numbers("setups", given, self.time_unit, gaps=gaps)


class SetupTable(NamedTuple):
    """The fields of `Ticks` with the same names, in the shop's time unit."""

    setups: FloatArray
    family: IntArray
    to_family: IntArray


def parse_setups(given: Any, context: Context) -> Any:
    """Convert any form of the argument `setups` to the form of `shop.setups`."""
    if _is_array(given):
        given = _as_array(given, context)
        if given.ndim == 3 and len(given) == len(context.machines):
            given = dict(zip(context.machines, given, strict=True))
    if not is_by_machine(given):
        return _parse_rule(given, context)
    rules = dict.fromkeys(context.machines)
    for name, rule in given.items():
        machine = context.machines[index_of_name("setups", name, context.machines)]
        with within(machine):
            rules[machine] = _parse_rule(rule, context._replace(machines=[machine]))
    return {machine: rule for machine, rule in rules.items() if rule is not None} or None


def rules_by_stage(setups: Any, machines: Sequence[str]) -> list[Any]:
    """The rule of each machine in `shop.setups`, or a list of one rule if it is for all."""
    if isinstance(setups, dict) and not _is_rule(setups):
        return [setups.get(machine) for machine in machines]
    return [setups]


def _is_array(given: Any) -> bool:
    """Whether it is a number or an array, and not None, a mapping or a DataFrame."""
    return not (given is None or isinstance(given, Mapping) or hasattr(given, "columns"))


def _as_array(given: Any, context: Context) -> FloatArray:
    return context.times(given, gaps=np.asarray(given, dtype=object).ndim > 0)


def _is_rule(given: Mapping[Any, Any]) -> bool:
    if set(given) == {"per_job"}:
        return not isinstance(given["per_job"], Mapping)
    return {"families", "table"} <= set(given) <= {"families", "table", START}


def is_by_machine(given: Any) -> bool:
    """Whether it maps machines to rules, unlike `{(from, to): time}` and `{from: {to: time}}`."""
    if not isinstance(given, Mapping) or _is_rule(given):
        return False
    if any(isinstance(key, tuple) for key in given):
        return False
    for rule in given.values():
        if not isinstance(rule, Mapping) or _is_rule(rule):
            return True
        if any(isinstance(key, tuple) or isinstance(value, Mapping) for key, value in rule.items()):
            return True
    return False


def _parse_rule(given: Any, context: Context) -> Any:
    if given is None:
        return None
    if _is_array(given):
        times = _as_array(given, context)
        if times.ndim == 0:
            return float(times) or None
        return _table_rule(list(dict.fromkeys(context.families)), times, None, context)
    if hasattr(given, "columns"):  # a DataFrame
        rows = zip(given.index, context.times(given).tolist(), strict=True)
        given = {
            (source, target): time
            for source, row in rows
            for target, time in zip(given.columns, row, strict=True)
        }
    if not _is_rule(given):
        return _rule_from_pairs(given, context)
    if "table" in given:
        return _table_rule(given["families"], given["table"], given.get(START), context)
    times = context.times(given["per_job"], gaps=False)
    count = len(context.families)
    if times.shape not in ((count,), (count, len(context.machines))):
        raise InputError(
            f"Set-ups per job need a time, or a row of them, for each of {count} jobs, "
            f"not {times.shape}."
        )
    return {"per_job": times} if times.any() else None


def _rule_from_pairs(given: Mapping[Any, Any], context: Context) -> Any:
    pairs = {}
    for key, value in given.items():
        if isinstance(key, tuple) and len(key) == 2:
            pairs[str(key[0]), str(key[1])] = value
        elif isinstance(value, Mapping):
            pairs |= {(str(key), str(target)): time for target, time in value.items()}
        else:
            raise InputError(_FORMS)
    if not pairs:
        return None
    start_is_family = find_name(START, context.families) is not None
    starts = {source for source, _ in pairs if not start_is_family and folded(source) == START}
    families = list(dict.fromkeys(name for pair in pairs for name in pair if name not in starts))
    check_size(len(families) ** 2)
    # The last row takes the set-ups from the start.
    index = {name: row for row, name in enumerate(families)} | dict.fromkeys(starts, -1)
    table = np.full((len(families) + 1,) * 2, np.nan)
    rows = [index[source] for source, _ in pairs]
    columns = [index[target] for _, target in pairs]
    table[rows, columns] = context.times(list(pairs.values()))
    return _table_rule(families, table[:-1, :-1], table[-1, :-1] if starts else None, context)


def _table_rule(
    families: Sequence[Any], table: Any, start: Any, context: Context
) -> dict[str, Any]:
    families = [str(name) for name in families]
    count = len(families)
    table = context.times(table)
    start = None if start is None else context.times(start)
    if table.shape != (count, count) or (start is not None and start.shape != (count,)):
        raise InputError(
            f"A table of set-ups needs a row and a column for each of the {count} families "
            f"({listed(families)}), not shape {table.shape}. {_FORMS}"
        )
    return {"families": families, "table": table, START: start}


def places_in(rule: Mapping[str, Any], families: Sequence[str]) -> IntArray:
    """The index of each family in a rule's table, in any letter case; -1 for one that it lacks."""
    exact = {name: index for index, name in enumerate(rule["families"])}
    loose = {folded(name): index for index, name in enumerate(rule["families"])}
    return np.array([exact.get(name, loose.get(folded(name), -1)) for name in families])


def _has(rule: Any, key: str) -> bool:
    return isinstance(rule, dict) and key in rule


def setup_table(setups: Any, context: Context, works: BoolArray) -> SetupTable:
    """Build the kernels' table from `shop.setups`.

    Jobs share a row, or a column, wherever no rule tells them apart. The last row holds the
    set-ups from the start. `works` says, for each job and machine, whether the job takes time
    there: only such jobs need to be in that machine's table.
    """
    rules = rules_by_stage(setups, context.machines)
    if len(rules) == 1 and _has(rules[0], "per_job") and rules[0]["per_job"].ndim == 2:
        rules = [{"per_job": column} for column in rules[0]["per_job"].T]
    index = {name: number for number, name in enumerate(dict.fromkeys(context.families))}
    family = np.array([index[name] for name in context.families])
    is_alone = np.bincount(family)[family] == 1
    row = family
    if not any(_has(rule, "table") for rule in rules):
        # A job that is alone in its family always needs a set-up, so all such jobs share a row.
        row = np.unique(np.where(is_alone, -1, family), return_inverse=True)[1]
    own_times = [rule["per_job"] for rule in rules if _has(rule, "per_job")]
    _, job_of_column, column = np.unique(
        np.column_stack((row, *own_times)), axis=0, return_index=True, return_inverse=True
    )

    shape = len(rules), int(row.max()) + 2, len(job_of_column)
    check_size(math.prod(shape))
    table = np.zeros(shape)
    for machine, rule in enumerate(rules):
        if _has(rule, "table"):
            visits = works.any(axis=1) if len(rules) == 1 else works[:, machine]
            where = "" if len(rules) == 1 else f" on {context.machines[machine]}"
            needed = np.unique(family[visits])
            times = table_between(rule, list(index), [(where, needed, needed)])
            table[machine] = times[:, family[job_of_column]]
        elif rule is not None:
            if _has(rule, "per_job"):
                table[machine] = rule["per_job"].ravel()[job_of_column]
            else:
                table[machine, :-1] = rule
            # There is no set-up within a family.
            table[machine, row[job_of_column], np.arange(shape[2])] *= is_alone[job_of_column]
    return SetupTable(table, row.astype(np.int32), column.ravel().astype(np.int32))


def table_between(
    rule: Mapping[str, Any],
    families: list[str],
    needs: Sequence[tuple[str, IntArray, IntArray]],
    fill_gaps: bool = False,
) -> FloatArray:
    """A table's times between these families, and below them a row for the start.

    Each of `needs` has a place for messages, and the indices of the families from which and to
    which the table must give every change. Any other change that it lacks takes 0, or with
    `fill_gaps` the longest set-up that leads to that family.
    """
    indices = places_in(rule, families)
    table = _padded_table(rule)
    times = table[np.ix_(indices, indices)]
    np.fill_diagonal(times, np.nan_to_num(times.diagonal()))
    is_missing = np.isnan(times)
    for where, sources, targets in needs:
        missing = is_missing[np.ix_(sources, targets)]
        for source, target in np.argwhere(missing)[:1]:
            others = f", nor for {missing.sum() - 1:,} more" if missing.sum() > 1 else ""
            raise InputError(
                f"No set-up is given from {families[sources[source]]!r} to "
                f"{families[targets[target]]!r}{where}{others}. List every pair; 0 means none."
            )
    if fill_gaps:
        np.copyto(times, np.nan_to_num(table).max(axis=0)[indices], where=is_missing)
    return np.nan_to_num(np.vstack((times, _start_times(rule, indices))), copy=False)


def _padded_table(rule: Mapping[str, Any]) -> FloatArray:
    """A rule's table with a last row and column of NaN, which the index -1 picks."""
    return np.pad(rule["table"], (0, 1), constant_values=np.nan)


def _start_times(rule: Mapping[str, Any], indices: IntArray) -> FloatArray:
    if rule[START] is None:
        return np.zeros(len(indices))
    return np.nan_to_num(np.append(rule[START], 0)[indices])


def setups_after(
    setups: Any, context: Context, machine: int, family: str | None, jobs: IntArray
) -> FloatArray:
    """The set-up before each of `jobs`, on a machine that is set up for `family`.

    None stands for a machine that has had no job. In a replan, the family may have left the shop.
    If a table lacks it, each job gets the longest set-up that leads to the job's family.
    """
    rules = rules_by_stage(setups, context.machines)
    rule = rules[min(machine, len(rules) - 1)]
    families = [context.families[job] for job in jobs]
    is_change = np.array([other != family for other in families])
    if not isinstance(rule, dict):
        return is_change * (0.0 if rule is None or family is None else rule)
    if "per_job" in rule:
        by_machine = np.atleast_2d(rule["per_job"].T)
        return is_change * by_machine[min(machine, len(by_machine) - 1), jobs]
    indices = places_in(rule, families)
    if family is None:
        return _start_times(rule, indices)
    table = _padded_table(rule)
    times = table[places_in(rule, [family])[0], indices]
    longest = np.nan_to_num(table).max(axis=0)[indices]
    return np.where(np.isnan(times), is_change * longest, times)


def check_size(entries: int) -> None:
    """Refuse tables with so many entries that they would not fit in memory."""
    if entries > MOST_ENTRIES:
        raise InputError(
            f"The set-ups would make a table of {entries:,} times, over the limit of "
            f"{MOST_ENTRIES:,} (2,000 families on each of 12 stages). "
            "Group the jobs into fewer families."
        )
