"""Whether recomputed results are the committed ones."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import mannwhitneyu

import sifsga
from reproduction.grids import Cell, by_cell
from sifsga.study.runs import Record
from sifsga.support.errors import listed

TOLERANCE = 1e-6
LEAST_REPEATED = 0.5
ALPHA = 0.01


def moved_runs(
    problems: Mapping[str, sifsga.Problem], old: sifsga.Runs, new: sifsga.Runs
) -> Iterator[str]:
    """Flow-shop runs must be identical.

    Other problems pass through cos and pow, whose last bits differ between CPUs. Now and then that breaks a
    tie the other way and the run takes another path, whereas a changed algorithm moves every run. So each
    committed solution must score the same again, half of each algorithm's runs on each problem must repeat to six
    digits, and no GD or SP may differ by a rank test.
    """
    before, after = by_cell(old), by_cell(new)
    yield from moved_grid(list(before), list(after))
    exact = {name for name, problem in problems.items() if isinstance(problem, sifsga.FlowShop)}
    yield from (
        f"the reference of {p}"
        for p in sorted(exact)
        if old.references.get(p) != new.references.get(p)
    )
    rows = [
        (*key, _repeats(before[key], after[key], key[0] in exact)) for key in before if key in after
    ]
    table = pd.DataFrame(rows, columns=["problem", "algorithm", "seed", "repeats"]).astype(
        {"repeats": bool}
    )
    strict = table["problem"].isin(exact)
    for (problem, algorithm), runs in table[strict & ~table["repeats"]].groupby(
        ["problem", "algorithm"], sort=False
    ):
        yield f"{algorithm} on {problem}, seeds {listed(runs['seed'].tolist())}"
    for (problem, algorithm), repeats in table[~strict].groupby(
        ["problem", "algorithm"], sort=False
    )["repeats"]:
        if repeats.mean() < LEAST_REPEATED:
            yield f"{algorithm} on {problem}: only {repeats.sum()} of {len(repeats)} runs repeat"
    loose = [record for key, record in before.items() if key in after and key[0] not in exact]
    yield from rescored(problems, loose)
    if loose and before.keys() == after.keys():
        repeated = [record for record in new if record.problem not in exact]
        yield from _shifted(replace(old, records=loose), replace(new, records=repeated))


def moved_grid(old: list[Cell], new: list[Cell]) -> Iterator[str]:
    for change, cells in (
        ("no longer made", set(old) - set(new)),
        ("not committed", set(new) - set(old)),
    ):
        if cells:
            yield f"runs {change}: {listed([f'{a} on {p} with seed {s}' for p, a, s in sorted(cells)], most=5)}"
    if set(old) == set(new) and old != new:
        yield "the order of the runs"


def alike(one: sifsga.Reference, other: sifsga.Reference | None) -> bool:
    """Whether two reference solutions are the same, but for last bits."""
    if other is None or len(one.values) != len(other.values):
        return False
    return np.allclose(
        one.values + one.upper, other.values + other.upper, rtol=TOLERANCE, atol=TOLERANCE
    )


def holds(path: Path, content: bytes | str) -> bool:
    """Whether a text file has this content, whichever line ends Git gave it."""
    expected = content.encode() if isinstance(content, str) else content
    return path.is_file() and path.read_bytes().replace(b"\r\n", b"\n") == expected


def moved_files(expected: Mapping[Path, bytes | str | None], root: Path) -> Iterator[str]:
    """None stands for a picture, which only has to exist: its pixels depend on the installed fonts."""
    for path, content in expected.items():
        if not path.exists():
            yield f"{path.relative_to(root).as_posix()} is missing"
        elif content is not None and not holds(path, content):
            yield f"{path.relative_to(root).as_posix()} differs from what the runs give"


def _repeats(old: Record, new: Record, exact: bool) -> bool:
    if (old.evaluations, old.values.shape, old.settings) != (
        new.evaluations,
        new.values.shape,
        new.settings,
    ):
        return False
    if exact:
        return all(
            np.array_equal(getattr(old, part), getattr(new, part))
            for part in ("values", "variables", "trace")
        )
    return np.allclose(old.values, new.values, rtol=TOLERANCE, atol=TOLERANCE)


def rescored(problems: Mapping[str, sifsga.Problem], records: Iterable[Record]) -> Iterator[str]:
    wrong: dict[str, list[str]] = {}
    for record in records:
        problem = problems[record.problem]
        fits = (record.variables.shape[1], record.values.shape[1]) == (
            problem.size,
            len(problem.objectives),
        )
        if not fits or not np.allclose(
            problem.evaluate(record.variables), record.values, rtol=1e-9, atol=1e-9
        ):
            wrong.setdefault(record.problem, []).append(
                f"{record.algorithm} with seed {record.seed}"
            )
    yield from (
        f"{problem} now scores the solutions of {listed(runs, most=3)} otherwise"
        for problem, runs in wrong.items()
    )


def _shifted(old: sifsga.Runs, new: sifsga.Runs) -> Iterator[str]:
    """Both have the same cells, though not every algorithm need have run on every problem."""
    before, after = (
        dict([*runs.to_frame().groupby(["algorithm", "problem"], sort=False)])
        for runs in (old, new)
    )
    for indicator in ("gd", "sp") if old.references and new.references else ("sp",):
        tests = [
            mannwhitneyu(before[key][indicator], after[key][indicator]).pvalue for key in before
        ]
        for (algorithm, problem), p in zip(before, sifsga.stats.holm(tests), strict=True):
            if p < ALPHA:
                yield f"the {indicator.upper()} of {algorithm} on {problem}"
