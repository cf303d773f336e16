"""The subfolders `previous-1`, `previous-2` and so on, in which a folder keeps its older plans."""

import re
from pathlib import Path


def kept_plans(folder: Path) -> list[Path]:
    """The subfolders with older plans, the latest first."""
    return [path for _, path in sorted(_numbered_subfolders(folder), reverse=True)]


def next_to_keep(folder: Path) -> Path:
    """The subfolder to which the folder's plan goes when it is replaced."""
    last = max((number for number, _ in _numbered_subfolders(folder)), default=0)
    return folder / f"previous-{last + 1}"


def _numbered_subfolders(folder: Path) -> list[tuple[int, Path]]:
    return [
        (int(match[1]), path)
        for path in folder.glob("previous-*")
        if (match := re.fullmatch("previous-([0-9]+)", path.name))
    ]
