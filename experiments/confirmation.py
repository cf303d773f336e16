"""Do the verdicts hold on problems that had no part in finding the readings?

Several choices were found after seeing the results on the paper's two studies. So every algorithm
and reading runs again: on ten fresh shops of the same sizes, and on the MaF functions with fresh
seeds. These seeds were fixed before any run with them.
"""

from typing import Any

import flow_shop
import maf
import sifsga
from readings import shop_readings, survival_readings
from reproduction import run_alone

BUILDS_ON = ["maf", "flow-shop", "readings"]
SETTINGS = flow_shop.SETTINGS
FIRST_SHOP_SEED = 7001
FIRST_RUN_SEED = 101


def study(*settings_and_seeds: Any) -> list[sifsga.Study]:
    """By default, each part has the settings and the number of seeds of its own script."""
    studies = []
    for script, readings in ((flow_shop, shop_readings), (maf, survival_readings)):
        fresh = script.study(*settings_and_seeds)
        fresh.algorithms |= readings(fresh)
        fresh.seeds = list(range(FIRST_RUN_SEED, FIRST_RUN_SEED + len(fresh.seeds)))
        studies.append(fresh)
    sizes = enumerate(flow_shop.SIZES, FIRST_SHOP_SEED)
    shops = [sifsga.random_shop(*size, seed=seed) for seed, size in sizes]
    studies[0].problems = {shop.name: shop for shop in shops}
    return studies


if __name__ == "__main__":
    run_alone(__file__)
