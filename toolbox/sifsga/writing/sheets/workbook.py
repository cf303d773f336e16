"""The sheets of schedule.xlsx."""

from collections.abc import Iterator, Sequence

from sifsga.problems.timetable import Timetable
from sifsga.writing.formats.sheet import Sheet
from sifsga.writing.sheets.original import original_sheet
from sifsga.writing.sheets.paper import section_sheet, work_lists
from sifsga.writing.sheets.schedule import jobs_sheet, operations_sheet
from sifsga.writing.views.section import Section
from sifsga.writing.views.sections import SUMMARY


def workbook_sheets(
    table: Timetable, sections: Sequence[Section], packed: Sequence[str] = ()
) -> Iterator[Sheet]:
    """Those that programs look for come first, so that no machine's work list can take their names."""
    yield jobs_sheet(table)
    yield operations_sheet(table, with_outcome=False)
    yield original_sheet(table, packed)
    for section in sections:
        yield section_sheet(
            table.shop, section, table.shop.warnings if section.name == SUMMARY else ()
        )
    yield from work_lists(table)
