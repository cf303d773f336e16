"""Which methods a shop gets, and the share of the budget that each starts with."""

from sifsga.problems.objectives import (
    INVENTORY_COST,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.search.methods.annealing import Annealing, Exploring
from sifsga.search.methods.beams import Building, BuildingBothWays, worth_of_beams
from sifsga.search.methods.method import Method
from sifsga.search.methods.walks import Travelling, Walking
from sifsga.search.terrain import Terrain

LATENESS = {MAX_TARDINESS, TARDINESS_COST, TOTAL_TARDINESS, LATE_JOBS}


def shares_for(terrain: Terrain, nearly_on_time: bool) -> dict[type[Method], float]:
    """Where nearly all jobs can be on time, cutting the greatest lateness is the quickest way to cut all of it."""
    columns, shares = set(terrain.shop.columns.tolist()), dict[type[Method], float]()
    if terrain.area and columns == {MAKESPAN}:
        return {Travelling: 1.0}
    if terrain.tables and columns == {MAKESPAN}:
        return {BuildingBothWays: 0.7, Walking: 0.3} if terrain.is_plain else {Walking: 1.0}

    if terrain.tables and (columns == {MAX_TARDINESS} or (columns <= LATENESS and nearly_on_time)):
        shares[Walking] = 0.6
    else:
        shares[Building] = 0.35 * worth_of_beams(terrain)
        if terrain.is_plain and MAKESPAN in columns and INVENTORY_COST not in columns:
            shares[BuildingBothWays] = 0.03
        if terrain.area:
            shares[Travelling] = 0.02
        elif terrain.tables and columns & {MAKESPAN, *LATENESS}:
            shares[Walking] = 0.02
    if len(columns) > 1:
        shares[Exploring] = {2: 0.15, 3: 0.2, 4: 0.25}.get(
            len(columns), 0.1
        )  # with more, the front fills by itself
    shares[Annealing] = 1 - sum(shares.values())
    return {method: share for method, share in shares.items() if share}
