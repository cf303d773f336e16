"""The same shops and variants, for the strongest reading. SIFS_GA is the default reading."""

import ablation
import sifsga
from reproduction import run_alone
from reproduction.variants import STRONGEST, strongest_sifs_ga

TITLE = "Ablation of the strongest reading"
SETTINGS = ablation.SETTINGS
SEEDS = ablation.SEEDS


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    algorithms = {STRONGEST: strongest_sifs_ga, "SIFS_GA": sifsga.sifs_ga}
    algorithms |= ablation.variants(strongest_sifs_ga)
    return sifsga.Study(ablation.shops(), algorithms, seeds, settings=settings)


if __name__ == "__main__":
    run_alone(__file__)
