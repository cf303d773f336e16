"""Whether recomputed results are the committed ones."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.stats import mannwhitneyu

import sifsga
from reproduction.grids import Grid, RunId, by_id
from sifsga.problems.shop import Shop
from sifsga.study.runs import Record
from sifsga.support.errors import listed

TOLERANCE = 1e-6
LEAST_REPEATED = 0.5
ALPHA = 0.01


def moved_runs(grid: Grid, old: sifsga.Runs, new: sifsga.Runs) -> Iterator[str]:
    """How the new runs of a grid differ from the old. Flow-shop runs must be identical.

    Other problems pass through cos and pow, whose last bits differ between CPUs. Now and then that
    breaks a tie the other way and one run takes another path, whereas a changed algorithm moves
    every run. So each old solution must score the same again, half of each algorithm's runs on
    each problem must repeat to six digits, and no GD or SP may differ by a rank test.
    """
    before = by_id(old)
    after = by_id(new)
    yield from _moved_grid(list(before), list(after))
    exact = [name for name, each in grid.problems.items() if isinstance(each, Shop)]
    for problem in exact:
        if old.references.get(problem) != new.references.get(problem):
            yield f"the reference of {problem}"
    repeats: dict[tuple[str, str], dict[int, bool]] = {}
    for key in (key for key in before if key in after):
        problem, algorithm, seed = key
        is_same = _repeats(before[key], after[key], problem in exact)
        repeats.setdefault((problem, algorithm), {})[seed] = is_same
    for (problem, algorithm), by_seed in repeats.items():
        moved = [seed for seed, is_same in by_seed.items() if not is_same]
        count = len(by_seed) - len(moved)
        if problem in exact and moved:
            yield f"{algorithm} on {problem}, seeds {listed(moved)}"
        elif count < LEAST_REPEATED * len(by_seed):
            yield f"{algorithm} on {problem}: only {count} of {len(by_seed)} runs repeat"
    inexact = [key for key in before if key in after and key[0] not in exact]
    yield from rescored(grid, [before[key] for key in inexact])
    is_identical = all(np.array_equal(before[key].values, after[key].values) for key in inexact)
    if before.keys() == after.keys() and not (is_identical and old.references == new.references):
        old = replace(old, records=[before[key] for key in inexact])
        new = replace(new, records=[after[key] for key in inexact])
        yield from _shifted(old, new) if inexact else ()


def _moved_grid(old: list[RunId], new: list[RunId]) -> Iterator[str]:
    changes = {"no longer made": set(old) - set(new), "not committed": set(new) - set(old)}
    for change, runs in changes.items():
        names = [f"{name} on {problem} with seed {seed}" for problem, name, seed in sorted(runs)]
        if names:
            yield f"runs {change}: {listed(names, most=5)}"
    if set(old) == set(new) and old != new:
        yield "the order of the runs"


def has_content(path: Path, content: bytes | str) -> bool:
    """Whether a text file has this content, whichever line ends Git gave it."""
    expected = content.encode() if isinstance(content, str) else content
    return path.is_file() and path.read_bytes().replace(b"\r\n", b"\n") == expected


def moved_files(expected: Mapping[Path, bytes | str | None], root: Path) -> Iterator[str]:
    """The files that differ. None stands for a picture, which only has to exist."""
    for path, content in expected.items():
        if not path.exists():
            yield f"{path.relative_to(root).as_posix()} is missing"
        elif content is not None and not has_content(path, content):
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


def rescored(grid: Grid, records: Iterable[Record]) -> Iterator[str]:
    """The problems that give saved solutions other values now."""
    problems = grid.problems
    wrong: dict[str, list[str]] = {}
    for record in records:
        problem = problems[record.problem]
        sizes = record.variables.shape[1], record.values.shape[1]
        fits = sizes == (problem.size, len(problem.objectives))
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
    """The indicators that differ by a rank test. Both must hold the same runs."""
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
