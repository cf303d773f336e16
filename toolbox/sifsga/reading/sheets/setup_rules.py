"""A shop's families and set-ups, from its columns, its sheets and the option `setups`."""

from datetime import timedelta
from os import PathLike
from typing import Any

import numpy as np

from sifsga.problems.setups import places_in
from sifsga.reading.errors import LocatedError, located, role_option, settle
from sifsga.reading.files import grids_of
from sifsga.reading.grids.grid import Grid
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.sheets.overrides import (
    ByStage,
    WorkbookSettings,
    durations_in_option,
    known_stage,
)
from sifsga.reading.sheets.setup_headers import blocks_of, holds_setups
from sifsga.reading.sheets.setup_tables import SetupTable, setup_tables
from sifsga.reading.tables.column import Column
from sifsga.reading.tables.job_columns import JobColumns, stage_named
from sifsga.reading.tables.numbers import Parsers, duration_in, in_time_unit
from sifsga.reading.vocabulary.meaning import stem_of
from sifsga.reading.vocabulary.terms import key_of
from sifsga.support.arrays import BoolArray
from sifsga.support.errors import listed
from sifsga.support.messages import Message, Option


def families_and_setups(
    jobs: JobColumns,
    stages: list[str],
    works: BoolArray,
    parsers: Parsers,
    settings: WorkbookSettings,
    options: Options,
) -> dict[str, Any]:
    """The arguments `families` and `setups` of `FlowShop`.

    `works` says, by job and stage, which operations take time.
    """
    if "setups" in options.given:
        rules = _from_option(jobs, stages, settings.book, options)
        if (
            jobs.setups
            or settings.setups
            or settings.place_of("setups")
            or "setups" in jobs.other_arguments
        ):
            options.note("{} replaces the file's set-ups.", Option("setups"))
    else:
        rules = _from_file(jobs, stages, parsers, settings, options)
    tables = [rule for rule in rules.values() if isinstance(rule, SetupTable)]
    column = _family_column(jobs, tables, bool(rules), options)
    families = column and _families(column, jobs, tables)
    for index, stage in enumerate(stages):
        if isinstance(table := rules.get(stage, rules.get(None)), SetupTable):
            on = f" on {stage}" if stage in rules else ""
            _check_pairs(
                table, families or jobs.names, works[:, index], column or jobs.data.get("job"), on
            )
    plain = {
        stage: rule.rule() if isinstance(rule, SetupTable) else rule
        for stage, rule in rules.items()
    }
    by_stage = {stage: plain.get(stage, plain.get(None)) for stage in stages}
    return {"families": families, "setups": by_stage if plain.keys() - {None} else plain.get(None)}


def _from_option(
    jobs: JobColumns, stages: list[str], book: Workbook | None, options: Options
) -> ByStage:
    """The set-ups in the option `setups`: times, a file, a sheet or what `FlowShop` takes."""
    given = options.given["setups"]
    if durations := durations_in_option(given):
        rules: ByStage = {}
        with located(Option("setups")):
            for name, text in durations:
                stage = known_stage(name, stages, options) if name else None
                if stage or not name:
                    rules[stage] = duration_in(text, None).in_time_unit(options.time_unit)
        return rules
    is_rows = {"from", "to"} <= {str(name).lower() for name in getattr(given, "columns", ())}
    if isinstance(given, timedelta) or not (is_rows or isinstance(given, str | PathLike)):
        return {None: given}
    grids = grids_of(given, book, options)
    grids = [grid for grid in grids if holds_setups(grid)] or grids[:1]
    named = {
        grid.place.rpartition(": sheet ")[2].strip("'\"") if len(grids) > 1 else "": grid
        for grid in grids
    }
    return _from_grids(named, jobs, stages, options)


def _from_file(
    jobs: JobColumns,
    stages: list[str],
    parsers: Parsers,
    settings: WorkbookSettings,
    options: Options,
) -> ByStage:
    """The set-ups that the file states. A table beats one number, and both beat a column."""
    if "setups" in jobs.other_arguments:
        return {stage: jobs.other_arguments["setups"][stage] for stage in stages}
    rules: ByStage = {}
    for stage, duration in settings.items("setups", stages, options):
        with located(settings.place_of("setups")):
            rules[stage] = duration.in_time_unit(options.time_unit)
    tables = _from_grids(settings.setups, jobs, stages, options)
    if clashes := [stage or "the whole shop" for stage in rules if stage in tables]:
        options.warn(
            f"For {listed(clashes)}, both a table and one number give the set-ups, and the table "
            "was used. Delete one of them."
        )
    rules |= tables
    columns = {stage: column for stage, column in zip(stages, jobs.setups, strict=False) if column}
    own = {}
    unused = []
    for stage, column in columns.items():
        if stage in rules or None in rules:
            unused.append(column.label)
        else:
            values = parsers[column.place].column(column, empty=0.0, dash=0.0)
            own[stage] = in_time_unit(values, column, options)
    if unused:
        options.warn(
            "Another sheet gives set-ups too, and was used in place of "
            f"{listed(dict.fromkeys(unused))}. "
            + Message("Delete one, or add {}.", role_option("ignore"))
        )
    if len(own) < len(stages):
        return rules | {stage: {"per_job": times} for stage, times in own.items()}
    times = np.column_stack(list(own.values()))
    is_one_column = (
        len({(column.place, column.number, *column.rows) for column in columns.values()}) == 1
    )
    return {None: {"per_job": times[:, 0] if is_one_column else times}}


