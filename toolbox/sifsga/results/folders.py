"""The subfolders `previous-1`, `previous-2` and so on, in which a folder keeps its older plans."""

import re
from pathlib import Path


def kept_plans(folder: Path) -> list[Path]:
    """The subfolders with older plans, the latest first."""
    paths = [path for path in folder.glob("*") if re.fullmatch("previous-[0-9]+", path.name)]
    return sorted(paths, key=_number, reverse=True)


def next_to_keep(folder: Path) -> Path:
    """The subfolder to which the folder's plan goes when it is replaced."""
    last = max(map(_number, kept_plans(folder)), default=0)
    return folder / f"previous-{last + 1}"


def _number(subfolder: Path) -> int:
    return int(subfolder.name.removeprefix("previous-"))
