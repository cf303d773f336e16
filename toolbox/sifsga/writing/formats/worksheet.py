"""One sheet of a workbook as XML (ECMA-376, SpreadsheetML). The order of the elements is the standard's."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import repeat
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np

from sifsga.support.arrays import Array
from sifsga.support.text import column_letters, plain, text_width
from sifsga.writing.formats.sheet import Column, Sheet, Speller, objects, plain_numbers
from sifsga.writing.formats.styles import STYLES

Strings = dict[str, int]
"""The workbook's distinct texts, each with its number."""

_DAY_ZERO, _DAY = datetime(1899, 12, 30), timedelta(days=1)
_DATE_WIDTHS = {"minute": 16, "second": 19, "weekday minute": 16, "weekday second": 19}
_WIDEST_COLUMN = 90
_WIDEST_UPRIGHT = 100
"""In letters. A wider sheet is printed across the page."""


def worksheet_xml(sheet: Sheet, strings: Strings) -> Iterator[str]:
    """The content of the sheet's part, in pieces. Its texts are added to `strings`."""
    formats = [_number_format(column, sheet.for_paper) for column in sheet.columns]
    widths = [
        _width(column, kind, sheet) for column, kind in zip(sheet.columns, formats, strict=True)
    ]
    yield _view(sheet, widths)
    yield "<sheetData>"
    for number, row in enumerate(sheet.above, 1):
        spell = _speller("title" if number == 1 else "plain", "general", strings)
        yield f'<row r="{number}">{"".join(spell(objects(row)))}</row>'
    spell, last = (
        _speller("ruled header" if sheet.for_paper else "header", "general", strings),
        header_row(sheet),
    )
    yield f'<row r="{last}">{"".join(spell(objects([column.name for column in sheet.columns])))}</row>'
    looks = [
        "ruled" if sheet.for_paper else "editable" if column.prompt else "plain"
        for column in sheet.columns
    ]
    heights = _heights(sheet, widths)
    for rows in sheet.spelled(
        [_speller(look, kind, strings) for look, kind in zip(looks, formats, strict=True)]
    ):
        lines = [
            f'<row r="{n}"{next(heights)}>{"".join(cells)}</row>'
            for n, cells in enumerate(rows, last + 1)
        ]
        last += len(lines)
        yield "".join(lines)
    yield "</sheetData>"
    if sheet.sortable:
        yield f'<autoFilter ref="{table_range(sheet).replace("$", "")}"/>'
    yield _prompts(sheet)
    yield _printing(across=sum(widths) > _WIDEST_UPRIGHT)


def header_row(sheet: Sheet) -> int:
    return len(sheet.above) + 1


def table_range(sheet: Sheet) -> str:
    return f"$A${header_row(sheet)}:${column_letters(len(sheet.columns))}${header_row(sheet) + len(sheet)}"


def _speller(look: str, number_format: str, strings: Strings) -> Speller:
    style = STYLES[look, number_format]
    opening = f'<c s="{style}"' if style else "<c"

    def spell(value: Any) -> str:
        if isinstance(value, str):  # marked as text, so that =1+1 is no formula
            return f'{opening} t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
        if value is None or value != value:
            return f"{opening}/>"
        if isinstance(value, datetime):
            dated = STYLES[look, "minute"] if number_format == "general" else style
            return f'<c s="{dated}"><v>{(value.replace(tzinfo=None) - _DAY_ZERO) / _DAY}</v></c>'
        return f"{opening}><v>{plain(value)}</v></c>"

    def spell_all(values: Array) -> list[str]:
        numbers = plain_numbers(
            (values - np.datetime64(_DAY_ZERO)) / np.timedelta64(_DAY)
            if values.dtype.kind == "M"
            else values
        )
        return (
            [*map(spell, values.tolist())]
            if numbers is None
            else [f"{opening}><v>{n}</v></c>" for n in numbers]
        )

    return spell_all