def _from_grids(
    grids: dict[str, Grid], jobs: JobColumns, stages: list[str], options: Options
) -> ByStage:
    """The set-up tables in grids, which are keyed by their sheets' names.

    A sheet such as `Setups Saw` is for that machine, and so is a matrix with its name in the title
    or the corner.
    """
    names = {
        name.casefold()
        for name in (
            *jobs.names,
            *(text for column in jobs.family_columns for text in column.texts),
        )
    }
    rules: ByStage = {}
    blocks = [
        ([sheet, *titles], block)
        for sheet, grid in grids.items()
        for titles, block in blocks_of(grid)
    ]
    for titles, grid in blocks:
        named = (stage_named(stem_of(title), stages) for title in titles if stem_of(title))
        index = next((index for index in named if index is not None), None)
        with located(grid.place):
            tables = setup_tables(grid, names, options)
        mentioned = [
            stage
            for stage in stages
            if key_of(stage) in map(key_of, " ".join(titles).split()) and len(stage) > 1
        ]
        if index is None and mentioned and "" in tables and len(stages) > 1:
            options.warn(
                "The set-ups were applied to all machines, although their title speaks of "
                f"{mentioned[0]!r}. Add a column machine, or change the title."
            )
        for machine, table in tables.items():
            stage = None if index is None else stages[index]
            if machine:
                with located(f"{grid.place}: Row {min(table.rows.values())}"):
                    stage = known_stage(machine, stages, options)
            if stage or not machine:
                if stage in rules:
                    raise LocatedError(
                        f"{grid.place}: the set-ups of {stage or 'the whole shop'} are given "
                        "twice. Keep one table, or name each one's machine."
                    )
                rules[stage] = table
    shared = rules.get(None)
    return {
        stage: _with_shared(table, shared) if stage and shared else table
        for stage, table in rules.items()
    }


def _with_shared(own: SetupTable, shared: SetupTable) -> SetupTable:
    """A machine's own set-ups, and for other pairs those that hold for all."""
    known = {name.casefold() for name in own.families}
    families = [*own.families, *(name for name in shared.families if name.casefold() not in known)]
    times = np.full((len(families) + 1, len(families)), np.nan)
    for table in (shared, own):
        places = places_in({"families": families}, table.families)
        cells = np.ix_(np.append(places, -1), places)
        times[cells] = np.where(np.isnan(table.times), times[cells], table.times)
    return own._replace(families=families, times=times)


def _family_column(
    jobs: JobColumns, tables: list[SetupTable], has_setups: bool, options: Options
) -> Column | None:
    """The column with the jobs' families, if there is one.

    A colour or a product is the family only where set-ups need one. Then it is the column whose
    names the `tables` list most.
    """
    named = next((column for column in jobs.family_columns if column.role == "family"), None)
    if not has_setups or not jobs.family_columns or (named and (named.is_given or not tables)):
        return named
    listed_names = {name.casefold() for table in tables for name in table.families}

    def share(texts: list[str]) -> float:
        return sum(text.casefold() in listed_names for text in texts) / len(texts)

    column = max(jobs.family_columns, key=lambda column: share(column.texts))
    if share(jobs.names) > share(column.texts):
        return None
    if column is not named:
        options.note(
            "The families are those in {}. To take others, use {}.",
            column.label,
            role_option("family"),
        )
        others = [c for c in jobs.family_columns if c is not column and c.name_role == "kind"]
        if others and not tables:
            options.warn(
                f"Set-ups were taken to depend on {column.label}, and not on {others[0].label}. "
                + settle(role_option("family"))
            )
    if column.role == "ignore":
        column.origin.assign("family", "set-ups need families, and it holds kinds of products")
    return column


def _families(column: Column, jobs: JobColumns, tables: list[SetupTable]) -> list[str]:
    """Each job's family.

    A job with none is its own, and letter case tells families apart only if a table does so.
    """
    exact = {name for table in tables if _is_case_sensitive(table) for name in table.families}
    spelled: dict[str, str] = {}
    texts = [text or job for text, job in zip(column.texts, jobs.names, strict=True)]
    return [text if text in exact else spelled.setdefault(text.casefold(), text) for text in texts]


def _is_case_sensitive(table: SetupTable) -> bool:
    return len({name.casefold() for name in table.families}) < len(table.families)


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
        raise (
            column.error(needed[name], fault) if column else LocatedError(f"{table.place}: {fault}")
        )
    missing = np.isnan(table.times[np.ix_(places, places)]) & (places[:, None] != places)
    for source, target in np.argwhere(missing)[:1]:
        row = f"Row {table.rows[places[source]]}: " if places[source] in table.rows else ""
        others = f", nor for {missing.sum() - 1:,} more" if missing.sum() > 1 else ""
        raise LocatedError(
            f"{table.place}: {row}No set-up is given from {names[source]!r} to "
            f"{names[target]!r}{on}{others}. List every pair, with 0 where none is needed."
        )
