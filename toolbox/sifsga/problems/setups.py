"""Set-up times: the forms in which they are given, and the one table that the kernels read.

A stage's rule is a number (any change of family), `{"per_job": times}` (a change to that job's family, also at the
start), or `{"families": names, "table": from x to, "start": times or None}`.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.values import find, numbers, stage_index
from sifsga.support.arrays import BoolArray, FloatArray, IntArray
from sifsga.support.errors import InputError, listed, within

MOST_ENTRIES = 50_000_000
START = "start"
_FORMS = (
    "setups must be a number, a mapping such as {('light', 'dark'): 1}, a square table of families, "
    "{'per_job': times}, or a mapping from stages to one of these."
)


class Context(NamedTuple):
    """What set-ups refer to."""

    families: Sequence[str]
    """Each job's; its own name if the shop has none."""
    stages: Sequence[str]
    unit: str | None


class SetupTable(NamedTuple):
    """See `Ticks`."""

    setups: FloatArray
    family: IntArray
    to_family: IntArray


def normalised(given: Any, context: Context) -> Any:
    """None, one rule for all stages, or a rule for each stage that has set-ups."""
    if _is_by_stage(given, context):
        rules = {}
        for name, rule in given.items():
            stage = context.stages[stage_index("setups", name, context.stages)]
            with within(stage):
                rules[stage] = _rule(rule, context._replace(stages=[stage]))
        return {
            stage: rules[stage] for stage in context.stages if rules.get(stage) is not None
        } or None
    if not isinstance(given, Mapping) and not hasattr(given, "columns") and given is not None:
        given = numbers(
            "setups", given, unit=context.unit, gaps=np.ndim(np.asarray(given, dtype=object)) > 0
        )
        if given.ndim == 3 and len(given) == len(context.stages):
            return normalised(dict(zip(context.stages, given, strict=True)), context)
    return _rule(given, context)


def rules_by_stage(setups: Any, stages: Sequence[str]) -> list[Any]:
    """The rule of each stage, or the only one."""
    if isinstance(setups, dict) and not _is_rule(setups):
        return [setups.get(stage) for stage in stages]
    return [setups]


def _is_rule(given: Mapping[Any, Any]) -> bool:
    if set(given) == {"per_job"}:
        return not isinstance(given["per_job"], Mapping)
    return {"families", "table"} <= set(given) <= {"families", "table", START}


def _is_by_stage(given: Any, context: Context) -> bool:
    if (
        not isinstance(given, Mapping)
        or _is_rule(given)
        or any(isinstance(key, tuple) for key in given)
    ):
        return False
    for rule in given.values():  # only {from: {to: time}} is anything else
        if not isinstance(rule, Mapping) or _is_rule(rule):
            return True
        if any(isinstance(key, tuple) or isinstance(value, Mapping) for key, value in rule.items()):
            return True
    return False


def _rule(given: Any, context: Context) -> Any:
    if given is None:
        return None
    if hasattr(given, "columns"):  # a DataFrame
        times = numbers("setups", given, unit=context.unit, gaps=True).tolist()
        rows = zip(given.index, times, strict=True)
        given = {
            (source, to): time
            for source, row in rows
            for to, time in zip(given.columns, row, strict=True)
        }
    if not isinstance(given, Mapping):
        times = numbers("setups", given, unit=context.unit, gaps=np.ndim(given) > 0)
        if times.ndim == 0:
            return float(times) or None
        return _table(list(dict.fromkeys(context.families)), times, None, context)
    if not _is_rule(given):
        return _from_pairs(given, context)
    if "table" in given:
        return _table(given["families"], given["table"], given.get(START), context)
    times = numbers("setups", given["per_job"], unit=context.unit)
    jobs = len(context.families)
    if times.shape not in ((jobs,), (jobs, len(context.stages))):
        raise InputError(
            f"Set-ups per job need a time, or a row of them, for each of {jobs} jobs, not {times.shape}."
        )
    return {"per_job": times} if times.any() else None


def _from_pairs(given: Mapping[Any, Any], context: Context) -> Any:
    pairs = {}
    for key, value in given.items():
        if isinstance(key, tuple) and len(key) == 2:
            pairs[str(key[0]), str(key[1])] = value
        elif isinstance(value, Mapping):
            pairs |= {(str(key), str(to)): time for to, time in value.items()}
        else:
            raise InputError(_FORMS)
    marks_start = find(START, context.families) is None
    starts = {source for source, _ in pairs if marks_start and source.strip().lower() == START}
    families = list(dict.fromkeys(name for pair in pairs for name in pair if name not in starts))
    _check_size(len(families) ** 2)
    index = {name: place for place, name in enumerate(families)} | dict.fromkeys(starts, -1)
    table = np.full((len(families) + 1, len(families) + 1), np.nan)
    times = numbers("setups", list(pairs.values()), unit=context.unit, gaps=True)
    table[[index[source] for source, _ in pairs], [index[to] for _, to in pairs]] = times
    return (
        _table(families, table[:-1, :-1], table[-1, :-1] if starts else None, context)
        if pairs
        else None
    )


