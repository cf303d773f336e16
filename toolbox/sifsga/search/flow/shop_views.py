"""A shop in each of the forms that the solver's methods work on."""

from sifsga.problems.objectives import MAKESPAN
from sifsga.problems.timing.scoring import Scorer
from sifsga.problems.timing.ticks import Ticks
from sifsga.search.flow.kernels.insertions import make_tables
from sifsga.search.flow.kernels.tour_search import make_graph
from sifsga.search.flow.objective_scales import typical_changes
from sifsga.search.flow.to_lanes import exactness, to_lanes

MAX_ENUMERATED_JOBS = 10


class ShopViews:
    """A form that the shop does not have is None, and the methods that need it are left out.

    Without `exact`, even a small shop is searched by the heuristics and not enumerated.
    """

    def __init__(self, ticks: Ticks, exact: bool = True) -> None:
        self.ticks = ticks
        self.jobs = len(ticks.times)
        self.columns = ticks.columns
        self.scorer = Scorer(ticks)
        self.typical_changes = typical_changes(ticks)
        self.scales = 1 / self.typical_changes[ticks.columns]
        """Factors that make the optimised objectives comparable."""
        self.is_enumerated = self.jobs <= (MAX_ENUMERATED_JOBS if exact else 1)

        shop, features = to_lanes(ticks)
        self.small_values_exact, always_exact = exactness(ticks, shop, features)
        if self.is_enumerated and not always_exact:
            shop = features = None
        self.lane_shop = shop
        self.features = features
        self.is_plain = shop is not None and features is None
        """Whether times alone decide the schedule, as the beam searches assume."""

        self.insertion_tables = self.tour_graph = None
        if shop and not self.is_enumerated:
            self.insertion_tables = make_tables(shop, features)
            if MAKESPAN in ticks.columns:
                self.tour_graph = make_graph(shop, features)
