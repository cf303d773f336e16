"""The workbook of `sifsga example --full`: a week of a maker of steel furniture."""

from datetime import datetime
from typing import Any

_PRODUCTS = [
    (
        "product",
        "colour",
        "Laser (min/pc)",
        "Bend (min/pc)",
        "Weld (min/pc)",
        "Coat (min/pc)",
        "Pack (min/pc)",
    ),
    ("Locker", "green", 6, 5, 12, 4, 3),
    ("Shelf", "yellow", 1.5, 1, "-", 1.5, 0.5),
    ("Cabinet", "yellow", 8, 7, 15, 5, 4),
    ("Workbench", "blue", 7, 4, 22, 6, 5),
    ("Tool cart", "red", 5, 6, 14, 4, 4),
    ("Bracket", "green", 0.5, 0.5, "-", 0.4, 0.2),
    ("Table frame", "blue", 3, "-", 16, 3, 2),
]
_ORDERS = [
    ("Locker", 24, 3),
    ("Tool cart", 15, 5),
    ("Shelf", 80, 2),
    ("Workbench", 12, 4),
    ("Cabinet", 18, 8),
    ("Bracket", 200, 1),
    ("Table frame", 20, 2),
    ("Locker", 30, 5),
    ("Shelf", 60, 4),
    ("Tool cart", 10, 3),
    ("Workbench", 16, 8),
    ("Cabinet", 10, 2),
    ("Bracket", 150, 5),
    ("Table frame", 14, 4),
]
_SETTINGS = [
    ("setting", "value", "note"),
    ("start", datetime(2027, 3, 1, 7), "When the plan begins."),
    ("time unit", "minutes", "Of all times: seconds, minutes, hours or days."),
    (
        "shifts",
        "Mon-Fri 07:00-12:00 12:30-15:30",
        "The working time of machines that have none of their own.",
    ),
    ("closed", "2027-03-26..2027-03-29", "Holidays, for all machines. Add a row for each."),
    ("due at", "15:30", "The hour at which an order is due on its day."),
    ("batch size", 2, "Finished orders ship this many at a time."),
    ("flow", "buffered", "Or blocking, no-wait or no-idle."),
]
_MACHINES = [
    ("machine", "count", "shifts", "closed", "note"),
    (
        "Laser",
        1,
        "Mon-Fri 06:00-18:00",
        None,
        "It has its own shifts. An empty cell means those in Settings.",
    ),
    ("Bend", 1, None, "2027-03-02 10:00..2027-03-02 12:00", "It stops for maintenance."),
    ("Weld", 2, None, None, "Two booths work side by side."),
    ("Coat", 1, None, None, "A change of colour takes time: see Setups."),
    ("Pack", 1, None, None, None),
]
_COLOURS = ("yellow", "green", "blue", "red")
_CLEANING = ((0, 15, 15, 15), (30, 0, 15, 15), (45, 30, 0, 25), (50, 35, 25, 0))
_ABOUT = [
    "How this workbook describes a shop",
    "To plan it, drop it on the page of: sifsga app. Or run: sifsga plan FILE. To see how it is "
    "understood, run: sifsga inspect FILE.",
    "Orders has a row per order: its product, how many pieces, and the day on which it is due.",
    "Products has each product's minutes per piece on each machine, in the order that work "
    "passes them.",
    "A dash in place of a time means that the product skips that machine.",
    "Settings has the start, the working week and the holidays. A flag overrides a setting.",
    "Machines has what differs by machine: how many there are, their shifts and their stops.",
    "Setups has the minutes that a change from one colour to another takes. Machines not named "
    "there need none.",
    "Replace the rows with your own. Settings, Machines, Setups and this sheet may be deleted if "
    "they are not needed.",
]


def full_example() -> dict[str, list[Any]]:
    """The rows of each sheet, by the sheet's name."""
    orders = [
        (f"SO-{number}", product, quantity, datetime(2027, 3, day))
        for number, (product, quantity, day) in enumerate(_ORDERS, 4101)
    ]
    setups = [
        (source, target, minutes, "Coat")
        for source, row in zip(_COLOURS, _CLEANING, strict=True)
        for target, minutes in zip(_COLOURS, row, strict=True)
        if source != target
    ]
    return {
        "About": [(line,) for line in _ABOUT],
        "Orders": [("order", "product", "quantity", "due"), *orders],
        "Products": _PRODUCTS,
        "Settings": _SETTINGS,
        "Machines": _MACHINES,
        "Setups": [("from", "to", "time", "machine"), *setups],
    }
