"""What a workbook states besides its jobs, and how flags override it."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sifsga.problems.shifts import parse_shifts
from sifsga.problems.values import by_stage
from sifsga.reading.files import own_sheet
from sifsga.reading.grids.grid import Grid, is_number
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.sheets.settings import Entry, machine_entries, setting_entries
from sifsga.reading.sheets.setup_headers import holds_setups
from sifsga.reading.tables.column import at
from sifsga.reading.tables.jobs import stage_named
from sifsga.reading.vocabulary.meaning import is_a, meaning_of, role_of
from sifsga.reading.vocabulary.units import without_measure
from sifsga.support.errors import InputError, listed

_WHOLE_SHOP = ("start", "time_unit", "batch_size", "flow", "times", "due_at", "skips")


@dataclass
class Stated:
    entries: list[Entry] = field(default_factory=list)
    setups: dict[str, Grid] = field(default_factory=dict)
    """By the sheet's name."""
    sheets: list[str] = field(default_factory=list)
    """Those that all this came from."""

    def place_of(self, name: str) -> str:
        return next((entry.place for entry in self.entries if entry.name == name), "")

    def by_stage(self, name: str, stages: list[str], options: Options) -> dict[str | None, Any]:
        """The value of each stage that has one, and under None that of the whole shop. Closures are lists."""
        own = _gathered(name, self.items(name, stages, options))
        flags = _gathered(name, _flag_items(name, options.given.get(name), stages))
        for stage in (stage for stage in own if stage in flags):
            options.note(
                f"--{name} replaces what the workbook states for {stage or 'the whole shop'}."
            )
        if None in flags and (kept := [stage for stage in own if stage not in flags]):
            options.note(
                f"Besides --{name}, what the workbook states for {listed(kept)} still holds."
            )
        return own | flags

    def items(self, name: str, stages: list[str], options: Options) -> list[tuple[str | None, Any]]:
        items: list[tuple[str | None, Any]] = []
        for entry in (entry for entry in self.entries if entry.name == name):
            with at(entry.place):
                if entry.stage is None:
                    items += _flag_items(name, entry.value, stages)
                elif stage := known_stage(entry.stage, stages, options):
                    items.append((stage, entry.value))
                if name == "shifts":  # they may overlap those of an earlier row
                    for text in _gathered(name, items).values():
                        parse_shifts(text)
        return items


def known_stage(name: str, stages: list[str], options: Options) -> str | None:
    """None for one that --machines has left out."""
    index = stage_named(name, stages)
    if index is None and not options.machines:
        raise InputError(
            f"the times have no machine {name!r}. Delete the row, or choose from: {listed(stages, most=30)}."
        )
    return None if index is None else stages[index]


def lengths_in_flag(given: Any) -> list[tuple[str, str]]:
    """The stages and times in `--setups "15 min"` or `--setups Saw=5,Paint=20`; none if it names a file or a sheet."""
    if not isinstance(given, str) or Path(given).is_file() or Path(given).suffix[1:].isalpha():
        return []
    parts = [
        part.rpartition("=")
        for part in (re.split(r",(?=[^,]*=)", given) if "=" in given else [given])
    ]
    lengths = [(stage.strip(), text.strip()) for stage, _, text in parts]
    return lengths if all(re.match(r"-?\.?\d", text) for _, text in lengths) else []


def stated_in(book: Workbook, options: Options) -> Stated:
    """The settings of the whole shop go into `options`, where no flag gives them."""
    stated = Stated()
    chosen = [
        options.sheet is not None and book.name_of(options.sheet),
        own_sheet(options.jobs, book),
    ]
    setups = options.given.get("setups")
    if (
        isinstance(setups, str)
        and not lengths_in_flag(setups)
        and (sheet := own_sheet(setups, book))
    ):
        stated.sheets.append(sheet)
    for name in book.visible if len(book.visible) > 1 else ():
        if name not in (*chosen, *stated.sheets):
            with at(book.place_of(name)):
                _add_sheet(stated, book, name, options)
    for entry in [entry for entry in stated.entries if entry.name in _WHOLE_SHOP]:
        if entry.name in options.given:
            options.note(f"--{entry.name.replace('_', '-')} replaces what the workbook states.")
            stated.entries.remove(entry)
        elif entry.value is not False:
            options.given[entry.name] = entry.value
    return stated


def _add_sheet(stated: Stated, book: Workbook, name: str, options: Options) -> None:
    is_setups = meaning_of(name).role == "setup"
    if is_setups and (name.casefold() == "setups" or holds_setups(book.grid(name))):
        stated.setups |= {name: book.grid(name)} if len(book.grid(name).rows) > 1 else {}
        stated.sheets.append(name)
        return
    entries = None
    if is_a("settings", name) or is_setups:
        entries = setting_entries(book.grid(name), options)
    elif role_of(name) == "machine":
        entries = machine_entries(book.grid(name), options)
    if entries is not None:
        stated.entries += entries
        stated.sheets.append(name)
    elif is_setups and any(is_number(cell) for row in book.grid(name).rows for cell in row.cells):
        stated.sheets.append(name)
        options.warn(
            f"Left out the sheet {name!r}, which is no table of set-ups from one family to another. "
            f"To be told why, add --setups {name!r}."
        )


def _flag_items(name: str, given: Any, stages: list[str]) -> list[tuple[str | None, Any]]:
    """A stage may be named without its unit."""
    names = {stage: stage for stage in stages}
    names = names | {
        without_measure(stage): stage for stage in stages if without_measure(stage) not in names
    }
    known = list(names)
    if (
        name == "closed"
        and isinstance(given, tuple | list)
        and not any("=" in str(item) for item in given)
    ):
        return [(None, given)] if given else []  # it may be one pair of moments
    items = [
        (None if index is None else names[known[index]], item)
        for index, item in by_stage(name, given, known)
    ]
    if name == "parallel" and len(items) == 1 and items[0][0] is None and "," in str(items[0][1]):
        items = [(None, count) for count in items[0][1].split(",")]
    if (
        name == "parallel"
        and len(items) == len(stages)
        and all(stage is None for stage, _ in items)
    ):
        return [(stage, count) for stage, (_, count) in zip(stages, items, strict=True)]
    return items


def _gathered(name: str, items: list[tuple[str | None, Any]]) -> dict[str | None, Any]:
    """Closures and shifts that are stated several times add up."""
    gathered: dict[str | None, Any] = {}
    for stage, value in items:
        if name == "closed":
            gathered.setdefault(stage, []).append([value] if isinstance(value, str) else value)
        elif name == "shifts" and stage in gathered:
            gathered[stage] = f"{gathered[stage]}; {value}"
        elif gathered.setdefault(stage, value) is not value:
            raise InputError(f"{name} is given twice for {stage or 'the whole shop'}. Keep one.")
    return gathered
