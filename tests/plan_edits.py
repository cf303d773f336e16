"""What a planner and their spreadsheet program do to a schedule."""

import csv
from contextlib import suppress
from datetime import datetime

import openpyxl

from sifsga.results.packed import packed
from sifsga.results.stored import as_json
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.formats.xlsx import xlsx_bytes
from sifsga.writing.sheets.schedule import operations_sheet
from sifsga.writing.sheets.workbook import workbook_sheets


def hand_out(result, folder, *, alone=False):
    """The files that a replan reads, without the time that a chart takes."""
    schedule = result.schedule()
    folder.mkdir(exist_ok=True)
    (folder / "schedule.xlsx").write_bytes(
        xlsx_bytes(workbook_sheets(schedule, [], packed(result)))
    )
    (folder / "schedule.csv").write_bytes(csv_bytes(operations_sheet(schedule, with_outcome=True)))
    if not alone:
        (folder / "result.json").write_text(as_json(result, result.problem))


class Schedule:
    """Its rows are dictionaries of numbers, dates and texts."""

    def __init__(self, path):
        self.path, self.book = (
            path,
            openpyxl.load_workbook(path) if path.suffix == ".xlsx" else None,
        )
        if self.book:
            header, *rows = self.book["Operations"].values
            self.rows = [dict(zip(header, row, strict=True)) for row in rows]
        else:
            lines = path.read_text("utf-8-sig").splitlines()
            self.rows = [
                {name: _value(text) for name, text in row.items()} for row in csv.DictReader(lines)
            ]

    def correct(self, of, on, /, **cells):
        next(row for row in self.rows if (row["job"], row["machine"]) == (of, on)).update(cells)
        return self

    def save(self, spell=lambda cell: cell, delimiter=","):
        """Sorted by machine, and the latest first."""
        rows = self.rows[::-1]
        rows.sort(key=lambda row: str(row["machine"]))
        rows = [[*rows[0]], *([*map(spell, row.values())] for row in rows)]
        if self.book:
            del self.book["Operations"]
            sheet = self.book.create_sheet("Operations")
            for row in rows:
                sheet.append(row)
            self.book.save(self.path)
        else:
            with self.path.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, delimiter=delimiter).writerows(rows)
        return self.path


def _value(text):
    for kind in (int, float, datetime.fromisoformat):
        with suppress(ValueError):
            return kind(text)
    return text