def _table(families: Sequence[Any], table: Any, start: Any, context: Context) -> dict[str, Any]:
    families = [str(name) for name in families]
    table = numbers("setups", table, unit=context.unit, gaps=True)
    start = None if start is None else numbers("setups", start, unit=context.unit, gaps=True)
    if table.shape != (len(families),) * 2 or (
        start is not None and start.shape != (len(families),)
    ):
        raise InputError(
            f"A table of set-ups needs a row and a column for each of the {len(families)} families "
            f"({listed(families)}), not shape {table.shape}. {_FORMS}"
        )
    return {"families": families, "table": table, START: start}


def places_in(rule: Mapping[str, Any], families: Sequence[str]) -> IntArray:
    """Where a table has each family, in whatever letter case; -1 for one that it lacks."""
    index = {name.strip().casefold(): place for place, name in enumerate(rule["families"])}
    exact = {name: place for place, name in enumerate(rule["families"])}
    return np.array([exact.get(name, index.get(name.strip().casefold(), -1)) for name in families])


def setup_table(setups: Any, context: Context, works: BoolArray) -> SetupTable:
    """Jobs share a row, or a column, wherever no rule tells them apart. `works`: which operations take time."""
    rules = rules_by_stage(setups, context.stages)
    if len(rules) == 1 and isinstance(rules[0], dict) and np.ndim(rules[0].get("per_job", 0)) == 2:
        rules = [{"per_job": column} for column in rules[0]["per_job"].T]
    index = {name: place for place, name in enumerate(dict.fromkeys(context.families))}
    kin = np.array([index[name] for name in context.families])
    alone = np.bincount(kin)[kin] == 1
    has_table = any(isinstance(rule, dict) and "table" in rule for rule in rules)
    family = kin if has_table else np.unique(np.where(alone, -1, kin), return_inverse=True)[1]
    own = [rule["per_job"] for rule in rules if isinstance(rule, dict) and "per_job" in rule]
    _, sample, to_family = np.unique(
        np.column_stack((family, *own)), axis=0, return_index=True, return_inverse=True
    )

    shape = len(rules), family.max() + 2, len(sample)
    _check_size(int(np.prod(shape)))
    table = np.zeros(shape)
    for stage, rule in enumerate(rules):
        if isinstance(rule, dict) and "table" in rule:
            visiting = works.any(axis=1) if len(rules) == 1 else works[:, stage]
            place = "" if len(rules) == 1 else f" on {context.stages[stage]}"
            table[stage] = _listed_times(rule, list(index), np.unique(kin[visiting]), place)[
                :, kin[sample]
            ]
        elif rule is not None:
            table[stage] = rule["per_job"].ravel()[sample] if isinstance(rule, dict) else rule
            table[stage, -1] *= isinstance(rule, dict)
            table[stage, family[sample], np.arange(len(sample))] *= alone[sample]
    return SetupTable(table, family.astype(np.int32), to_family.ravel().astype(np.int32))


def _listed_times(
    rule: Mapping[str, Any], families: list[str], needed: IntArray, place: str
) -> FloatArray:
    """A row per family and one for the start, and a column per family."""
    places = places_in(rule, families)
    times = np.pad(rule["table"], (0, 1), constant_values=np.nan)[np.ix_(places, places)]
    missing = np.isnan(times[np.ix_(needed, needed)]) & ~np.eye(len(needed), dtype=bool)
    if missing.any():
        source, to = (families[family] for family in needed[np.argwhere(missing)[0]])
        others = f", nor for {missing.sum() - 1:,} more" if missing.sum() > 1 else ""
        raise InputError(
            f"No set-up is given from {source!r} to {to!r}{place}{others}. List every pair; 0 means none."
        )
    start = np.zeros(len(families)) if rule[START] is None else np.append(rule[START], 0)[places]
    return np.nan_to_num(np.vstack((times, start)), copy=False)


def setups_after(
    setups: Any, context: Context, stage: int, family: str | None, jobs: IntArray
) -> FloatArray:
    """Before each of these jobs, on a machine that was last set up for a family, which the shop may have lost since.

    Where a table lacks that family, each job gets the longest set-up that leads to it.
    """
    rules = rules_by_stage(setups, context.stages)
    rule, families = rules[min(stage, len(rules) - 1)], [context.families[job] for job in jobs]
    changes = np.array([other != family for other in families])
    if not isinstance(rule, dict):
        return changes * (0.0 if rule is None or family is None else rule)
    if "per_job" in rule:
        return np.asarray(
            changes
            * (rule["per_job"][jobs, stage] if rule["per_job"].ndim == 2 else rule["per_job"][jobs])
        )
    table = np.pad(rule["table"], (0, 1), constant_values=np.nan)
    if family is None:
        return np.nan_to_num(np.append(table[-1, :-1] if rule[START] is None else rule[START], 0))[
            places_in(rule, families)
        ]
    places = places_in(rule, families)
    times = table[places_in(rule, [family])[0], places]
    return np.where(np.isnan(times), changes * np.nan_to_num(table).max(axis=0)[places], times)


def _check_size(entries: int) -> None:
    if entries > MOST_ENTRIES:
        raise InputError(
            f"The set-ups would make a table of {entries:,} times, over the limit of {MOST_ENTRIES:,} "
            "(2,000 families on each of 12 stages). Group the jobs into fewer families."
        )
