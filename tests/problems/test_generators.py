import numpy as np
import pytest

import sifsga

SIZES = [(20, 5), (20, 10), (20, 20), (50, 5), (50, 10), (50, 20), (100, 5), (100, 10), (100, 20)]
SIZES += [(200, 10), (200, 20), (500, 20)]


def test_ta001_starts_as_published():
    assert sifsga.taillard(1).times[:8, 0].tolist() == [54, 83, 15, 71, 77, 36, 53, 38]


def test_there_are_ten_taillard_instances_of_each_size():
    assert [sifsga.taillard(n).times.shape for n in range(1, 121)] == [
        size for size in SIZES for _ in range(10)
    ]
    with pytest.raises(sifsga.InputError, match="ta120"):
        sifsga.taillard(121)


def test_a_random_shop_follows_its_seed():
    shop = sifsga.random_shop(100, 20, seed=1)
    assert shop == sifsga.random_shop(100, 20, seed=1) != sifsga.random_shop(100, 20, seed=2)
    assert (shop.times.min(), shop.times.max()) == (1, 99)


def test_only_the_papers_due_dates_can_nearly_be_met():
    paper, drawn = (sifsga.random_shop(60, 10, seed=3, due=due) for due in ("paper", "random"))
    assert paper.score(np.argsort(paper.due))["max_tardiness"] < 400
    assert drawn.score(np.argsort(drawn.due))["max_tardiness"] > 800
