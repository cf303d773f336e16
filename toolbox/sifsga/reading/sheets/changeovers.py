"""A shop's families and set-ups, from its columns, its sheets and `--setups`."""

from datetime import timedelta
from os import PathLike
from typing import Any

import numpy as np

from sifsga.problems.setups import places_in
from sifsga.reading.files import grids_of
from sifsga.reading.grids.grid import Grid
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.sheets.setup_headers import blocks_of, holds_setups
from sifsga.reading.sheets.setups import SetupTable, setup_tables
from sifsga.reading.sheets.stated import Stated, known_stage, lengths_in_flag
from sifsga.reading.tables.column import Column, Placed, at
from sifsga.reading.tables.jobs import Jobs, stage_named
from sifsga.reading.tables.numbers import Numbers, in_time_unit, length_in
from sifsga.reading.vocabulary.meaning import stem_of
from sifsga.reading.vocabulary.terms import key_of
from sifsga.support.arrays import BoolArray, FloatArray
from sifsga.support.errors import listed

Rules = dict[str | None, Any]
"""By stage, and under None for all others."""


def changeovers(
    jobs: Jobs,
    stages: list[str],
    works: BoolArray,
    numbers: dict[str, Numbers],
    book: Workbook | None,
    stated: Stated,
    options: Options,
) -> dict[str, Any]:
    """The arguments `families` and `setups`. `works` says which operations take time."""
    if "setups" in options.given:
        rules = _from_flag(jobs, stages, book, options)
        if jobs.setups or stated.setups or stated.place_of("setups") or "setups" in jobs.more:
            options.note("--setups replaces the file's set-ups.")
    else:
        rules = _from_file(jobs, stages, numbers, stated, options)
    tables = [rule for rule in rules.values() if isinstance(rule, SetupTable)]
    column = _family_column(jobs, tables, bool(rules), options)
    families = column and _families(column, jobs, tables)
    for index, stage in enumerate(stages):
        if isinstance(table := rules.get(stage, rules.get(None)), SetupTable):
            on = f" on {stage}" * (stage in rules)
            _check_pairs(
                table, families or jobs.names, works[:, index], column or jobs.data.get("job"), on
            )
    plain = {
        stage: rule.rule() if isinstance(rule, SetupTable) else rule
        for stage, rule in rules.items()
    }
    by_stage = {stage: plain.get(stage, plain.get(None)) for stage in stages}
    return {"families": families, "setups": by_stage if plain.keys() - {None} else plain.get(None)}


def _from_flag(jobs: Jobs, stages: list[str], book: Workbook | None, options: Options) -> Rules:
    given = options.given["setups"]
    if lengths := lengths_in_flag(given):
        with at("--setups"):
            rules: Rules = {}
            for name, text in lengths:
                if (stage := known_stage(name, stages, options) if name else None) or not name:
                    rules[stage] = length_in(text, None).in_unit(options.time_unit)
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
    jobs: Jobs, stages: list[str], numbers: dict[str, Numbers], stated: Stated, options: Options
) -> Rules:
    if "setups" in jobs.more:
        return {stage: jobs.more["setups"][stage] for stage in stages}
    rules: Rules = {}
    for stage, length in stated.items("setups", stages, options):
        with at(stated.place_of("setups")):
            rules[stage] = length.in_unit(options.time_unit)
    tables = _from_grids(stated.setups, jobs, stages, options)
    if clashes := [stage or "the whole shop" for stage in rules if stage in tables]:
        options.warn(
            f"For {listed(clashes)}, both a table and one number give the set-ups, and the table was used. "
            "Delete one of them."
        )
    rules |= tables
    columns = {stage: column for stage, column in zip(stages, jobs.setups, strict=False) if column}
    own = {
        stage: _per_job(c, numbers, options)
        for stage, c in columns.items()
        if not rules.keys() & {stage, None}
    }
    if unused := dict.fromkeys(
        column.label for stage, column in columns.items() if stage not in own
    ):
        options.warn(
            f"Another sheet gives set-ups too, and was used in place of {listed(unused)}. "
            "Delete one, or add --columns ignore=NAME."
        )
    if len(own) < len(stages):
        return rules | {stage: {"per_job": times} for stage, times in own.items()}
    times = np.column_stack(list(own.values()))
    is_one_column = (
        len({(column.place, column.number, *column.rows) for column in columns.values()}) == 1
    )
    return {None: {"per_job": times[:, 0] if is_one_column else times}}


def _per_job(column: Column, numbers: dict[str, Numbers], options: Options) -> FloatArray:
    return in_time_unit(numbers[column.place].column(column, empty=0.0, dash=0.0), column, options)


