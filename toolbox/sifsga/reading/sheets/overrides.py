"""What a workbook states besides its jobs, and how the user's options override it."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sifsga.problems.shifts import parse_shifts
from sifsga.problems.values import by_stage
from sifsga.reading.errors import located
from sifsga.reading.files import named_sheet
from sifsga.reading.grids.grid import Grid, has_numbers
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.sheets.settings import Entry, machine_entries, setting_entries
from sifsga.reading.sheets.setup_headers import holds_setups
from sifsga.reading.tables.job_columns import stage_named
from sifsga.reading.vocabulary.meaning import is_a, meaning_of, role_of
from sifsga.reading.vocabulary.measures import without_measure
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Option

ByStage = dict[str | None, Any]
"""The value of each stage, and under None that of all other stages."""
StageItems = list[tuple[str | None, Any]]
"""Pairs of a stage, or None for the whole shop, and a value. A stage may come several times."""

_WHOLE_SHOP = ("start", "time_unit", "batch_size", "flow", "times", "due_at", "skips")


@dataclass
class WorkbookSettings:
    """The contents of a workbook's sheets Settings, Machines and Setups."""

    book: Workbook | None = None
    """None for a file that is no workbook, which has no settings."""
    entries: list[Entry] = field(default_factory=list)
    setups: dict[str, Grid] = field(default_factory=dict)
    """By the sheet's name."""
    sheets: list[str] = field(default_factory=list)
    """The sheets that all this came from."""

    def place_of(self, name: str) -> str:
        """The file, sheet and row that state the setting `name`, or ""."""
        return next((entry.place for entry in self.entries if entry.name == name), "")

    def by_stage(self, name: str, stages: list[str], options: Options) -> ByStage:
        """The setting `name` by stage, and under None for the whole shop.

        The user's option replaces the workbook's value. Closures are lists.
        """
        own = _grouped_by_stage(name, self.items(name, stages, options))
        given = _grouped_by_stage(name, _option_items(name, options.given.get(name), stages))
        for stage in own:
            if stage in given:
                where = stage or "the whole shop"
                options.note("{} replaces what the workbook states for {}.", Option(name), where)
        kept = [stage for stage in own if stage not in given]
        if kept and None in given:
            options.note(
                "Besides {}, what the workbook states for {} still holds.",
                Option(name),
                listed(kept),
            )
        return own | given

    def items(self, name: str, stages: list[str], options: Options) -> StageItems:
        """Each (stage, value) that the workbook states for the setting `name`."""
        items: StageItems = []
        for entry in self.entries:
            if entry.name != name:
                continue
            with located(entry.place):
                if entry.stage is None:
                    items += _option_items(name, entry.value, stages)
                elif stage := known_stage(entry.stage, stages, options):
                    items.append((stage, entry.value))
                if name == "shifts":  # they may overlap those of an earlier row
                    for text in _grouped_by_stage(name, items).values():
                        parse_shifts(text)
        return items


def known_stage(name: str, stages: list[str], options: Options) -> str | None:
    """The stage that `name` means, or None for one that the option `machines` has left out."""
    index = stage_named(name, stages)
    if index is None and not options.machines:
        raise InputError(
            f"the times have no machine {name!r}. Delete the row, or choose from: "
            f"{listed(stages, most=30)}."
        )
    return None if index is None else stages[index]


def durations_in_option(given: Any) -> list[tuple[str, str]]:
    """The stages and times in a value of `setups` such as "15 min" or "Saw=5,Paint=20".

    There are none if it names a file or a sheet.
    """
    if not isinstance(given, str) or Path(given).is_file() or Path(given).suffix[1:].isalpha():
        return []
    items = re.split(r",(?=[^,]*=)", given) if "=" in given else [given]
    parts = [item.rpartition("=") for item in items]
    durations = [(stage.strip(), text.strip()) for stage, _, text in parts]
    return durations if all(re.match(r"-?\.?\d", text) for _, text in durations) else []


def read_settings(book: Workbook, options: Options) -> WorkbookSettings:
    """Read a workbook's settings.

    Those of the whole shop go into `options`, unless the user gave them.
    """
    settings = WorkbookSettings(book)
    chosen = [
        options.sheet is not None and book.name_of(options.sheet),
        named_sheet(options.jobs, book),
    ]
    setups = options.given.get("setups")
    if (
        isinstance(setups, str)
        and not durations_in_option(setups)
        and (sheet := named_sheet(setups, book))
    ):
        settings.sheets.append(sheet)
    for name in book.visible:
        if len(book.visible) > 1 and name not in (*chosen, *settings.sheets):
            with located(book.place_of(name)):
                if _add_sheet(settings, book, name, options):
                    settings.sheets.append(name)
    for entry in [entry for entry in settings.entries if entry.name in _WHOLE_SHOP]:
        if entry.name in options.given:
            options.note("{} replaces what the workbook states.", Option(entry.name))
            settings.entries.remove(entry)
        elif entry.value is not False:
            options.given[entry.name] = entry.value
    return settings


def _add_sheet(settings: WorkbookSettings, book: Workbook, name: str, options: Options) -> bool:
    """Add the sheet `name` to `settings` if it is Settings, Machines or Setups. Say if it is."""
    is_setups = meaning_of(name).role == "setup"
    if is_setups and (name.casefold() == "setups" or holds_setups(book.grid(name))):
        if len(book.grid(name).rows) > 1:
            settings.setups[name] = book.grid(name)
        return True
    entries = None
    if is_a("settings", name) or is_setups:
        entries = setting_entries(book.grid(name), options)
    elif role_of(name) == "machine":
        entries = machine_entries(book.grid(name), options)
    if entries is not None:
        settings.entries += entries
        return True
    if is_setups and any(map(has_numbers, book.grid(name).rows)):
        options.warn(
            "Left out the sheet {!r}, which is no table of set-ups from one family to another. To "
            "be told why, add {}.",
            name,
            Option("setups", name),
        )
        return True
    return False


def _option_items(name: str, given: Any, stages: list[str]) -> StageItems:
    """Each (stage, value) in a value of the option `name`. A stage may lack its time unit."""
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
    if name == "parallel" and all(stage is None for stage, _ in items):
        if len(items) == 1 and "," in str(items[0][1]):
            items = [(None, count) for count in items[0][1].split(",")]
        if len(items) == len(stages):
            return [(stage, count) for stage, (_, count) in zip(stages, items, strict=True)]
    return items


def _grouped_by_stage(name: str, items: StageItems) -> ByStage:
    """The items by stage. Closures and shifts that are stated several times add up."""
    gathered: ByStage = {}
    for stage, value in items:
        if name == "closed":
            gathered.setdefault(stage, []).append([value] if isinstance(value, str) else value)
        elif name == "shifts" and stage in gathered:
            gathered[stage] = f"{gathered[stage]}; {value}"
        elif gathered.setdefault(stage, value) is not value:
            raise InputError(f"{name} is given twice for {stage or 'the whole shop'}. Keep one.")
    return gathered
