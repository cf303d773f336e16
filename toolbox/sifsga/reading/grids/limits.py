"""How large an input may be."""

from sifsga.reading.errors import MACHINES_IN_ROWS
from sifsga.support.errors import InputError
from sifsga.support.messages import Message

MOST_JOBS = 5000
MOST_MACHINES = 200
MOST_BYTES = 50 * 2**20
MOST_ODS_BYTES = 200 * 2**20
"""Unpacked. OpenDocument spends four times as many bytes on a cell as xlsx does."""
MARGIN = 100
"""Rows and columns beyond the limits that titles, totals and notes may take."""
MOST_ROWS = MOST_JOBS * MOST_MACHINES + MARGIN
MOST_CELLS = 10_000_000
MOST_ODS_CELLS = 4_000_000
"""Of all sheets together. A repeated cell takes no room in the file, but 100 bytes unpacked."""
MOST_SETUPS = 20_000_000
"""Of all machines together, with the pairs that a table leaves out."""
MOST_TEXT = 200 * 2**20
"""Of a sheet, with each text counted as often as it stands in a cell."""


def check_shape(jobs: int, machines: int) -> None:
    """Refuse more jobs or machines than the limits allow."""
    if jobs > MOST_JOBS:
        raise InputError(
            f"There are more than {MOST_JOBS:,} jobs, which is the limit. Split the plan."
        )
    if machines > MOST_MACHINES:
        raise InputError(
            f"There are more than {MOST_MACHINES} machines, which is the limit. "
            + Message("If each row is a machine, add {}.", MACHINES_IN_ROWS)
        )


def check_bytes(size: int, most: int = MOST_BYTES) -> None:
    """Refuse a file of more than `most` bytes."""
    if size > most:
        raise InputError(
            f"The file holds more than {most >> 20} MB, which is the limit. Save the jobs' table "
            "alone."
        )


def check_cells(rows: int, cells: int, most_cells: int = MOST_CELLS) -> None:
    """Refuse more rows or cells than the largest shop could need."""
    if rows > MOST_ROWS or cells > most_cells:
        raise InputError(
            f"There are more {'rows' if rows > MOST_ROWS else 'cells'} than the limit of "
            f"{MOST_JOBS:,} jobs on {MOST_MACHINES} machines allows. Save the jobs' table alone."
        )


def check_extent(rows: int, columns: int, text: int) -> None:
    """Refuse a sheet that is too large to unpack as a full rectangle. `text` is in bytes."""
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"The cells reach to row {rows:,} and column {columns:,}, beyond the limit of "
            f"{MOST_JOBS:,} jobs on {MOST_MACHINES} machines. Delete the stray cells, or save the "
            "jobs' table alone."
        )
    check_bytes(text, MOST_TEXT)


def check_setups(entries: int) -> None:
    """Refuse tables of set-ups that would have more times than the limit allows."""
    if entries > MOST_SETUPS:
        raise InputError(
            f"The set-ups make tables of more than {MOST_SETUPS:,} times, which is the limit. "
            "Group the jobs into fewer families."
        )
