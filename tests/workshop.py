"""The worked example of docs/shops.md, whose times are known by hand."""

import sifsga

SETUPS = {"families": ["light", "dark", "light", "light"], "setups": {("light", "dark"): 1, ("dark", "light"): 3}}
SHIFTS = {"start": "2027-03-05 08:00", "time_unit": "hours", "shifts": "Mon-Fri 08:00-16:00"}


def workshop(**changes):
    times, machines = [[6, 4, 1], [3, 1, 4], [2, 1, 3], [4, 4, 1]], ["Saw", "Drill", "Paint"]
    return sifsga.FlowShop(times, due=[10, 14, 18, 22], batch_size=2, jobs="ABCD", machines=machines).replace(**changes)
