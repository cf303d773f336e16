"""The workbook of `sifsga example --routes`: a week of a machine shop."""

from datetime import datetime
from typing import Any

# For each part: machine or work centre, minutes per piece, set-up, wait and tool of each step.
_ROUTES: dict[str, list[tuple[Any, ...]]] = {
    "Drive shaft": [
        ("Saw", 2, 10),
        ("Lathes", 11, 30),
        ("Mills", 5, 25, None, "Dividing head"),
        ("Furnace", 3, 20, 240),
        ("Grinder", 7, 20),
        ("Inspection", 2),
    ],
    "Flange": [("Saw", 1.5, 10), ("Lathes", 7, 25), ("Drill", 4, 15), ("Inspection", 1)],
    "Housing": [
        ("Mills", 18, 45),
        ("Drill", 9, 20),
        ("Mills", 8),
        ("Deburring", 5),
        ("Inspection", 4),
    ],
    "Gear": [
        ("Saw", 1, 10),
        ("Lathes", 5, 25),
        ("Mills", 9, 35, None, "Dividing head"),
        ("Deburring", 2),
        ("Furnace", 2, 20, 240),
        ("Grinder", 4, 20),
    ],
    "Bracket": [("Mills", 4, 20), ("Drill", 2, 10), ("Deburring", 1.5)],
    "Bush": [("Lathes", 3, 20), ("Grinder", 2, 15), ("Inspection", 0.5)],
    "Gearbox": [("Assembly", 25), ("Inspection", 6)],
}
# Part, pieces, customer, and the day in March on which it is due.
_ORDERS = [
    ("Drive shaft", 20, "Conveyor works", 4),
    ("Flange", 40, "Pump works", 3),
    ("Housing", 12, "For WO-206", 3),
    ("Gear", 24, "For WO-206", 4),
    ("Drive shaft", 12, "For WO-206", 4),
    ("Gearbox", 12, "Packaging plant", 5),
    ("Bracket", 80, "Boatyard", 4),
    ("Bush", 100, "Boatyard", 3),
    ("Flange", 25, "Dairy", 2),
    ("Gear", 30, "Conveyor works", 5),
    ("Housing", 16, "Pump works", 5),
    ("Bush", 60, "Pump works", 2),
    ("Bracket", 50, "Packaging plant", 2),
    ("Drive shaft", 16, "Dairy", 3),
]
_AFTER = {"WO-206": "WO-203, WO-204, WO-205"}
_MACHINES = [
    ("machine", "group", "count", "speed", "only", "shifts", "closed", "open"),
    ("Saw",),
    ("CNC lathe", "Lathes"),
    ("Manual lathe", "Lathes", None, 0.6),
    ("Mill 1", "Mills", None, None, None, None, None, "2027-03-02 15:30..2027-03-02 18:00"),
    ("Mill 2", "Mills", None, None, None, None, "2027-03-03 07:00..2027-03-03 11:00"),
    ("Router", "Mills", None, 1.25, "Bracket"),
    ("Drill",),
    ("Deburring", None, 2),
    ("Furnace", None, None, None, None, "Mon-Fri 06:00-22:00"),
    ("Grinder",),
    ("Assembly",),
    ("Inspection",),
    ("Dividing head", None, 1),
]
_SETTINGS = [
    ("setting", "value", "note"),
    ("start", datetime(2027, 3, 1, 7), "When the plan begins."),
    ("time unit", "minutes", "Of all times: seconds, minutes, hours or days."),
    ("shifts", "Mon-Fri 07:00-12:00 12:30-15:30", "For machines that have none of their own."),
    ("due at", "15:30", "The hour at which an order is due on its day."),
    ("batch size", 1, "Each order ships as soon as it is finished."),
    ("objectives", "late_jobs, total_tardiness, makespan, setup_time", "What the plan keeps low."),
]
_ABOUT = [
    "How this workbook describes a shop",
    "To plan it, drop it on the page of: sifsga app. Or run: sifsga plan FILE. To see how it is "
    "understood, run: sifsga inspect FILE.",
    "Operations has a row for each step of each order, with its machine and its minutes for the "
    "whole order. Only this sheet is needed.",
    "A step that names a group, such as Mills, may run on any of its machines. To give each "
    "machine its own time, repeat the row with the same job and step.",
    "setup is the change to that order, which is saved after one of the same family. wait is time "
    "off the machine, such as cooling. tool is held while the step runs.",
    "Jobs has each order's due date, and its part as its family. The orders under after must be "
    "finished before it starts.",
    "Machines has each machine's group, how many there are, its speed, the only families that it "
    "takes, its own shifts, its stops and its overtime. A tool has a row for its count.",
    "Settings has the start, the working week and the objectives. A flag overrides a setting.",
]


def routes_example() -> dict[str, list[Any]]:
    """The rows of each sheet, by the sheet's name."""
    operations: list[Any] = [("job", "step", "machine", "time", "setup", "wait", "tool")]
    jobs: list[Any] = [("job", "family", "description", "customer", "due", "after")]
    for number, (part, pieces, customer, day) in enumerate(_ORDERS, 201):
        job = f"WO-{number}"
        due = datetime(2027, 3, day)
        jobs.append((job, part, f"{pieces} pieces", customer, due, _AFTER.get(job)))
        for step, (machine, minutes, *more) in enumerate(_ROUTES[part], 1):
            operations.append((job, 10 * step, machine, minutes * pieces, *more))
    return {
        "About": [(line,) for line in _ABOUT],
        "Operations": _padded(operations),
        "Jobs": jobs,
        "Machines": _padded(_MACHINES),
        "Settings": _SETTINGS,
    }


def _padded(rows: list[Any]) -> list[Any]:
    return [(*row, *[None] * (len(rows[0]) - len(row))) for row in rows]