def _from_grids(grids: dict[str, Grid], jobs: Jobs, stages: list[str], options: Options) -> Rules:
    """A sheet such as `Setups Saw` is for that machine, and so is a matrix with its name in the title or the corner."""
    names = {
        name.casefold()
        for name in (*jobs.names, *(text for column in jobs.groups for text in column.texts))
    }
    rules: Rules = {}
    blocks = [
        ([sheet, *titles], block)
        for sheet, grid in grids.items()
        for titles, block in blocks_of(grid)
    ]
    for titles, grid in blocks:
        named = (stage_named(stem_of(title), stages) for title in titles if stem_of(title))
        index = next((index for index in named if index is not None), None)
        with at(grid.place):
            tables = setup_tables(grid, names, options)
        mentioned = [
            stage
            for stage in stages
            if key_of(stage) in map(key_of, " ".join(titles).split()) and len(stage) > 1
        ]
        if index is None and mentioned and "" in tables and len(stages) > 1:
            options.warn(
                f"The set-ups were applied to all machines, although their title speaks of {mentioned[0]!r}. "
                "Add a column machine, or change the title."
            )
        for machine, table in tables.items():
            with at(f"{grid.place}: Row {min(table.rows.values())}"):
                stage = (
                    known_stage(machine, stages, options)
                    if machine
                    else None
                    if index is None
                    else stages[index]
                )
            if stage or not machine:
                if stage in rules:
                    raise Placed(
                        f"{grid.place}: the set-ups of {stage or 'the whole shop'} are given twice. "
                        "Keep one table, or name each one's machine."
                    )
                rules[stage] = table
    shared = rules.get(None)
    return {
        stage: _over(table, shared) if stage and shared else table for stage, table in rules.items()
    }


def _over(own: SetupTable, shared: SetupTable) -> SetupTable:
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
    jobs: Jobs, tables: list[SetupTable], has_setups: bool, options: Options
) -> Column | None:
    """A colour or a product is the family only where set-ups need one, and a table tells which it is."""
    named = next((column for column in jobs.groups if column.role == "family"), None)
    if not has_setups or not jobs.groups or (named and (named.is_told or not tables)):
        return named
    listed_names = {name.casefold() for table in tables for name in table.families}

    def share(texts: list[str]) -> float:
        return sum(text.casefold() in listed_names for text in texts) / len(texts)

    column = max(jobs.groups, key=lambda column: share(column.texts))
    if share(jobs.names) > share(column.texts):
        return None
    if column is not named:
        options.note(
            f"The families are those in {column.label}. To take others, use --columns family=NAME."
        )
        if others := [
            other.label
            for other in jobs.groups
            if not tables and other is not column and other.meaning.role == "kind"
        ]:
            options.warn(
                f"Set-ups were taken to depend on {column.label}, and not on {others[0]}. "
                "Settle it with --columns family=NAME."
            )
    if column.role == "ignore":
        column.origin.assign("family", "set-ups need families, and it holds kinds of products")
    return column


def _families(column: Column, jobs: Jobs, tables: list[SetupTable]) -> list[str]:
    """Letter case tells families apart only if a table does so. A job with no family is its own."""
    exact = {name for table in tables if _minds_case(table) for name in table.families}
    spelled: dict[str, str] = {}
    texts = [text or job for text, job in zip(column.texts, jobs.names, strict=True)]
    return [text if text in exact else spelled.setdefault(text.casefold(), text) for text in texts]


def _minds_case(table: SetupTable) -> bool:
    return len({name.casefold() for name in table.families}) < len(table.families)


def _check_pairs(
    table: SetupTable, families: list[str], works: BoolArray, column: Column | None, on: str
) -> None:
    needed = {families[job]: int(job) for job in np.flatnonzero(works)[::-1]}
    names = sorted(needed, key=needed.__getitem__)
    if len(names) < 2:
        return
    places = places_in({"families": table.families}, names)
    for name in (name for name, place in zip(names, places, strict=True) if place < 0):
        fault = f"the set-ups{on} have no family {name!r}. Add it to them, or choose from: {listed(table.families)}."
        if column and column.role == "job":
            fault += " With no column family, each job is its own."
        raise column.error(needed[name], fault) if column else Placed(f"{table.place}: {fault}")
    missing = np.isnan(table.times[np.ix_(places, places)]) & (places[:, None] != places)
    for source, target in np.argwhere(missing)[:1]:
        row = f"Row {table.rows[places[source]]}: " if places[source] in table.rows else ""
        others = f", nor for {missing.sum() - 1:,} more" * bool(missing.sum() > 1)
        raise Placed(
            f"{table.place}: {row}No set-up is given from {names[source]!r} to {names[target]!r}{on}{others}. "
            "List every pair, with 0 where none is needed."
        )
