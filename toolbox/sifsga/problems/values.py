"""The checks and conversions of a shop's numbers, dates and names."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.calendar import SECONDS
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, listed

LARGEST_VALUE = 1e15
_ISO_DAY = re.compile(r"\s*\d{4}-\d\d-\d\d\s*")
_DATES, _DURATIONS = (date, np.datetime64), (timedelta, np.timedelta64)


def numbers(
    name: str, values: Any, least: float = 0, *, unit: str | None = None, gaps: bool = False
) -> FloatArray:
    """A read-only array. Durations are converted to `unit`; with `gaps`, NaN stands for a value that is not given."""
    try:
        array = np.array(_lengths(name, values, unit), dtype=float, order="C")
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must hold only numbers, in rows of equal length.") from None
    fine = (array >= least) & (array <= LARGEST_VALUE)
    if len(wrong := np.argwhere(~(fine | np.isnan(array) if gaps else fine))):
        place = f"{name}{wrong[0].tolist() or ''}"
        raise InputError(
            f"{place} is {array[tuple(wrong[0])]:g}; it must lie from {least:g} to {LARGEST_VALUE:g}."
        )
    array.flags.writeable = False
    return array


def _lengths(name: str, values: Any, unit: str | None) -> Any:
    array = np.asarray(values)
    if array.dtype.kind not in "mMO":
        return array
    if array.dtype.kind == "m" and isinstance(
        values, list | tuple
    ):  # NumPy gives plain numbers their neighbour's unit
        return [_lengths(name, item, unit) for item in values]

    def length(cell: Any) -> Any:
        if is_missing(cell):
            return np.nan
        if isinstance(cell, _DATES):
            raise InputError(f"{name} holds a date, {cell}, where a number is needed.")
        if not isinstance(cell, _DURATIONS):
            return cell
        if unit is None:
            raise InputError(
                f"{name} holds a duration, {cell}. Only times can, and they need a time_unit."
            )
        if isinstance(cell, np.timedelta64) and np.datetime_data(cell.dtype)[0] in (
            "generic",
            "M",
            "Y",
        ):
            raise InputError(
                f"{name} holds a duration of no fixed length, {cell}. Give it in days, hours or less."
            )
        seconds = (
            cell.total_seconds() if isinstance(cell, timedelta) else cell / np.timedelta64(1, "s")
        )
        return seconds / SECONDS[unit]

    return np.reshape([length(cell) for cell in array.flat], array.shape)


def is_missing(cell: Any) -> bool:
    """None, NaN, NaT or pandas' NA."""
    return (
        cell is None
        or type(cell).__name__ == "NAType"
        or (cell != cell) is True
        or (cell != cell) is np.True_
    )


def since_start(
    name: str, values: Any, start: datetime | None, unit: str | None, *, day_ends: bool = False
) -> Any:
    """With each date replaced by its time after `start`. With `day_ends`, a bare day means its end."""
    try:
        array = np.asarray(values)
    except ValueError:
        return values
    if array.dtype.kind not in "MOU":
        return values

    def since(cell: Any) -> Any:
        if isinstance(cell, str) and _ISO_DAY.match(cell):
            cell = (
                as_datetime(name, cell).date()
                if _ISO_DAY.fullmatch(cell)
                else as_datetime(name, cell)
            )
        if not isinstance(cell, _DATES):
            return cell
        if start is None or unit is None:
            raise InputError(f"{name} holds dates, so the shop needs a start and a time_unit.")
        moment = as_datetime(name, cell)
        if moment.tzinfo and not start.tzinfo:
            raise InputError(
                f"{name} has a time zone, and the start has none. Give both one, or neither."
            )
        if day_ends and (type(cell) is date or getattr(cell, "dtype", None) == "datetime64[D]"):
            moment += timedelta(days=1)
        local = moment.astimezone(start.tzinfo) if moment.tzinfo else moment
        elapsed = (
            local.replace(tzinfo=None) - start.replace(tzinfo=None)
        ).total_seconds() / SECONDS[unit]
        return max(elapsed, 0) if name == "release" else elapsed

    return np.array([since(cell) for cell in array.flat], dtype=object).reshape(array.shape)


def as_datetime(name: str, given: Any) -> datetime:
    """A plain datetime, from a date of Python, NumPy or pandas, or from ISO text."""
    moment = given.astype("datetime64[us]").item() if isinstance(given, np.datetime64) else given
    with suppress(ValueError):
        moment = datetime.fromisoformat(moment.strip()) if isinstance(moment, str) else moment
    if not isinstance(moment, date) or moment != moment:
        raise InputError(f"{name} must be a date, such as '2027-03-01 08:00', not {given!r}.")
    if isinstance(moment, datetime):
        return datetime.combine(moment.date(), moment.timetz())
    return datetime.combine(moment, time())


def per_job(
    name: str, values: ArrayLike, jobs: int, least: float = 0, unit: str | None = None
) -> FloatArray:
    array = numbers(name, values, least, unit=unit)
    if array.shape not in ((), (jobs,)):
        raise InputError(
            f"{name} needs one number, or one for each of {jobs} jobs, not shape {array.shape}."
        )
    return np.broadcast_to(array, jobs)


def names(kind: str, given: Iterable[object] | None, count: int, prefix: str) -> tuple[str, ...]:
    found = (
        tuple(f"{prefix}{i + 1}" for i in range(count)) if given is None else tuple(map(str, given))
    )
    if len(found) != count:
        raise InputError(f"There are {count} {kind}s but {len(found)} {kind} names.")
    if repeated := [name for name, times in Counter(found).items() if times > 1]:
        raise InputError(f"Each {kind} needs a name of its own; repeated: {listed(repeated)}.")
    return found


def find(name: object, known: Sequence[str]) -> int | None:
    """The index of a name, in whatever letter case."""
    if str(name) in known:
        return known.index(str(name))
    folded = str(name).strip().casefold()
    return next(
        (index for index, other in enumerate(known) if other.strip().casefold() == folded), None
    )


def stage_index(keyword: str, name: object, stages: Sequence[str]) -> int:
    index = find(name, stages)
    if index is None:
        raise InputError(
            f"{keyword} names the stage {name!r}, which the shop lacks. Its stages are {listed(stages)}."
        )
    return index


def by_stage(keyword: str, given: Any, stages: Sequence[str]) -> Iterator[tuple[int | None, Any]]:
    """Each item with its stage, or with None if it is for all: from a mapping, or texts such as `Oven=always`."""
    if isinstance(given, Mapping):
        for name, item in given.items():
            yield None if name is None else stage_index(keyword, name, stages), item
        return
    several = isinstance(given, Iterable) and not isinstance(given, str)
    for item in given if several else [] if given is None else [given]:
        if isinstance(item, str):
            yield from _assignments(keyword, item, stages)
        else:
            yield None, item


def _assignments(
    keyword: str, text: str, stages: Sequence[str]
) -> Iterator[tuple[int | None, str]]:
    while text.strip():
        # A stage's name may itself hold commas or an equals sign.
        name = max(
            (stage for stage in stages if text.startswith(f"{stage}=")), key=len, default=None
        )
        if name is None and (match := re.match(r"([^;,=]+)=", text)):
            name = match[1]
        item, *rest = re.split(
            r"[;,]\s*(?=[^;,=]+=)", text if name is None else text[len(name) + 1 :], maxsplit=1
        )
        yield None if name is None else stage_index(keyword, name.strip() or name, stages), item
        text = "".join(rest)
