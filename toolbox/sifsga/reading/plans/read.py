"""Read an old plan from its folder, its `result.json`, or a schedule that may be corrected."""

import logging
from contextlib import suppress
from functools import partial
from os import PathLike
from pathlib import Path

from sifsga.problems.old_shifts import old_shifts_warnings
from sifsga.problems.shop import Shop
from sifsga.reading.plans.corrections import list_corrections
from sifsga.reading.plans.limits import check_plan_size
from sifsga.reading.plans.schedule_file import read_schedule
from sifsga.replanning.old_plan import OldPlan
from sifsga.results.stored import load_unverified, warnings_on_loading
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option
from sifsga.support.text import counted, printable

SCHEDULES = ("schedule.xlsx", "schedule.csv")
_SMALL_FILE_BYTES = 200_000

log = logging.getLogger("sifsga")


def read_plan(path: str | PathLike[str], shop: Shop) -> OldPlan:
    """Read the plan at `path`, and log its corrections.

    `shop` is today's. It supplies the routes and the spelling of names that a schedule lacks.
    """
    path = _plan_file(Path(path))
    if not _is_json(path):
        return _read_corrected(path, shop)
    result = load_unverified(path, partial(check_plan_size, shop=shop))
    for warning in warnings_on_loading(result):
        log.warning(f"{path}: {warning}")
    for schedule in map(path.with_name, SCHEDULES):
        if path.name == "result.json" and _was_corrected(schedule, path, shop):
            template = (
                "{} was corrected, but this takes the plan as it was made. To use it, give {}."
            )
            log.warning(Message(template, schedule, Option("previous", str(schedule))))
    return OldPlan.of(result)


def _plan_file(path: Path) -> Path:
    if not path.is_dir():
        return path
    for name in ("result.json", *SCHEDULES):
        if (path / name).is_file():
            return path / name
    raise InputError(
        f"{path} holds no plan. Give the folder of a saved plan, or its {' or '.join(SCHEDULES)}."
    )


def _is_json(path: Path) -> bool:
    if path.suffix.lower() == ".json":
        return True
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(100).lstrip().startswith(b"{")
    return False


def _read_corrected(path: Path, shop: Shop) -> OldPlan:
    plan, original, place, notices = read_schedule(path, shop)
    if original and original.shop:
        notices += old_shifts_warnings(original.shop.warnings)
    for notice in notices:
        log.warning(printable(Message("{}: {}", path, notice)))
    if original is None or original.shop is None:
        log.warning(
            f"{path} comes without its result.json, "
            "so only new and cancelled jobs can be told from the old shop."
        )
    if original is not None:
        corrections = list_corrections(original, plan)
        count = f"{counted(len(corrections), 'correction')}:" if corrections else "no corrections."
        lines = [f"{place} has {count}", *corrections[:10]]
        if len(corrections) > 10:
            lines.append(f"and {len(corrections) - 10:,} more.")
        log.info("\n  ".join(map(printable, lines)))
    return plan


def _was_corrected(schedule: Path, result: Path, shop: Shop) -> bool:
    """Whether a schedule differs from its original. A large one is read only if it is newer."""
    if not schedule.is_file():
        return False
    is_newer = schedule.stat().st_mtime > result.stat().st_mtime
    if schedule.stat().st_size > _SMALL_FILE_BYTES and not is_newer:
        return False
    try:
        plan, original, *_ = read_schedule(schedule, shop)
    except InputError:
        return is_newer
    return original is not None and bool(list_corrections(original, plan))
