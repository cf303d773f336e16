"""What a job shop's arguments mean, in plain Python. It shares only the parsers of texts."""

import math
from itertools import pairwise

from sifsga.problems.calendar import SECONDS
from sifsga.problems.closures import closures_by_stage
from sifsga.problems.shifts import WEEK, parse_shifts, shifts_by_stage


def family_of(shop, job):
    return (shop.families or shop.jobs)[job]


def modes(shop, job, step):
    """The time and the own set-up, by machine name, of a job's operation at an index."""
    operation = shop.routes[job][step]
    groups = shop.groups or {}
    found = {}
    for name in sorted(operation.modes, key=lambda name: name not in groups):
        setup = operation.setup.get(name) if isinstance(operation.setup, dict) else operation.setup
        for machine in groups.get(name, [name]):
            allowed = (shop.only or {}).get(machine)
            if allowed is None or family_of(shop, job) in allowed:
                speed = (shop.speeds or {}).get(machine, 1)
                found[machine] = operation.modes[name] / speed, setup
    return found


def setup(shop, job, step, machine, previous):
    """The set-up on a machine that last worked on the family `previous`, which may be None."""
    time, own = modes(shop, job, step)[machine]
    family = family_of(shop, job)
    rule = _rule(shop, machine)
    if time == 0:
        return 0
    if own is None and isinstance(rule, dict) and "table" in rule:
        row = rule["start"] if previous is None else rule["table"][rule["families"].index(previous)]
        value = 0 if row is None else row[rule["families"].index(family)]
        return 0 if math.isnan(value) else value
    if own is None and isinstance(rule, dict):
        own = rule["per_job"].ravel()[job]
    if previous == family:
        return 0
    if own is not None:
        return own
    return 0 if previous is None else rule or 0


def _rule(shop, machine):
    rules = shop.setups
    if not isinstance(rules, dict) or "table" in rules or "per_job" in rules:
        return rules
    groups = [group for group, members in (shop.groups or {}).items() if machine in members]
    return next((rules[name] for name in (machine, *groups, "") if name in rules), None)


class Hours:
    """When one machine, given by name, is open."""

    def __init__(self, shop, machine):
        index = shop.machines.index(machine)
        texts = shifts_by_stage(shop.shifts, shop.machines)
        text = texts.get(index, texts.get(None, "always"))
        self.shifts = None
        if text != "always":
            start, unit = shop.start, SECONDS[shop.time_unit]
            offset = 86400 * start.weekday() + 3600 * start.hour + 60 * start.minute + start.second
            self.week = WEEK / unit
            self.shifts = [
                ((a - offset) / unit, (b - offset) / unit) for a, b in parse_shifts(text)
            ]
        # In order of precedence.
        self.exceptions = [
            (*span.times(shop.calendar), is_open)
            for wanted in (index, None)
            for texts, is_open in ((shop.closed, False), (shop.open, True))
            for owner, span in closures_by_stage(texts, shop.machines)
            if owner == wanted
        ]

    def is_open(self, time):
        for begin, end, is_open in self.exceptions:
            if begin <= time < end:
                return is_open
        return not self.shifts or any((time - a) % self.week < b - a for a, b in self.shifts)

    def between(self, begin, end):
        """The working time."""
        edges = [edge for exception in self.exceptions for edge in exception[:2]]
        if self.shifts:
            weeks = range(int(begin // self.week) - 2, int(end // self.week) + 3)
            edges += [
                week * self.week + at for week in weeks for span in self.shifts for at in span
            ]
        edges = sorted({begin, end, *(edge for edge in edges if begin < edge < end)})
        return sum(b - a for a, b in pairwise(edges) if self.is_open((a + b) / 2))
