"""A shop's families and set-ups, from its columns, its tables and the setting `setups`."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from sifsga.problems.setups import START, places_in
from sifsga.reading.building.jobs import Jobs
from sifsga.reading.building.machines import Machines
from sifsga.reading.building.operations import Operations
from sifsga.reading.building.setup_sheets import rules_of_tables
from sifsga.reading.building.setup_tables import Change, SetupTable
from sifsga.reading.building.stated import ByMachine, Stated
from sifsga.reading.errors import LocatedError, located, role_option
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, labels_of
from sifsga.reading.tables.numbers import duration_in
from sifsga.reading.tables.table import Table
from sifsga.support.arrays import BoolArray, FloatArray
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option

ONLY_TABLES = "tables"
"""The value of the setting `setups` if none count but those in the tables of set-ups."""


def durations_in(given: Any) -> list[tuple[str, str]]:
    """The machines and times in a value of `setups` such as "15 min" or "Saw=5,Paint=20".

    There are none if it names a file or a sheet.
    """
    if not isinstance(given, str) or Path(given).is_file() or Path(given).suffix[1:].isalpha():
        return []
    items = re.split(r",(?=[^,]*=)", given) if "=" in given else [given]
    parts = [item.rpartition("=") for item in items]
    durations = [(machine.strip(), text.strip()) for machine, _, text in parts]
    return durations if all(re.match(r"-?\.?\d", text) for _, text in durations) else []


class SetupRules:
    """The set-ups of each machine or group, but for those in the operations' own columns."""

    def __init__(
        self, tables: list[Table], jobs: Jobs, machines: Machines, stated: Stated, options: Options
    ) -> None:
        self._jobs = jobs
        self._machines = machines
        self._options = options
        self._tables = [table for table in tables if table.role in ("setups", "setup_matrix")]
        by_product = options.given.get("families") == "product"
        self._family = jobs.table.first(*(("product", "routing") if by_product else ("family",)))
        self._benchmark = next((t.extras.get("setups") for t in tables if t.extras), None)
        given = options.given.get("setups")
        self._rules = self._from_file(stated) if given is None else self._from_option(given)
        is_replaced = self._benchmark or stated.first("setups")
        if given is not None and (is_replaced or any(table.first("setup") for table in tables)):
            options.note("{} replaces the file's set-ups.", Option("setups"))

    def _from_option(self, given: Any) -> ByMachine:
        """The set-ups in the setting `setups`: times, tables, or what a shop takes."""
        if isinstance(given, str) and given == ONLY_TABLES:
            return self._from_tables()
        if self._tables:
            self._options.note("{} replaces the file's set-ups.", Option("setups"))
        rules: ByMachine = {}
        with located(Option("setups")):
            for name, text in durations_in(given):
                time = duration_in(text, None).in_time_unit(self._options.time_unit)
                machines = self._machines.named(name, self._options) if name else [None]
                rules |= dict.fromkeys(machines, time)
        return rules if durations_in(given) else {None: given}

    def _from_tables(self) -> ByMachine:
        names = {name.casefold() for name in self._jobs.names}
        names |= {text.casefold() for text in (self._family.texts if self._family else ())}
        return rules_of_tables(self._tables, names, self._machines, self._options)

    def _from_file(self, stated: Stated) -> ByMachine:
        """The set-ups that the file states. A table beats one number."""
        if self._benchmark:
            return {machine: self._benchmark[machine] for machine in self._machines.names}
        with stated.blamed("setups"):
            numbers = {
                machine: duration.in_time_unit(self._options.time_unit)
                for machine, duration in stated.by_machine("setups", self._machines).items()
            }
        tables = self._from_tables()
        if clashes := [machine or "the whole shop" for machine in numbers if machine in tables]:
            self._options.warn(
                f"For {listed(clashes)}, both a table and one number give the set-ups, and the "
                "table was used. Delete one of them."
            )
        return numbers | tables

    def _families(self) -> list[str] | None:
        """Each job's family. One with none is its own, and case counts only if a table's does."""
        if self._family is None:
            return None
        tables = [rule for rule in self._rules.values() if isinstance(rule, SetupTable)]
        exact = {name for table in tables if table.is_case_sensitive for name in table.families}
        spelled: dict[str, str] = {}
        texts = [
            text or job for text, job in zip(self._family.texts, self._jobs.names, strict=True)
        ]
        return [t if t in exact else spelled.setdefault(t.casefold(), t) for t in texts]

    def for_job_shop(self, operations: Operations) -> dict[str, Any]:
        """The arguments `families` and `setups` of `JobShop`."""
        if self._rules and operations.setup is not None and not np.isnan(operations.setup).any():
            self._options.warn(
                f"Every operation has its set-up in {labels_of(operations.setup_columns)}, which "
                "was used in place of the other set-ups. "
                + Message("To use those, add {}.", operations.setup_columns[0].option("ignore"))
            )
        families = self._families()
        rules = {machine: _plain(rule, families) for machine, rule in self._rules.items()}
        return {"families": families, "setups": rules if rules.keys() - {None} else rules.get(None)}

    def located(self, error: InputError) -> InputError:
        """A job shop's error, with the place of the table in front if it is about set-ups."""
        if not self._tables or "set-up" not in str(error):
            return error
        place = self._tables[0].place
        return LocatedError(Message("{}: {}", place, error), place)

    def for_flow_shop(self, operations: Operations, works: BoolArray) -> dict[str, Any]:
        """The arguments `families` and `setups` of `FlowShop`.

        `works` says, by job and stage, which operations take time.
        """
        stages = self._machines.names
        groups = self._machines.groups_in_use()
        rules: ByMachine = {
            m: self._rules[g] for g in groups if g in self._rules for m in groups[g]
        }
        rules |= {key: rule for key, rule in self._rules.items() if key in (None, *stages)}
        rules = self._with_columns(rules, operations)
        families = self._families()
        for index, stage in enumerate(stages):
            if isinstance(table := rules.get(stage, rules.get(None)), SetupTable):
                column = self._family or self._jobs.table.first("job")
                on = f" on {stage}" if stage in rules else ""
                _check_pairs(table, families or self._jobs.names, works[:, index], column, on)
        plain = {stage: _plain(rule, families) for stage, rule in rules.items()}
        by_stage = {stage: plain.get(stage, plain.get(None)) for stage in stages}
        setups = by_stage if plain.keys() - {None} else plain.get(None)
        return {"families": families, "setups": setups}

    def _with_columns(self, rules: ByMachine, operations: Operations) -> ByMachine:
        """Add the set-ups in a flow shop's columns, for the stages that have no other rule."""
        columns = _per_stage(operations, len(self._jobs.names))
        own = {stage: t for stage, t in columns.items() if not {stage, None} & rules.keys()}
        if len(own) < len(columns):
            self._options.warn(
                "Another sheet gives set-ups too, and was used in place of "
                f"{listed(dict.fromkeys(column.label for column in operations.setup_columns))}. "
                + Message("Delete one, or add {}.", role_option("ignore"))
            )
        if len(own) < len(self._machines.names):
            return rules | {stage: {"per_job": times} for stage, times in own.items()}
        times = np.column_stack(list(own.values()))
        sources = {column.origin for column in operations.setup_columns}
        is_per_job = operations.stage_setups or sources <= {
            column.origin for column in self._jobs.table.having("setup")
        }
        is_one_column = len(own) == 1 or (len(sources) == 1 and is_per_job)
        return {None: {"per_job": times.max(axis=1) if is_one_column else times}}


