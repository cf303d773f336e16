"""Skips, families, parallel machines and flows, and which features go together."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from sifsga.problems.timing.ticks import BLOCKING, NO_IDLE, NO_WAIT
from sifsga.problems.values import by_stage, find, is_missing, stage_index
from sifsga.support.arrays import BoolArray, FloatArray
from sifsga.support.errors import InputError, check_choice, listed

FLOWS = {"buffered": None, "blocking": BLOCKING, "no-wait": NO_WAIT, "no-idle": NO_IDLE}
MOST_UNITS = 1000
_REFUSED = {
    "blocking": ("parallel machines",),
    "no-wait": ("parallel machines", "shifts", "closures"),
    "no-idle": ("parallel machines", "shifts", "closures", "set-ups"),
}


def flow_name(given: str | None) -> str:
    """The name as listed, for one written `No wait` or `no_wait`."""
    letters = "".join(filter(str.isalpha, str(given or "buffered").lower()))
    name = {flow.replace("-", ""): flow for flow in FLOWS}.get(letters, str(given))
    check_choice("flow", name, FLOWS)
    return name


def check_mix(flow: str, features: Sequence[str]) -> None:
    if clashes := " or ".join(feature for feature in features if feature in _REFUSED.get(flow, ())):
        raise InputError(
            f"A {flow} flow cannot be combined with {clashes}. Leave those out, or use the buffered flow."
        )


def skipped(
    given: Any, times: FloatArray, jobs: Sequence[str], stages: Sequence[str]
) -> BoolArray | None:
    """For each job and stage, whether the one skips the other; None if no job skips any."""
    if given is None or isinstance(given, bool | np.bool_):
        skips = ((times == 0) | np.isnan(times)) & bool(given)
    elif isinstance(given, Mapping):
        skips = _named_skips(given, jobs, stages)
    else:
        skips = np.zeros(0, bool)
        with suppress(ValueError):
            skips = np.array(given, order="C")
        if skips.shape != times.shape or not np.isin(skips, (0, 1)).all():
            raise InputError(
                "skips must be True (every time that is 0 or missing is a skip), a mapping from jobs to the stages "
                f"that they skip, or True and False in the shape of times, {times.shape}."
            )
        skips = skips.astype(bool)
    if idle := [jobs[job] for job in np.flatnonzero(skips.all(axis=1)).tolist()]:
        raise InputError(
            f"Every stage is skipped by {listed(idle)}. Give such a job a time, or leave it out."
        )
    skips.flags.writeable = False
    return skips if skips.any() else None


def _named_skips(given: Mapping[Any, Any], jobs: Sequence[str], stages: Sequence[str]) -> BoolArray:
    skips = np.zeros((len(jobs), len(stages)), bool)
    for name, left_out in given.items():
        job = find(name, jobs)
        if job is None:
            raise InputError(
                f"skips names the job {name!r}, which the shop lacks. Its jobs are {listed(jobs)}."
            )
        several = isinstance(left_out, Iterable) and not isinstance(left_out, str)
        for stage in left_out if several else [left_out]:
            skips[job, stage_index("skips", stage, stages)] = True
    return skips


def families_of(given: Iterable[object], jobs: Sequence[str]) -> tuple[str, ...]:
    """A job without a family is its own."""
    families = list(given)
    if len(families) != len(jobs):
        raise InputError(
            f"families needs a name for each of {len(jobs)} jobs, not {len(families)} names."
        )
    return tuple(
        job if is_missing(family) else str(family)
        for job, family in zip(jobs, families, strict=True)
    )


def units_of(given: Any, stages: Sequence[str]) -> tuple[int, ...]:
    """The number of machines of each stage."""
    counts = list(by_stage("parallel", given, stages))
    if len(counts) == len(stages) and all(stage is None for stage, _ in counts):
        counts = [(stage, count) for stage, (_, count) in enumerate(counts)]
    units: dict[int, int] = {}
    for stage, count in counts:
        if stage is None:
            raise InputError(
                f"parallel must name its stages, as in '{stages[0]}=2', or give a count for each of the "
                f"{len(stages)}, not {given!r}."
            )
        if stage in units:
            raise InputError(f"parallel is given twice for {stages[stage]}. Keep one.")
        units[stage] = _count(count, stages[stage])
    return tuple(units.get(stage, 1) for stage in range(len(stages)))


def _count(given: Any, stage: str) -> int:
    with suppress(TypeError, ValueError):
        if float(given).is_integer() and 1 <= float(given) <= MOST_UNITS:
            return int(float(given))
    raise InputError(
        f"The count of machines at {stage} is {given}. It must be a whole number from 1 to {MOST_UNITS}."
    )
