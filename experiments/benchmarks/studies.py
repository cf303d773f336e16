"""Studies: two workers against one, the overhead of a run, and growth with the number of runs."""

import sys
import tempfile
from functools import partial

import sifsga
from harness import WORKERS, judge, measure, row, seconds_for

SHOP = sifsga.random_shop(20, 5, seed=1)
READY = sifsga.nsga2(SHOP, seed=1)


def instant(shop: sifsga.FlowShop, *, seed: int) -> sifsga.Result:
    """An ordinary result at no cost, so that all the time is the machinery's."""
    return READY


def seconds_of(study: sifsga.Study, workers: int) -> float:
    with tempfile.TemporaryDirectory() as store:
        return seconds_for(
            lambda: study.run(workers=workers, store=store, progress=False).to_frame()
        )


def main() -> None:
    shops = [sifsga.random_shop(50, 10, seed=1), sifsga.random_shop(100, 20, seed=2)]
    one, two = map(
        partial(seconds_of, sifsga.Study(shops, [sifsga.sifs_ga, sifsga.nsga2], 200)), (1, WORKERS)
    )
    row("800 runs", one, two)
    judge("Two workers over one", one / two, ">=", 1.7)
    few, many = (measure(sys.executable, __file__, runs) for runs in (1000, 10_000))
    row("seconds", float(few.output), float(many.output))
    row("MB", few.megabytes, many.megabytes)
    judge("Milliseconds a run, with its store file and table row", float(many.output) / 10, "<=", 5)
    judge("Time for ten times the runs", float(many.output) / float(few.output), "<=", 10)
    judge("Memory for ten times the runs", many.megabytes / few.megabytes, "<=", 10)


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(seconds_of(sifsga.Study(SHOP, instant, int(sys.argv[1]), reference=False), WORKERS))
    else:
        main()
