"""Open the files that the user names."""

from os import PathLike
from pathlib import Path
from typing import Any

from sifsga.reading.errors import located
from sifsga.reading.grids.decoding import decode
from sifsga.reading.grids.delimited import text_grid
from sifsga.reading.grids.frames import frame_grid
from sifsga.reading.grids.grid import Grid
from sifsga.reading.grids.limits import MOST_BYTES, check_bytes
from sifsga.reading.grids.workbooks.book import Workbook, is_workbook
from sifsga.reading.options import Options
from sifsga.support.errors import InputError


def opened(path: str | PathLike[str], options: Options) -> str | Workbook:
    """The text or the workbook in a file. A guess at the encoding is noted in `options`."""
    try:
        check_bytes(Path(path).stat().st_size)
        with Path(path).open("rb") as file:
            data = file.read(MOST_BYTES + 1)  # a pipe tells no size
    except OSError as error:
        raise InputError(
            f"It cannot be read: {error.strerror}. Check the name and the folder."
        ) from None
    check_bytes(len(data))
    if is_workbook(data):
        return Workbook(data, str(path))
    return decode(data, options.found.notes)


def named_sheet(given: Any, book: Workbook | None) -> str | None:
    """The sheet of `book` that the option `jobs` or `setups` names, if `given` is no file."""
    if book is None or not isinstance(given, str | int) or Path(str(given)).is_file():
        return None
    is_sheet = str(given).casefold() in map(str.casefold, book.names) or not Path(str(given)).suffix
    return book.name_of(given) if is_sheet else None


def grids_of(given: Any, book: Workbook | None, options: Options) -> list[Grid]:
    """The grids in `given`, which is a further file, a sheet of `book`, or a DataFrame."""
    if book and (sheet := named_sheet(given, book)):
        return [book.grid(sheet)]
    if not isinstance(given, str | PathLike):
        return [frame_grid(given, "the second frame")]
    with located(str(given)):
        content = opened(given, options)
        if isinstance(content, str):
            return [text_grid(content, str(given))]
        return [content.grid(name) for name in content.visible] or [text_grid("", str(given))]
