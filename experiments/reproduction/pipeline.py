"""Run the studies, and write or check what is committed."""

import logging
import shutil
import tempfile
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from importlib import import_module
from multiprocessing.pool import ThreadPool
from pathlib import Path
from types import ModuleType

import sifsga
from reproduction.checking import alike, holds, moved_files, moved_grid, moved_runs, rescored
from reproduction.grids import Grid, by_cell
from reproduction.page import Page
from reproduction.report import report
from sifsga.support.atomic import check_writable, write_files
from sifsga.support.errors import listed
from sifsga.writing.sheets.shop import shop_rows
from sifsga.writing.write import as_csv

PAPER = ["maf", "flow-shop"]
QUICK_SEEDS = 3

log = logging.getLogger("sifsga")


@dataclass(frozen=True)
class Options:
    root: Path
    out: Path
    studies: list[str] = field(default_factory=list)
    """If empty, the paper's."""
    algorithms: list[str] = field(default_factory=list)
    """If empty, all."""
    quick: bool = False
    fresh: bool = False
    workers: int | None = None
    scheduler: str | None = None


def study_names() -> list[str]:
    """The paper's studies, and then every other script in `experiments/`."""
    scripts = sorted(Path(__file__).parents[1].glob("[a-z]*.py"))
    return list(dict.fromkeys([*PAPER, *(script.stem.replace("_", "-") for script in scripts)]))


def regenerate(options: Options) -> Path:
    """Return the report. It takes the studies that were not run now from their saved results.

    What would pass `check` is not written again, so that last bits and fonts leave a checkout clean.
    """
    out, names = options.out, options.studies or PAPER
    check_writable(out)
    if not options.algorithms:
        names = [
            *(base for name in names for base in getattr(_script(name), "BUILDS_ON", [])),
            *names,
        ]
    grids = _grids(names, options)
    here = _saved(out)
    results = {} if options.quick and not options.algorithms else _known(here, options)
    for name in grids if options.algorithms else ():
        _check_rest_is_saved(name, grids[name], results.get(name), options)
    if options.fresh:
        shutil.rmtree(out / ".store", ignore_errors=True)
    changed, files = [], dict[Path, bytes | str]()
    for name, grid in grids.items():
        runs = _run(name, _asked(grid, options), out / ".store", options)
        if options.algorithms:
            runs = _completed(name, grid, runs, results[name])
        if name in here and not any(moved_runs(grid.problems, here[name], runs)):
            log.info("The runs repeat the saved ones, which stay as they are.")
            runs = here[name]
        else:
            changed.append(name)
        results[name] = runs
        files |= _instances(name, grid, out)
    page = _report(results, options)
    files |= {out / "figures" / name: text for name, text in page.texts().items()}
    files = {path: content for path, content in files.items() if not holds(path, content)}
    files |= page.pictures_for(out / "figures", spare=options.root / "figures")
    for name in changed:
        results[name].save(_results_file(out, name))
    write_files(files)
    return out / "figures" / "REPORT.md"


def check(options: Options) -> list[str]:
    """What differs from the committed runs, instances and tables.

    Named studies are recomputed whole. With none named, the paper's are, and a sample of every other.
    """
    committed, grids = _saved(options.out), _grids(options.studies or PAPER, options)
    named = options.studies or options.algorithms
    sampled = {name: _grid(name, options) for name in committed if name not in grids and not named}
    # The store is a new one: nothing old is read, but studies share their reference solutions.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, ThreadPool(1) as beside:
        store = Path(folder)
        # This process would be idle while the workers run, so it takes the tables and the samples.
        tables = beside.apply_async(_moved_tables, (committed, options))
        samples = beside.map_async(
            lambda name: _moved_sample(name, sampled[name], committed[name], store), sampled
        )
        if (
            options.workers == 1
        ):  # it makes the runs too, and seeded runs in two threads slow each other
            samples.wait()
        whole = [
            _moved_study(name, grid, committed.get(name), store, options)
            for name, grid in grids.items()
        ]
        return [line for lines in (*whole, *samples.get(), tables.get()) for line in lines]


def _moved_study(
    name: str, grid: Grid, committed: sifsga.Runs | None, store: Path, options: Options
) -> list[str]:
    if committed is None:
        return [f"{_results_file(Path(), name)} is missing"]
    asked = _asked(grid, options)
    old = asked.within(committed) if options.algorithms else committed
    moved = [
        f"{name}: {line}"
        for line in moved_runs(asked.problems, old, _run(name, asked, store, options))
    ]
    return [*moved, *moved_files(_instances(name, grid, options.out), options.out)]


