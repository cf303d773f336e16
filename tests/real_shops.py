"""Random flow shops with every feature, such as set-ups and shifts, all in whole hours."""

import random
from datetime import datetime, timedelta
from functools import cache

import sifsga

OBJECTIVES = (
    *("makespan", "max_tardiness", "inventory_cost", "tardiness_cost"),
    *("total_tardiness", "flow_time", "late_jobs", "setup_time"),
)
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
MIXES = {
    "buffered": ("skips", "release", "setups", "hours", "parallel"),
    "blocking": ("skips", "release", "setups", "hours"),
    "no-wait": ("skips", "release", "setups"),
    "no-idle": ("skips", "release"),
}


def real_shop(seed, jobs=None, flow=None, features=None):
    """By default with any flow, and any of the features that go with it."""
    draw = random.Random(seed)
    jobs, stages = jobs or draw.randint(1, 9), draw.randint(1, 4)
    flow = flow or draw.choice([*MIXES, "buffered", "buffered"])
    if features is None:
        features = [feature for feature in MIXES[flow] if draw.random() < 0.55]
    least = draw.choice([0, 1, 1])

    def numbers(count, most, least=0):
        return [draw.randint(least, most) for _ in range(count)]

    arguments = {
        "times": [numbers(stages, 7, least) for _ in range(jobs)],
        "jobs": [f"J{job}" for job in range(jobs)],
        "due": numbers(jobs, 8 * jobs),
        "inventory_rate": numbers(jobs, 5),
        "tardiness_rate": numbers(jobs, 5),
        "batch_size": draw.randint(1, 4),
    }
    if "release" in features:
        arguments["release"] = numbers(jobs, 3 * jobs)
    if "skips" in features:
        kept = numbers(jobs, stages - 1)
        arguments["skips"] = [
            [stage != one and draw.random() < 0.35 for stage in range(stages)] for one in kept
        ]
    if "setups" in features:
        arguments |= _setups(draw, arguments["jobs"], stages)
    if "hours" in features:
        arguments |= _hours(draw, stages)
    if "parallel" in features:
        arguments["parallel"] = numbers(stages, 3, 1)
    return sifsga.FlowShop(**arguments, flow=flow, objectives=OBJECTIVES)


def _setups(draw, jobs, stages):
    families = draw.choice([None, [draw.choice("abc") for _ in jobs]])
    names = ["a", "b", "c"] if families else jobs

    def rule():
        pairs = {
            (one, other): draw.randint(0, 4) for one in names for other in names if one != other
        }
        extras = {
            (source, name): draw.randint(0, 3) for name in names for source in (name, "start")
        }
        return draw.choice(
            [
                draw.randint(1, 3),
                pairs or 1,
                pairs | extras,
                {"per_job": [draw.randint(0, 3) for _ in jobs]},
            ]
        )

    by_stage = {f"M{stage + 1}": rule() for stage in range(stages) if draw.random() < 0.7}
    return {"families": families, "setups": draw.choice([rule(), by_stage or 2])}


def _hours(draw, stages):
    def shifts():
        begin = draw.randrange(24)
        days = f"{DAYS[draw.randrange(3)]}-{DAYS[draw.randrange(3, 7)]}"
        return f"{days} {begin:02}:00-{(begin + draw.randint(5, 20)) % 24:02}:00"

    def closure():
        begin = draw.randrange(60)
        return f"{begin}..{begin + draw.randint(1, 20)}"

    own = [f"M{stage + 1}=" for stage in range(stages) if draw.random() < 0.3]
    return {
        "start": datetime(2027, 3, 1) + timedelta(hours=draw.randrange(168)),
        "time_unit": "hours",
        "shifts": [shifts(), *(stage + draw.choice(["always", shifts()]) for stage in own)],
        "closed": [draw.choice(["", *own]) + closure() for _ in range(draw.randrange(3))],
    }


def is_open(shop, stage, hour):
    """Whether a stage works in the hour that begins then."""
    return _is_open(shop.machines[stage], shop.start, shop.shifts, shop.closed, hour)


@cache
def _is_open(stage, start, shifts, closed, hour):
    def applying(texts):
        parts = [text.rpartition("=") for text in texts]
        return [text for name, _, text in parts if name in ("", stage)]

    if any(
        int(text.split("..")[0]) <= hour < int(text.split("..")[1]) for text in applying(closed)
    ):
        return False
    text = ["always", *applying(shifts)][-1]
    if text == "always":
        return True
    first, last, begin, end = (
        DAYS.index(text[:3]),
        DAYS.index(text[4:7]),
        int(text[8:10]),
        int(text[14:16]),
    )
    since_opening = start + timedelta(hours=hour - begin)
    return first <= since_opening.weekday() <= last and since_opening.hour < (end - begin) % 24


def setup(shop, stage, before, job):
    """Before a job, on a machine whose last job was of the family `before`, or that is new."""
    rule, family = shop.setups, family_of(shop, job)
    if isinstance(rule, dict) and not {"table", "per_job"} & set(rule):
        rule = rule.get(shop.machines[stage])
    if rule is None or shop.times[job, stage] == 0:
        return 0
    if not isinstance(rule, dict):
        return rule if before not in (None, family) else 0
    if "per_job" in rule:
        return rule["per_job"][job] if before != family else 0
    column = rule["families"].index(family)
    if before is None:
        return 0 if rule["start"] is None else rule["start"][column]
    time = rule["table"][rule["families"].index(before), column]
    return time if time == time else 0


def family_of(shop, job):
    return (shop.families or shop.jobs)[job]


def route(shop, job):
    return [
        stage
        for stage in range(len(shop.machines))
        if shop.skips is None or not shop.skips[job, stage]
    ]
