"""With `NUMBA_DISABLE_JIT=1`, the package runs as plain Python and gives the same results.

Numba reads the variable on import, so this file also runs as a script, in a process of its own.
"""

import json
import os
import random
import subprocess
import sys
from pathlib import Path

import sifsga
import twin
from real_shops import real_shop


def timings():
    shops = [real_shop(seed) for seed in range(60)]
    shops += [twin.any_shop(9, 4, kind=kind) for kind in ("decimal", "large", "huge")]
    shops.append(twin.any_shop(9, 4, kind="large", parallel=[2, 1, 3, 2], setups=7))
    shops.append(twin.any_shop(9, 4, kind="huge", flow="blocking"))
    # So many jobs wait at once that every bit of a 64-bit word is used.
    shops.append(twin.any_shop(130, 2, release=0, parallel=[130, 2]))
    results = []
    for shop in shops:
        order = random.Random(1).sample(range(shop.size), shop.size)
        table = sifsga.timetable(shop, order)
        results.append([shop.score(order), table.start.tolist(), table.closed(0).tolist()])
    return results


def replans():
    results = []
    for seed in range(12):
        shop = real_shop(seed, jobs=7)
        options = {"algorithm": "nsga2", "evaluations": 40, "seed": 1}
        plan = sifsga.solve(shop, **options)
        replan = sifsga.solve(shop, previous=plan, now=plan.schedule().makespan // 3, **options)
        results.append([replan.values.tolist(), replan.schedule().start.tolist()])
    return results


def files(folder):
    sifsga.write(real_shop(1, 6, "buffered", ["hours", "setups"]), folder / "shop.xlsx")
    shop = sifsga.read(folder / "shop.xlsx")
    result = sifsga.sifs_ga(shop, seed=1, settings=sifsga.Settings(generations=2))
    sifsga.save(result, folder / "plan")
    return (folder / "plan/schedule.csv").read_text("utf-8")


def all_results(folder):
    return {"timings": timings(), "replans": replans(), "files": files(folder)}


def run_without_jit(*arguments):
    environment = dict(os.environ, NUMBA_DISABLE_JIT="1", PYTHONPATH=os.pathsep.join(sys.path))
    command = [sys.executable, "-W", "error::RuntimeWarning", *arguments]
    process = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert process.returncode == 0, process.stderr
    return process


def test_timing_replanning_reading_and_writing_give_the_compiled_results(tmp_path):
    process = run_without_jit(__file__, tmp_path / "python")
    assert json.loads(process.stdout) == all_results(tmp_path / "compiled")


def test_the_default_algorithm_searches_in_python_and_names_the_variable():
    process = run_without_jit(
        "-c",
        "import sifsga, twin\n"
        "twin.assert_sound(sifsga.solve(twin.any_shop(12, 3), evaluations=300, seed=1))",
    )
    assert "NUMBA_DISABLE_JIT" in process.stderr


if __name__ == "__main__":
    print(json.dumps(all_results(Path(sys.argv[1]))))
