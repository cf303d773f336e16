"""Every order of the last jobs, behind up to 16 different beginnings."""

from sifsga.search.kernels.archive import FULL, Archive
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.kernels.line import Features, Line
from sifsga.search.kernels.pack import PREFIX, Pack, seat
from sifsga.search.kernels.scoring import Rule, extend, offer, rewind, score_trial
from sifsga.search.kernels.workspace import SPENT, Workspace
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel


@kernel
def enumerate_from(
    work: Workspace,
    pack: Pack,
    line: Line | None,
    features: Features | None,
    rule: Rule | None,
    known: Archive,
    finds: Archive,
    lanes: int,
    fixed: int,
) -> bool:
    """Offer the pack's order and every later one that keeps the first `fixed` rows.

    Return whether that is done. If not, the pack's order is where to go on.
    """
    for lane in range(WIDTH):
        for row in range(len(pack.order)):
            seat(line, pack, lane, row)
    rewind(line, features, pack)
    extend(line, features, pack, 0 * fixed, fixed, 0 * fixed + PREFIX)
    while not work.halt[0]:
        score_trial(line, features, rule, pack, fixed, lanes)
        work.counters[SPENT] += lanes
        offer(work, pack, known, finds, (1 << lanes) - 1)
        if finds.state[FULL]:
            break
        if not _next_order(pack.order[fixed:]):
            return True
    return False


@inlined
def _next_order(rows: IntArray) -> bool:
    """Step to the next permutation in lexicographic order, if there is one."""
    pivot = len(rows) - 2
    while pivot >= 0 and rows[pivot] > rows[pivot + 1]:
        pivot -= 1
    if pivot < 0:
        return False
    larger = len(rows) - 1
    while rows[larger] < rows[pivot]:
        larger -= 1
    rows[pivot], rows[larger] = rows[larger], rows[pivot]
    for step in range(1, (len(rows) - pivot + 1) // 2):
        rows[pivot + step], rows[-step] = rows[-step], rows[pivot + step]
    return True
