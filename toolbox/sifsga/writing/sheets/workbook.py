"""The sheets of `schedule.xlsx`, in order."""

from collections.abc import Iterator, Sequence

from sifsga.problems.schedule import Schedule
from sifsga.writing.formats.sheet import Sheet
from sifsga.writing.sheets.hidden import hidden_sheet
from sifsga.writing.sheets.printed import section_sheet, work_lists
from sifsga.writing.sheets.schedule import jobs_sheet, operations_sheet
from sifsga.writing.views.comparison import SUMMARY
from sifsga.writing.views.section import Section


def workbook_sheets(
    schedule: Schedule, sections: Sequence[Section], packed_shop: Sequence[str] = ()
) -> Iterator[Sheet]:
    """The schedule's tables, a sheet for each of `sections`, and the work lists.

    `packed_shop` goes into the hidden sheet. The sheets that programs look for come first, so
    that no machine's work list can take their names.
    """
    shop = schedule.shop
    yield jobs_sheet(schedule)
    yield operations_sheet(schedule, with_outcome=False)
    yield hidden_sheet(schedule, packed_shop)
    for section in sections:
        yield section_sheet(shop, section, shop.warnings if section.name == SUMMARY else ())
    yield from work_lists(schedule)
