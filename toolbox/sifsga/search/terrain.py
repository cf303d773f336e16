"""A shop, in each of the forms that the methods work on."""

from typing import NamedTuple

from sifsga.problems.objectives import MAKESPAN
from sifsga.problems.timing.scoring import Scorer
from sifsga.problems.timing.ticks import Ticks
from sifsga.search.kernels.line import Features, Line
from sifsga.search.kernels.makespan import Tables, make_tables
from sifsga.search.kernels.tours import Map, make_map
from sifsga.search.lines import exactness, line_of
from sifsga.search.steps import typical_steps
from sifsga.support.arrays import FloatArray

MOST_ENUMERATED = 10


class Terrain(NamedTuple):
    """A form that the shop does not have is None, and the methods that need it stay out of the search."""

    shop: Ticks
    scorer: Scorer
    steps: FloatArray
    enumerates: bool
    line: Line | None
    features: Features | None
    trusted: bool
    """Whether the lanes' values need no second scoring, unless they are large."""
    tables: Tables | None
    area: Map | None

    @property
    def jobs(self) -> int:
        return len(self.shop.times)

    @property
    def is_plain(self) -> bool:
        """Whether times alone decide the schedule, as the beams assume."""
        return self.line is not None and self.features is None

    @property
    def scales(self) -> FloatArray:
        """Factors that make the optimised objectives comparable."""
        return 1 / self.steps[self.shop.columns]


def survey(shop: Ticks, exact: bool = True) -> Terrain:
    """Without `exact`, even a small shop is searched heuristically."""
    enumerates = len(shop.times) <= (MOST_ENUMERATED if exact else 1)
    line, features = line_of(shop)
    trusted, always = exactness(shop, line, features)
    if enumerates and not always:
        line = features = None
    tables = make_tables(line, features) if line else None
    area = make_map(line, features) if line and MAKESPAN in shop.columns else None
    return Terrain(
        shop, Scorer(shop), typical_steps(shop), enumerates, line, features, trusted, tables, area
    )
