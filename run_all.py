"""Regenerate the paper's tables and figures, or check them. See docs/experiments.md."""

import argparse
import gc
import logging
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
sys.path.insert(0, str(ROOT / "experiments"))
gc.set_threshold(100_000)  # the default spends a tenth of the time finding no garbage

import sifsga
from reproduction.pipeline import Options, check, regenerate
from reproduction.scripts import PAPER, scripts


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description="Regenerate the paper's tables and figures.")
    add = parser.add_argument
    add(
        "--study",
        action="append",
        choices=list(scripts()),
        help=f"what to run (default: {' and '.join(PAPER)})",
    )
    add(
        "--algorithm",
        action="append",
        metavar="NAME",
        help="run only this algorithm, and those whose saved runs are stale",
    )
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--quick", action="store_true", help="a smoke run with small settings, written to quick/"
    )
    mode.add_argument(
        "--check",
        action="store_true",
        help="recompute, change nothing, and exit 1 if a result moved",
    )
    add("--fresh", action="store_true", help="recompute even the runs that the store holds")
    add("--workers", type=int, metavar="N", help="processes (default: all cores)")
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="write DIR/figures and DIR/data, and leave the checkout alone",
    )
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster")
    given = parser.parse_args(arguments)
    out = (given.out or ROOT).resolve()
    out = ROOT / "quick" if given.quick and out == ROOT else out
    options = Options(
        ROOT,
        out,
        given.study or [],
        given.algorithm or [],
        given.quick,
        given.fresh,
        given.workers,
        given.scheduler,
    )
    logging.basicConfig(format="%(message)s")
    logging.getLogger("sifsga").setLevel(logging.INFO)
    try:
        if not given.check:
            print(f"Done. Start at {regenerate(options)}")
            return 0
        moved = check(options)
        print(
            "\n".join(f"Moved: {line}" for line in moved)
            or "Everything matches the committed results."
        )
        return 1 if moved else 0
    except (sifsga.InputError, sifsga.StudyError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 2 if isinstance(error, sifsga.InputError) else 1
    except KeyboardInterrupt:
        print("Interrupted. The same command goes on from the finished runs.", file=sys.stderr)
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
