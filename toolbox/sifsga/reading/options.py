"""What the user says about a file, and what the readers say back."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from sifsga.problems.calendar import unit_name
from sifsga.reading.tables.dates import parse_start


@dataclass
class Options:
    machines: list[str] | None = None
    machines_in_rows: bool = False
    given: dict[str, Any] = field(default_factory=dict)
    """Arguments of `FlowShop`, which override the file."""
    notes: list[str] = field(default_factory=list)
    """What was left out or assumed."""

    @staticmethod
    def of(
        machines: Any, machines_in_rows: bool, *, start: date | str | None, time_unit: str | None, **given: float | None
    ) -> "Options":
        if isinstance(machines, str):
            machines = [name.strip() for name in machines.split(",")]
        calendar = {"start": start and parse_start(start), "time_unit": time_unit and unit_name(time_unit)}
        arguments = {name: value for name, value in (given | calendar).items() if value not in (None, "")}
        return Options(machines and [str(name) for name in machines], machines_in_rows, arguments)

    @property
    def start(self) -> datetime | None:
        return self.given.get("start")

    @property
    def time_unit(self) -> str | None:
        return self.given.get("time_unit")
