"""The same shops and variants, for the strongest reading. One more variant takes the archive out of the mating pool."""

import ablation
import sifsga
from readings import SIFS_GAS, STRONGEST
from reproduction import run_alone

TITLE = "Ablation of the strongest reading"
SETTINGS = ablation.SETTINGS
SEEDS = ablation.SEEDS


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    ga = SIFS_GAS[STRONGEST]
    algorithms = {STRONGEST: ga, "Archive does not breed": sifsga.sifs_ga, **ablation.variants(ga)}
    return sifsga.Study(ablation.shops(), algorithms, seeds, settings=settings)


if __name__ == "__main__":
    run_alone(__file__)
