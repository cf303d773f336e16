"""Backs up the old plan's files before a replan overwrites them."""

import logging
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sifsga.results.folders import next_to_keep
from sifsga.support.errors import InputError


@contextmanager
def backed_up(folder: Path, names: Iterable[str]) -> Iterator[None]:
    """Copy those of the named files that are in `folder` to a new subfolder, `previous-N`.

    If the block raises an `InputError`, the files were not replaced and the copy is removed.
    """
    files = [folder / name for name in names if (folder / name).is_file()]
    if not files:
        yield
        return
    backup = next_to_keep(folder)
    _copy(files, backup)
    try:
        yield
    except InputError:
        shutil.rmtree(backup, ignore_errors=True)
        raise
    logging.getLogger("sifsga").info("Kept the plan that was in %s as %s.", folder, backup)


def _copy(files: list[Path], backup: Path) -> None:
    created = False
    try:
        backup.mkdir()
        created = True
        for file in files:
            # `copy2` keeps the file's time, by which a corrected sheet is matched to its plan.
            shutil.copy2(file, backup)
    except OSError as error:
        if created:
            shutil.rmtree(backup, ignore_errors=True)
        raise InputError(
            f"Cannot keep the old plan in {backup}: {error.strerror or error}. "
            "Mend that, or choose another place."
        ) from None
