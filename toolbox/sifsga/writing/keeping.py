"""A replan that is saved over a plan keeps that plan."""

import logging
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sifsga.results.folders import next_to_keep
from sifsga.support.errors import InputError


@contextmanager
def keeping(folder: Path, names: Iterable[str]) -> Iterator[None]:
    """Copy the files that are about to be replaced to a new subfolder. If they are not replaced after all, it goes."""
    files = [folder / name for name in names if (folder / name).is_file()]
    if not files:
        yield
        return
    kept = _copied(files, next_to_keep(folder))
    try:
        yield
    except InputError:
        shutil.rmtree(kept, ignore_errors=True)
        raise
    logging.getLogger("sifsga").info("Kept the plan that was in %s as %s.", folder, kept)


def _copied(files: list[Path], target: Path) -> Path:
    created = False
    try:
        target.mkdir()
        created = True
        for file in files:
            shutil.copy2(
                file, target
            )  # with its time, by which a corrected copy of a sheet finds its plan
    except OSError as error:
        if created:
            shutil.rmtree(target, ignore_errors=True)
        raise InputError(
            f"Cannot keep the old plan in {target}: {error.strerror or error}. Mend that, or choose another place."
        ) from None
    return target
