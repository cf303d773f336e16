"""Open a file that the user names."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from sifsga.reading.grids.decoding import decode
from sifsga.reading.grids.limits import MOST_BYTES, check_bytes
from sifsga.reading.grids.workbooks.book import Workbook, is_workbook
from sifsga.reading.options import Options
from sifsga.support.errors import InputError


@dataclass(frozen=True)
class NamedFile:
    """A file at `path` that tables and messages call by another `name`, such as an upload."""

    name: str
    path: Path

    def __fspath__(self) -> str:
        return str(self.path)

    def __str__(self) -> str:
        return self.name


def stem_of(path: str | PathLike[str]) -> str:
    """The name of a file or folder, without its suffix."""
    return Path(path.name if isinstance(path, NamedFile) else path).absolute().stem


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
    return content_of(data, str(path), options)


def content_of(data: bytes, place: str, options: Options) -> str | Workbook:
    """The text or the workbook in the bytes of the file that messages call `place`."""
    check_bytes(len(data))
    if is_workbook(data):
        return Workbook(data, place)
    return decode(data, options.found.notes)
