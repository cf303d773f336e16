"""A planner's words for the roles of tables and columns, and for the reader's options."""

TABLES = {
    "times": "Times, with a column per machine",
    "routes": "Routes, with a row per operation",
    "modes": "Machines or times of operations",
    "route_matrix": "The machine or step of each time",
    "orders": "Orders",
    "products": "Products",
    "machines": "Machines",
    "setups": "Set-ups, one to a row",
    "setup_matrix": "Set-ups, as a matrix",
    "shifts": "Shifts",
    "closures": "Holidays and maintenance",
    "overtime": "Overtime",
    "calendar": "Working hours by date",
    "settings": "Settings",
    "unused": "Left out",
}
_COLUMNS = {
    "job": "Order",
    "routing": "Name of a route",
    "id": "Id for other tables",
    "step": "Step number",
    "eligible": "Choice of machines",
    "route": "Whole route",
    "time": "Work time",
    "setup": "Set-up time",
    "wait": "Wait afterwards",
    "due": "Due date",
    "release": "Earliest start",
    "tardiness_rate": "Cost of lateness",
    "inventory_rate": "Cost of storage",
    "family": "Set-up family",
    "after": "Waits for orders",
    "group": "Work centre",
    "count": "Number of machines",
    "only": "Families allowed",
    "closed": "Closures",
    "open": "Overtime",
    "shift": "Name of a shift",
    "same": "Set-up within a family",
    "ignore": "Left out",
}
CHOICES: dict[str, dict[object, str]] = {
    "skips": {True: "An empty cell means that the order skips the machine"},
    "times": {
        "per-order": "Times are for the whole order",
        "per-piece": "Times are per piece",
        "pieces-per-hour": "They are pieces per hour",
    },
    "header": {True: "The first row holds headings", False: "The first row is an order"},
    "hidden_rows": {"read": "Use the hidden rows", "skip": "Leave out the hidden rows"},
    "machines_in_rows": {True: "Each row is a machine"},
    "jobs_in_rows": {True: "Each row is an order"},
    "due_at": {"17:00": "Orders are due at 17:00"},
    "flow": {"buffered": "Orders may wait between machines"},
    "priority": {
        "smallest-first": "The smallest number is the most urgent",
        "largest-first": "The largest number is the most urgent",
    },
}
"""The text of a button, by the keyword and the value that it gives."""
TYPED = {
    "instance": "Name or number of the shop to plan",
    "machines": "The machines in order, with commas between them",
}
"""The labels of the keywords whose value only the user knows."""
NOUNS = {
    "start": "the start",
    "time_unit": "the time unit",
    "shifts": "the choice of shifts",
    "now": "the time of the replan",
    "first": "“Put it first”",
    "freeze": "the time that is kept as it is",
    "previous": "the old plan",
}
"""How a sentence names an option. Any other is "your answer"."""


def column_label(role: str) -> str:
    """What a drop-down calls the role of a column."""
    return _COLUMNS.get(role, role.capitalize())


def setting_label(name: str, value: object) -> str:
    """What a button, or the list of answers, calls a setting."""
    return CHOICES.get(name, {}).get(value) or f"{name.capitalize()}: {value}"
