"""The one door to an old plan: a folder, its `result.json`, or a schedule that the planner may have corrected."""

import logging
from contextlib import suppress
from os import PathLike
from pathlib import Path

from sifsga.problems.flowshop import FlowShop
from sifsga.reading.plans.corrections import corrections
from sifsga.reading.plans.schedule import read_schedule
from sifsga.replanning.old_plan import OldPlan
from sifsga.results.stored import load
from sifsga.support.errors import InputError
from sifsga.support.text import counted, printable

SCHEDULES = ("schedule.xlsx", "schedule.csv")
_QUICKLY_READ = 200_000
"""Bytes."""

log = logging.getLogger("sifsga")


def read_plan(path: str | PathLike[str], shop: FlowShop) -> OldPlan:
    """`shop` is today's, which supplies the route and the spelling of names to a schedule that comes alone."""
    path = _file(Path(path))
    if not _is_json(path):
        return _corrected(path, shop)
    plan = OldPlan.of(load(path))
    for name in SCHEDULES if path.name == "result.json" else ():
        if _was_corrected(sheet := path.with_name(name), path, shop):
            log.warning(
                f"{sheet} was corrected, but this takes the plan as it was made. To use it, give --from {sheet}."
            )
    return plan


def _file(path: Path) -> Path:
    if not path.is_dir():
        return path
    for name in ("result.json", *SCHEDULES):
        if (path / name).is_file():
            return path / name
    raise InputError(
        f"{path} holds no plan. Give the folder that --out wrote, or its {' or '.join(SCHEDULES)}."
    )


def _is_json(path: Path) -> bool:
    with suppress(OSError):
        if path.suffix.lower() != ".json" and path.is_file():
            with path.open("rb") as file:
                return file.read(100).lstrip().startswith(b"{")
    return path.suffix.lower() == ".json"


def _corrected(path: Path, shop: FlowShop) -> OldPlan:
    plan, original, place, notes = read_schedule(path, shop)
    for note in notes:
        log.warning(printable(f"{path}: {note}"))
    if original is None or original.shop is None:
        log.warning(
            f"{path} comes without its result.json, so only new and cancelled jobs can be told from the old shop."
        )
    if original is not None:
        found = corrections(original, plan)
        lines = [
            f"{place} has {counted(len(found), 'correction')}:"
            if found
            else f"{place} has no corrections."
        ]
        lines += found[:10]
        lines += [f"and {len(found) - 10:,} more."] if len(found) > 10 else []
        log.info("\n  ".join(map(printable, lines)))
    return plan


def _was_corrected(sheet: Path, result: Path, shop: FlowShop) -> bool:
    """A large one is opened only if it is the newer file."""
    if not sheet.is_file():
        return False
    is_newer = sheet.stat().st_mtime > result.stat().st_mtime
    if sheet.stat().st_size > _QUICKLY_READ and not is_newer:
        return False
    try:
        plan, original, *_ = read_schedule(sheet, shop)
    except InputError:
        return is_newer
    return original is not None and bool(corrections(original, plan))