def _per_stage(operations: Operations, jobs: int) -> dict[str, FloatArray]:
    """For each stage of a flow shop that has a column of set-ups, that of each job."""
    own = operations.stage_setups
    if operations.setup is not None and not own:
        matrix = np.zeros((len(operations.machines), jobs))
        matrix[operations.machine, operations.job] = np.nan_to_num(operations.setup)
        own = dict(enumerate(matrix))
    return {operations.machines[each]: own[each] for each in operations.route or () if each in own}


def _plain(rule: Any, families: list[str] | None) -> Any:
    """A rule as a shop takes it."""
    if isinstance(rule, SetupTable):
        start = None if np.isnan(rule.times[-1]).all() else rule.times[-1]
        return {"families": rule.families, "table": rule.times[:-1], START: start}
    if not isinstance(rule, Change):
        return rule
    names = list(dict.fromkeys(families or ()))
    if not rule.same or len(names) == len(families or ()):
        return rule.time
    table = np.where(np.eye(len(names)), rule.same, rule.time)
    return {"families": names, "table": table, START: None}


def _check_pairs(
    table: SetupTable, families: list[str], works: BoolArray, column: Column | None, on: str
) -> None:
    """Refuse a table that lacks a pair of the families that work on one stage.

    `on` names the stage in messages, and `column` is where the families come from.
    """
    needed = {families[job]: int(job) for job in np.flatnonzero(works)[::-1]}
    names = sorted(needed, key=needed.__getitem__)
    if len(names) < 2:
        return
    places = places_in({"families": table.families}, names)
    if places.min() < 0:
        name = names[places.argmin()]
        fault = (
            f"the set-ups{on} have no family {name!r}. "
            f"Add it to them, or choose from: {listed(table.families)}."
        )
        if column and column.role == "job":
            fault += " With no column family, each job is its own."
        message = column.error(needed[name], fault) if column and column.number else None
        raise LocatedError(Message(message or f"{table.place}: {fault}"), table.place)
    missing = np.isnan(table.times[np.ix_(places, places)]) & (places[:, None] != places)
    for source, target in np.argwhere(missing)[:1]:
        row = f"Row {table.rows[places[source]]}: " if places[source] in table.rows else ""
        others = f", nor for {missing.sum() - 1:,} more" if missing.sum() > 1 else ""
        raise LocatedError(
            f"{table.place}: {row}No set-up is given from {names[source]!r} to "
            f"{names[target]!r}{on}{others}. List every pair, with 0 where none is needed.",
            table.place,
        )
