"""Where a plan's folder keeps the plans that it has replaced: `previous-1`, `previous-2`, and so on."""

import re
from pathlib import Path


def kept_plans(folder: Path) -> list[Path]:
    """The latest first."""
    return [path for _, path in sorted(_numbered(folder), reverse=True)]


def next_to_keep(folder: Path) -> Path:
    last = max((number for number, _ in _numbered(folder)), default=0)
    return folder / f"previous-{last + 1}"


def _numbered(folder: Path) -> list[tuple[int, Path]]:
    matches = (
        (re.fullmatch("previous-([0-9]+)", path.name), path) for path in folder.glob("previous-*")
    )
    return [(int(match[1]), path) for match, path in matches if match]
