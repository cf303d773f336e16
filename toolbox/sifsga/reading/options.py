"""What the user says about a file, and what the readers say back."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any

from sifsga.problems.calendar import unit_name
from sifsga.problems.features import flow_name
from sifsga.reading.tables.choices import Choice, parse_choices
from sifsga.reading.tables.dates import parse_start, parse_time_of_day
from sifsga.reading.vocabulary.units import PER_ORDER, PER_PIECE, RATE
from sifsga.support.errors import InputError, check_choice

if TYPE_CHECKING:
    from sifsga.reading.tables.column import Table


@dataclass
class Findings:
    notes: list[str] = field(default_factory=list)
    """What was left out or converted, on good grounds."""
    warnings: list[str] = field(default_factory=list)
    """What was assumed and may be wrong, each with the way to settle it."""
    tables: list[Table] = field(default_factory=list)
    """Those that were used, or that a refusal is about."""

    def add(self, other: Findings, place: str = "") -> None:
        self.notes += [f"{place}{note}" for note in other.notes]
        self.warnings += [f"{place}{warning}" for warning in other.warnings]
        self.tables += other.tables


@dataclass
class Options:
    instance: str | int | None = None
    sheet: str | int | None = None
    jobs: Any = None
    machines: list[str] | None = None
    columns: list[Choice] = field(default_factory=list)
    rows_are: str | None = None
    """ "jobs" or "machines", if the user says."""
    header: bool | None = None
    hidden_rows: str | None = None
    strict: bool = False
    given: dict[str, Any] = field(default_factory=dict)
    """What a sheet Settings may state too: see `SETTINGS`."""
    found: Findings = field(default_factory=Findings)

    @staticmethod
    def of(
        machines: Any = None,
        machines_in_rows: bool = False,
        *,
        jobs_in_rows: bool = False,
        **more: Any,
    ) -> Options:
        """From the keywords of `read`."""
        if isinstance(machines, str):
            machines = [name.strip() for name in machines.split(",")]
        if machines_in_rows and jobs_in_rows:
            raise InputError("Give --machines-in-rows or --jobs-in-rows, not both.")
        if machines is not None and not all(map(str, machines or [""])):
            raise InputError(
                "--machines has an empty name. List the machines with commas between them."
            )
        if more.get("hidden_rows") is not None:
            check_choice("use of hidden rows", more["hidden_rows"], ("read", "skip"))
        stated = {name: more.pop(name, None) for name in SETTINGS}
        return Options(
            machines=None if machines is None else [str(name) for name in machines],
            columns=parse_choices(more.pop("columns", None)),
            rows_are="machines" if machines_in_rows else "jobs" if jobs_in_rows else None,
            given={
                name: setting(name, value)
                for name, value in stated.items()
                if _is_given(name, value)
            },
            **more,
        )

    def plain(self) -> Options:
        """For another table than that of the times, and with findings of its own."""
        return Options(hidden_rows=self.hidden_rows, given=self.given)

    def trial(self) -> Options:
        """For a table that may not be the one."""
        return replace(self, found=Findings())

    def note(self, text: str) -> None:
        self.found.notes.append(text)

    def warn(self, text: str) -> None:
        self.found.warnings.append(text)

    @property
    def start(self) -> datetime | None:
        return self.given.get("start")

    @property
    def time_unit(self) -> str | None:
        return self.given.get("time_unit")

    @property
    def due_at(self) -> timedelta | None:
        return self.given.get("due_at")


def _basis(given: object) -> str:
    name = "-".join(str(given).lower().replace("_", " ").split())
    check_choice("kind of times", name, (PER_ORDER, PER_PIECE, RATE))
    return name


_PARSERS = {
    "start": parse_start,
    "time_unit": unit_name,
    "flow": flow_name,
    "times": _basis,
    "due_at": parse_time_of_day,
}
SETTINGS = (
    *_PARSERS,
    "batch_size",
    "inventory_rate",
    "tardiness_rate",
    "skips",
    "setups",
    "shifts",
    "closed",
    "parallel",
)


def setting(name: str, value: Any) -> Any:
    return _PARSERS[name](value) if name in _PARSERS else value


def _is_given(name: str, value: Any) -> bool:
    return (
        value is not None
        and not (name == "skips" and value is False)
        and not (name in ("start", "time_unit") and value == "")
    )
