"""Which methods a shop gets, and the share of the budget that each starts with."""

from sifsga.problems.objectives import (
    FLOW_TIME,
    INVENTORY_COST,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.search.methods.annealing import Annealing, Exploring
from sifsga.search.methods.beams import Building, BuildingBothWays
from sifsga.search.methods.method import Method
from sifsga.search.methods.walks import Travelling, Walking
from sifsga.search.terrain import Terrain

LATENESS = {MAX_TARDINESS, TARDINESS_COST, TOTAL_TARDINESS, LATE_JOBS}
BEAMS, EXPLORE, WALK = 0.35, 0.25, 0.02


def shares_for(terrain: Terrain, nearly_on_time: bool) -> dict[type[Method], float]:
    """Where nearly all jobs can be on time, cutting the greatest lateness is the quickest way to cut all of it."""
    columns, plain = set(terrain.shop.columns.tolist()), terrain.line is not None and terrain.features is None
    walks = Travelling if terrain.area else Walking if terrain.tables else None
    if walks and columns == {MAKESPAN}:
        return {BuildingBothWays: 0.7, Walking: 0.3} if plain else {walks: 1.0}

    if walks and (columns == {MAX_TARDINESS} or (columns <= LATENESS and nearly_on_time)):
        return {Walking: 0.6, Annealing: 0.3} | ({Exploring: 0.1} if len(columns) > 1 else {})

    shares: dict[type[Method], float] = {}
    if plain and columns & {FLOW_TIME, TOTAL_TARDINESS, TARDINESS_COST}:
        # Beams matter more, the more jobs there are.
        shares[Building] = BEAMS * min(1, (terrain.jobs / 100) ** 2) * (0.2 if INVENTORY_COST in columns else 1)
    if plain and MAKESPAN in columns and INVENTORY_COST not in columns:
        shares[BuildingBothWays] = 0.02
    if walks and columns & {MAKESPAN, *LATENESS}:
        shares[walks] = WALK
    if len(columns) > 1:
        shares[Exploring] = EXPLORE
    return shares | {Annealing: 1 - sum(shares.values())}
