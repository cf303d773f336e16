import random

import numpy as np
import pytest

import twin
from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.insertion import make_inserter, score_insertions
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.kernels.makespan import make_mover, score_moves

AROUND_THE_LANE_WIDTH = [1, 2, 3, 5, 15, 16, 17, 18, 20, 31, 32, 33, 49]
KINDS = ["whole", "decimal", "large", "huge"]


def shuffled(jobs, seed=0):
    return np.array(random.Random(seed).sample(range(jobs), jobs), JOB)


def assert_insertions(shop, inserter, sequence, length, first, last, known=0):
    score_insertions(shop.ticks, inserter, sequence, length, sequence[length], first, last, known)
    others, job = sequence[:length].tolist(), int(sequence[length])
    for place in range(first, last + 1):
        expected = twin.score(shop, [*others[:place], job, *others[place:]], shop.objectives)
        assert tuple(inserter.values[shop.ticks.columns, place] / shop.ticks.per_unit) == expected


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("jobs", AROUND_THE_LANE_WIDTH)
def test_insertions_equal_the_twin(jobs, kind):
    shop = twin.any_shop(jobs, 1 + jobs % 4, seed=jobs, kind=kind)
    assert_insertions(shop, make_inserter(shop.ticks, shop.ticks.columns), shuffled(jobs), jobs - 1, 0, jobs - 1)


@pytest.mark.parametrize("objective", twin.OBJECTIVES)
def test_windows_of_partial_sequences_with_known_prefixes(objective):
    shop, draw = twin.any_shop(45, 3, objectives=[objective]), random.Random(0)
    inserter, sequence, known = make_inserter(shop.ticks, shop.ticks.columns), shuffled(45), 0
    for _ in range(12):
        length = draw.randrange(45)
        first, last = sorted(draw.randint(0, length) for _ in range(2))
        assert_insertions(shop, inserter, sequence, length, first, last, known)
        known = draw.randint(0, last)
        sequence[known:] = sequence[known:][::-1].copy()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("jobs", [2, 3, 15, 16, 17, 33])
def test_taillards_acceleration_equals_the_twin(jobs, kind):
    shop, sequence = twin.any_shop(jobs, 3, seed=jobs, kind=kind), shuffled(jobs)
    mover, first = make_mover(shop.ticks), max(0, jobs - WIDTH) // 2
    score_moves(shop.ticks, mover, sequence, jobs, first)
    for lane in range(min(WIDTH, jobs)):
        job = int(sequence[first + lane])
        for row in range(jobs + 1):
            before, after = ([j for j in part.tolist() if j != job] for part in (sequence[:row], sequence[row:]))
            makespan = twin.ends(shop, [*before, job, *after])[-1][-1]
            assert mover.makespans[row, lane] / shop.ticks.per_time == float(makespan)