def _number_format(column: Column, for_paper: bool) -> str:
    values = column.values
    if values.dtype.kind == "M":
        dates = values[~np.isnat(values)]
        whole_minutes = (dates == dates.astype("M8[m]")).all()
        far_apart = len(dates) > 1 and np.ptp(dates) / len(dates) > np.timedelta64(10, "m")
        precision = "minute" if whole_minutes or (for_paper and far_apart) else "second"
        return f"weekday {precision}" if for_paper else precision
    if for_paper and values.dtype.kind == "f" and (np.abs(values - values.round(3)) > 1e-9).any():
        return "rounded"
    return "general"


def _width(column: Column, number_format: str, sheet: Sheet) -> int:
    values = column.values
    if number_format in _DATE_WIDTHS:
        width = _DATE_WIDTHS[number_format]
    elif values.dtype == object:
        texts = [*map(str, set(values.tolist()) - {None})]
        width = max(map(len if "".join(texts).isascii() else text_width, texts), default=0)
    else:
        sample = [*values[:50].tolist(), *values[-50:].tolist()]
        width = max((len(str(plain(round(value, 3)))) for value in sample), default=0)
    widest = _WIDEST_COLUMN // 2 if sheet.for_paper and len(sheet.columns) > 1 else _WIDEST_COLUMN
    return min(max(width + 2, text_width(str(column.name)) + (4 if sheet.sortable else 2)), widest)


def _heights(sheet: Sheet, widths: list[int]) -> Iterator[str]:
    """An attribute for each row. On paper it has room for a pen, and for text that wraps: not every program adds it."""
    if not sheet.for_paper:
        return repeat("")
    lines = np.ones(len(sheet), int)
    for column, width in zip(sheet.columns, widths, strict=True):
        if column.values.dtype == object and width >= _WIDEST_COLUMN // 2:
            needed = [
                math.ceil(1.15 * text_width(str(value)) / width) for value in column.values.tolist()
            ]
            lines = np.maximum(lines, np.array(needed, int))
    attributes = {
        count: f' ht="{min(15 * count + 5, 400)}" customHeight="1"' for count in set(lines.tolist())
    }
    return map(attributes.__getitem__, lines.tolist())


def _view(sheet: Sheet, widths: list[int]) -> str:
    """The header stays in sight, and every column fits on a printed page."""
    header = header_row(sheet)
    columns = (
        f'<col min="{n}" max="{n}" width="{width}" customWidth="1"/>'
        for n, width in enumerate(widths, 1)
    )
    last_column = column_letters(max([len(widths), *map(len, sheet.above)]))
    return (
        '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<dimension ref="A1:{last_column}{header + len(sheet)}"/>'
        '<sheetViews><sheetView workbookViewId="0">'
        f'<pane ySplit="{header}" topLeftCell="A{header + 1}" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{''.join(columns)}</cols>"
    )


def _prompts(sheet: Sheet) -> str:
    first, last = header_row(sheet), header_row(sheet) + len(sheet)
    prompts = [
        f'<dataValidation allowBlank="1" showInputMessage="1" prompt={quoteattr(column.prompt)} '
        f'sqref="{column_letters(number)}{first}:{column_letters(number)}{last}"/>'
        for number, column in enumerate(sheet.columns, 1)
        if column.prompt
    ]
    return (
        f'<dataValidations count="{len(prompts)}">{"".join(prompts)}</dataValidations>'
        if prompts
        else ""
    )


def _printing(across: bool) -> str:
    return (
        '<pageMargins left="0.5" right="0.5" top="0.6" bottom="0.7" header="0.3" footer="0.3"/>'
        f'<pageSetup paperSize="9" fitToHeight="0" orientation="{"landscape" if across else "portrait"}"/>'
        "<headerFooter><oddFooter>&amp;L&amp;A&amp;RPage &amp;P</oddFooter></headerFooter>"
    )
