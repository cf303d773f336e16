"""Score every order of the last jobs, behind up to 16 different prefixes at once."""

from sifsga.search.flow.kernels.lane_buffers import PREFIX, LaneBuffers, load_all_jobs
from sifsga.search.flow.kernels.lane_shop import LaneFeatures, LaneShop
from sifsga.search.flow.kernels.scoring import (
    ScalarScorer,
    extend_prefix,
    offer_trials,
    reset_prefix,
    score_trials,
)
from sifsga.search.kernels.archive import FULL, Archive
from sifsga.search.kernels.lanes import not_literal
from sifsga.search.kernels.workspace import SPENT, Workspace
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel


@kernel
def enumerate_from(
    work: Workspace,
    buffers: LaneBuffers,
    shop: LaneShop | None,
    features: LaneFeatures | None,
    scalar: ScalarScorer | None,
    known: Archive,
    found: Archive,
    lane_count: int,
    prefix_length: int,
) -> bool:
    """Score the buffers' order and every later one with the same prefix, as `anneal` does trials.

    Return whether all were scored. If not, the buffers' order is the one to go on from.
    """
    load_all_jobs(shop, buffers)
    reset_prefix(shop, features, buffers)
    extend_prefix(shop, features, buffers, not_literal(0), prefix_length, not_literal(PREFIX))
    while not work.halt[0]:
        score_trials(shop, features, scalar, buffers, prefix_length, lane_count)
        work.counters[SPENT] += lane_count
        offer_trials(work, buffers, known, found, (1 << lane_count) - 1)
        if found.state[FULL]:
            break
        if not _next_permutation(buffers.order[prefix_length:]):
            return True
    return False


@inlined
def _next_permutation(rows: IntArray) -> bool:
    """Step to the next permutation in lexicographic order, and return whether there is one."""
    pivot = len(rows) - 2
    while pivot >= 0 and rows[pivot] > rows[pivot + 1]:
        pivot -= 1
    if pivot < 0:
        return False
    larger = len(rows) - 1
    while rows[larger] < rows[pivot]:
        larger -= 1
    rows[pivot], rows[larger] = rows[larger], rows[pivot]
    for offset in range(1, (len(rows) - pivot + 1) // 2):
        rows[pivot + offset], rows[-offset] = rows[-offset], rows[pivot + offset]
    return True
