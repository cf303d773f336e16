"""Job shops for tests: the manual's worked example, and random ones with any mix of features."""

import random

import sifsga
from sifsga import Operation

OBJECTIVES = (
    *("makespan", "max_tardiness", "inventory_cost", "tardiness_cost", "total_tardiness"),
    *("flow_time", "late_jobs", "setup_time", "total_workload", "max_workload"),
)
FEATURES = (
    *("choice", "zeros", "release", "wait", "after", "tools", "groups", "parallel", "speeds"),
    *("only", "setups", "own_setups", "shifts", "closed", "open"),
)
"""All keep the times whole hours. The further feature "fractions" does not."""
SHIFTS = ("Mon-Fri 06:00-12:00", "Mon-Sat 08:00-12:00 13:00-17:00", "22:00-06:00", "always")
SEQUENCE = "ABCABCAC"
MACHINES = ("Saw", "Mill 2", "Paint", "Mill 1", "Paint", "Saw", "Saw", "Mill 1")


def worked_example(wait=0, tool=None, **more):
    """`wait` follows both Paint steps, and `tool` is for the first steps of A and B."""
    routes = {
        "A": [Operation({"Saw": 3}, tool=tool), {"Mill 1": 4, "Mill 2": 6}, ("Saw", 1)],
        "B": [Operation({"Mill 1": 2, "Mill 2": 3}, tool=tool), Operation({"Paint": 4}, wait=wait)],
        "C": [Operation({"Paint": 2}, wait=wait), ("Saw", 3), ("Mill 1", 3)],
    }
    return sifsga.JobShop(routes, **{"due": [9, 7, 10]} | more)


def job_shop(seed, jobs=None, features=None, most_steps=4):
    """By default with up to 7 jobs, and about half of the `FEATURES`. Steps are 10, 20, ..."""
    draw = random.Random(seed)
    names = [f"J{job}" for job in range(jobs or draw.randint(1, 7))]
    machines = [f"M{number}" for number in range(1, draw.randint(2, 4) + 1)]
    if features is None:
        features = [feature for feature in FEATURES if draw.random() < 0.5]
    groups = {"Cell": machines[:2]} if "groups" in features else {}

    def numbers(most, least=0):
        return [draw.randint(least, most) for _ in names]

    routes = {
        name: [
            _operation(draw, step, [*machines, *groups], features)
            for step in range(1, draw.randint(1, most_steps) + 1)
        ]
        for name in names
    }
    families = draw.choice([None, [draw.choice("abc") for _ in names]])
    arguments = {"release": numbers(3 * len(names)) if "release" in features else 0}
    if "after" in features:
        order = draw.sample(names, len(names))
        arguments["after"] = {
            job: draw.sample(order[:place], min(place, draw.randint(0, 2)))
            for place, job in enumerate(order)
        }
    held = sorted({step.tool for route in routes.values() for step in route} - {None})
    arguments["tools"] = {tool: draw.randint(1, 2) for tool in held}
    if "parallel" in features:
        arguments["parallel"] = [draw.randint(1, 3) for _ in machines]
    if "speeds" in features or "fractions" in features:
        arguments["speeds"] = {
            draw.choice(machines): 0.5**0.5 if "fractions" in features else "50%"
        }
    if "only" in features:
        # The jobs that cannot do without the machine, and perhaps one more.
        pairs = list(zip(families or names, routes.values(), strict=True))
        bound = [name for name, route in pairs if any([*each.modes] == ["M2"] for each in route)]
        arguments["only"] = {"M2": [*bound, draw.choice(families or names)]}
    if "setups" in features:
        rules = {
            name: _setup_rule(draw, sorted(set(families or names)), len(names))
            for name in (None, *groups, *machines)
            if draw.random() < 0.5
        }
        arguments["setups"] = rules or 2
    return sifsga.JobShop(
        routes,
        machines=machines,
        groups=groups,
        families=families,
        due=numbers(10 * len(names)),
        inventory_rate=numbers(5),
        tardiness_rate=numbers(5),
        batch_size=draw.randint(1, 4),
        objectives=OBJECTIVES,
        **arguments | _hours(draw, machines, features),
    )


def _operation(draw, step, machines, features):
    def sometimes(feature, value):
        return value if feature in features and draw.random() < 0.4 else None

    count = draw.randint(1, 2) if "choice" in features else 1
    least = 0 if "zeros" in features else 1
    modes = {machine: draw.randint(least, 6) for machine in draw.sample(machines, count)}
    setup = draw.choice([draw.randint(0, 3), {next(iter(modes)): draw.randint(1, 3)}])
    return Operation(
        modes,
        label=10 * step,
        setup=sometimes("own_setups", setup),
        wait=sometimes("wait", draw.randint(1, 9)),
        tool=sometimes("tools", draw.choice(["Jig", "Mould"])),
    )


def _setup_rule(draw, families, jobs):
    pairs = {(one, other): draw.randint(0, 4) for one in families for other in families}
    starts = {("start", family): draw.randint(0, 3) for family in families}
    changes = {pair: time for pair, time in pairs.items() if pair[0] != pair[1]}
    per_job = {"per_job": [draw.randint(0, 3) for _ in range(jobs)]}
    return draw.choice([draw.randint(0, 3), changes or 1, pairs | starts, per_job])


def _hours(draw, machines, features):
    def spans():
        begins = [draw.randint(0, 60) for _ in range(draw.randint(1, 4))]
        owners = ["", *(f"{machine}=" for machine in machines)]
        return [f"{draw.choice(owners)}{at}..{at + draw.randint(1, 14)}" for at in begins]

    arguments = {name: spans() for name in ("closed", "open") if name in features}
    if "shifts" in features:
        owners = [None, *draw.sample(machines, draw.randint(0, 2))]
        arguments["shifts"] = {owner: draw.choice(SHIFTS) for owner in owners}
        arguments["start"] = f"2027-03-0{draw.randint(1, 7)} {draw.randint(0, 23):02}:00"
        arguments["time_unit"] = "hours"
    return arguments
