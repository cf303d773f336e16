"""How large an input may be."""

from sifsga.support.errors import InputError

MOST_JOBS, MOST_MACHINES, MOST_BYTES = 5000, 200, 50 * 2**20
MOST_ODS_BYTES = 200 * 2**20
"""Unpacked. OpenDocument spends four times as many bytes on a cell as xlsx does."""
MARGIN = 100
"""Rows and columns beyond the limits that titles, totals and notes may take."""
MOST_ROWS = MOST_JOBS * MOST_MACHINES + MARGIN
MOST_CELLS = 10_000_000
MOST_ODS_CELLS = 4_000_000
"""Of all sheets together. A repeated cell takes no room in the file, but 100 bytes once it is unpacked."""
MOST_TEXT = 200 * 2**20
"""Of a sheet, with each text counted as often as it stands in a cell."""


def check_shape(jobs: int, machines: int) -> None:
    if jobs > MOST_JOBS:
        raise InputError(
            f"There are more than {MOST_JOBS:,} jobs, which is the limit. Split the plan."
        )
    if machines > MOST_MACHINES:
        raise InputError(
            f"There are more than {MOST_MACHINES} machines, which is the limit. "
            "If each row is a machine, add --machines-in-rows."
        )


def check_bytes(size: int, most: int = MOST_BYTES) -> None:
    if size > most:
        raise InputError(
            f"The file holds more than {most >> 20} MB, which is the limit. Save the jobs' table alone."
        )


def check_cells(rows: int, cells: int, most_cells: int = MOST_CELLS) -> None:
    if rows > MOST_ROWS or cells > most_cells:
        raise InputError(
            f"There are more {'rows' if rows > MOST_ROWS else 'cells'} than the limit of {MOST_JOBS:,} jobs on "
            f"{MOST_MACHINES} machines allows. Save the jobs' table alone."
        )


def check_extent(rows: int, columns: int, text: int) -> None:
    """For a sheet that is about to be unpacked as a full rectangle."""
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"The cells reach to row {rows:,} and column {columns:,}, beyond the limit of {MOST_JOBS:,} jobs on "
            f"{MOST_MACHINES} machines. Delete the stray cells, or save the jobs' table alone."
        )
    check_bytes(text, MOST_TEXT)