def _moved_sample(name: str, grid: Grid, committed: sifsga.Runs, store: Path) -> list[str]:
    """Beyond the sample, the grid must be the same, and every committed solution must score the same."""
    moved = list(moved_grid(list(by_cell(committed)), grid.cells))
    if not moved:
        sample = grid.only(getattr(_script(name), "SAMPLE", grid.algorithms)).sample()
        log.info("Study %s, a sample", name)
        runs = sample.run(workers=1, store=store, progress=False)
        moved = [
            *moved_runs(sample.problems, sample.within(committed), runs),
            *rescored(grid.problems, committed),
        ]
    return [f"{name}: {line}" for line in moved]


def _moved_tables(committed: dict[str, sifsga.Runs], options: Options) -> list[str]:
    """They must follow from the committed runs, to the byte."""
    page, folder = _report(_known(committed, options), options), options.out / "figures"
    expected = page.texts() | dict.fromkeys(page.picture_names())
    return list(moved_files({folder / name: text for name, text in expected.items()}, options.out))


def _script(name: str) -> ModuleType:
    return import_module(name.replace("-", "_"))


def _grid(name: str, options: Options) -> Grid:
    script = _script(name)
    if not hasattr(script, "study"):
        raise sifsga.InputError(
            f"{script.__file__} has no function study(). See docs/experiments.md."
        )
    if options.quick:
        made = script.study(replace(script.SETTINGS, generations=10, reference_runs=2), QUICK_SEEDS)
    else:
        made = script.study()
    return Grid(made if isinstance(made, list) else [made])


def _grids(names: list[str], options: Options) -> dict[str, Grid]:
    """Those of the studies that have an algorithm that was asked for."""
    grids = {name: _grid(name, options) for name in dict.fromkeys(names)}
    for wanted in options.algorithms:
        if not any(grid.only([wanted]).studies for grid in grids.values()):
            known = dict.fromkeys(repr(name) for grid in grids.values() for name in grid.algorithms)
            raise sifsga.InputError(
                f"No algorithm {wanted!r} in {' or '.join(grids)}. Choose from {listed(known, 30)}."
            )
    return {name: grid for name, grid in grids.items() if _asked(grid, options).studies}


def _asked(grid: Grid, options: Options) -> Grid:
    return grid.only(options.algorithms) if options.algorithms else grid


def _run(name: str, grid: Grid, store: Path, options: Options) -> sifsga.Runs:
    log.info("Study %s", name)
    return grid.run(workers=options.workers, store=store, scheduler=options.scheduler)


def _check_rest_is_saved(
    name: str, grid: Grid, saved: sifsga.Runs | None, options: Options
) -> None:
    lacking = set(grid.cells) - set(_asked(grid, options).cells) - by_cell(saved or ()).keys()
    if lacking or saved is None:
        raise sifsga.InputError(
            f"Other runs of {name} are not saved either. Run it without --algorithm."
        )


def _completed(name: str, grid: Grid, new: sifsga.Runs, saved: sifsga.Runs) -> sifsga.Runs:
    """The new runs, and the saved ones of the other algorithms."""
    if not all(
        alike(reference, saved.references.get(problem))
        for problem, reference in new.references.items()
    ):
        raise sifsga.InputError(
            f"The problems or settings of {name} have changed. Run it without --algorithm."
        )
    records = by_cell(saved) | by_cell(new)
    return replace(saved, records=[records[cell] for cell in grid.cells])


def _report(results: dict[str, sifsga.Runs], options: Options) -> Page:
    studies = {name: (_script(name), results[name]) for name in study_names() if name in results}
    return report(studies, options.root / "data" / "published", quick=options.quick)


def _results_file(folder: Path, name: str) -> Path:
    return folder / "data" / "results" / f"{name}.jsonl.gz"


def _saved(folder: Path, skip: Collection[str] = ()) -> dict[str, sifsga.Runs]:
    files = {name: _results_file(folder, name) for name in study_names() if name not in skip}
    return {name: sifsga.Runs.load(file) for name, file in files.items() if file.exists()}


def _known(here: dict[str, sifsga.Runs], options: Options) -> dict[str, sifsga.Runs]:
    """The results in the output folder, and the checkout's for the other studies."""
    return here | ({} if options.quick else _saved(options.root, skip=here))


def _instances(name: str, grid: Grid, out: Path) -> dict[Path, bytes]:
    shops = grid.problems.items() if name == "flow-shop" else ()
    folder = out / "data" / "instances"
    return {
        folder / f"{n}.csv": as_csv(shop_rows(shop))
        for n, shop in shops
        if isinstance(shop, sifsga.FlowShop)
    }
