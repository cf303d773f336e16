"""What the times are for, where their names do not say, and how the dates are written."""

from sifsga.reading.building.job_data import day_order, holds_dates
from sifsga.reading.errors import settle
from sifsga.reading.guessing.draft import Draft
from sifsga.reading.tables.column import Column
from sifsga.reading.vocabulary.measures import PER_ORDER, PER_PIECE
from sifsga.support.messages import Option


def find_units(draft: Draft, is_stated: bool) -> None:
    """Put the assumptions about times and dates into the columns' units.

    Times are per piece if they are those of products that are ordered in quantities, or have a
    name such as `Cycle time`. `is_stated` says whether a setting overrules that.
    """
    tables = [*draft.job_tables, *draft.having("modes", "machines")]
    dated = [c for table in tables for c in table.having("due", "release") if holds_dates(c)]
    if order := day_order(dated):
        for column in dated:
            column.measure = column.measure._replace(form=order)
    quantity = next(filter(None, (table.first("quantity") for table in tables)), None)
    times = [column for table in tables for column in table.having("time")]
    if quantity is None:
        return
    are_products = not draft.main.first("job") and bool(draft.having("orders"))
    for column in [column for column in times if not column.measure.basis and not is_stated]:
        is_each = column.mentions("each") and column.name_role == "time"
        if are_products or is_each:
            column.measure = column.measure._replace(basis=PER_PIECE)
        if are_products and not is_each and column.name != "time" and draft.main.is_operation_list:
            draft.options.caution(
                f"The times in {column.label} were taken to be per piece, although its name does "
                "not say so. " + settle(Option("times", PER_PIECE), Option("times", PER_ORDER))
            )
    basis = draft.options.given.get("times")
    if any((basis or column.measure.basis or PER_ORDER) != PER_ORDER for column in times):
        _doubt_quantity(quantity, draft)


def _doubt_quantity(quantity: Column, draft: Draft) -> None:
    """Warn if the times depend on a column that is not surely the quantity."""
    if quantity.is_given:
        return
    table = next(table for table in draft.tables if quantity in table.columns)
    rivals = [
        column
        for column in table.having("ignore")
        if column.name_role == "quantity" and column.holds_times and not column.is_given
    ]
    if rivals and not any(rivals[0].label in warning for warning in draft.options.found.warnings):
        draft.options.warn(
            f"{quantity.label} and {rivals[0].label} both look like the quantity, and the first "
            "was used. " + settle(quantity.option("quantity"), rivals[0].option("quantity", True))
        )
    elif not quantity.meaning.is_sure:
        draft.options.warn(
            f"{quantity.label} was read as the quantity, going by a part of its name. "
            + quantity.settle("quantity")
        )
