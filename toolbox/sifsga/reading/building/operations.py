"""The jobs' operations as numbers, whatever tables they came from."""

import re
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

import numpy as np

from sifsga.reading.tables.column import Column
from sifsga.reading.tables.spelling import MachineIndex
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError, listed


@dataclass
class Operations:
    """Arrays with an entry per mode, that is per operation and machine, in the routes' order."""

    machines: list[str]
    """As the tables name them. Some may be groups."""
    job: IntArray
    operation: IntArray
    """A number that the modes of one operation share, and that rises along the routes."""
    machine: IntArray
    time: FloatArray
    source: Column
    """A column that errors about a mode can name."""
    source_row: IntArray
    """Each mode's index in `source`."""
    route: list[int] | None = None
    """The one order in which all jobs pass the machines, if they are a flow shop's."""
    setup: FloatArray | None = None
    """NaN for a mode that has none of its own."""
    setup_columns: list[Column] = field(default_factory=list)
    stage_setups: dict[int, FloatArray] = field(default_factory=dict)
    """By machine, each job's set-up, if the table gives that for skipped machines too."""
    wait: FloatArray | None = None
    tool: list[str] | None = None
    label: list[str] | None = None

    def error(self, mode: int, fault: object) -> InputError:
        """The error that names the row of a mode."""
        return self.source.error(int(self.source_row[mode]), fault)

    @property
    def has_choice(self) -> bool:
        """Whether any operation has several modes."""
        return bool((np.diff(self.operation) == 0).any())

    @property
    def has_return(self) -> bool:
        """Whether any job has one machine in several modes."""
        visits = np.sort(self.job.astype(np.int64) * len(self.machines) + self.machine)
        return bool((np.diff(visits) == 0).any())

    def common_route(self) -> list[int] | None:
        """The order of the machines that every route keeps to, if the jobs are a flow shop's."""
        if self.has_choice or self.has_return:
            return None
        before = np.where(np.diff(self.job, prepend=-1) == 0, np.roll(self.machine, 1), -1)
        sorter = TopologicalSorter[int]()
        for first, second in dict.fromkeys(
            zip(before.tolist(), self.machine.tolist(), strict=True)
        ):
            sorter.add(second, *([first] if first >= 0 else []))
        try:
            return list(sorter.static_order())
        except CycleError:
            return None


def coded(names: list[str]) -> tuple[list[str], IntArray]:
    """The different names in the order in which they come, and the index of each among them."""
    index = {name: place for place, name in enumerate(dict.fromkeys(names))}
    return list(index), np.array([index[name] for name in names], dtype=int)


def are_numbered(names: list[str]) -> bool:
    """Whether names differ only in their numbers, as M1 and M2 do."""
    return len({re.sub(r"\d+", "0", name) for name in names}) == 1


def natural_key(text: str) -> str:
    """A sort key that puts M2 before M10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text)


def pick_machines(names: list[str], wanted: list[str]) -> list[int]:
    """The indices in `names` of the `wanted` machines."""
    found = list(map(MachineIndex(names).find, wanted))
    if None in found:
        raise InputError(
            f"There is no machine {wanted[found.index(None)]!r}. "
            f"Choose from: {listed(names, most=30)}."
        )
    return [index for index in found if index is not None]
