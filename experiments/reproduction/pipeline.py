"""Run the studies, and write or check what is committed."""

import logging
import shutil
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from multiprocessing.pool import ThreadPool
from pathlib import Path

import sifsga
from reproduction.checking import has_content, moved_files, moved_runs, rescored
from reproduction.grids import Grid, by_id
from reproduction.page import Page
from reproduction.report import report
from reproduction.scripts import PAPER, Script, scripts
from sifsga.support.atomic import check_writable, write_files
from sifsga.support.errors import listed
from sifsga.writing.sheets.shop import shop_rows
from sifsga.writing.write import as_csv

log = logging.getLogger("sifsga")


@dataclass(frozen=True)
class Options:
    """The flags of `run_all.py`. `root` is the checkout."""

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

    @cached_property
    def scripts(self) -> dict[str, Script]:
        return scripts(quick=self.quick)


def regenerate(options: Options) -> Path:
    """Run the studies, write the report, and return its path.

    The report takes the other studies from their saved runs, unless those are stale. What would
    pass `check` is not written again, so that last bits and fonts leave a checkout clean.
    """
    out = options.out
    check_writable(out)
    asked = _asked_scripts(options, with_bases=not options.algorithms)
    if options.fresh:
        shutil.rmtree(out / ".store", ignore_errors=True)
    with ThreadPool(1) as thread:  # the saved runs load while the workers run
        loading = thread.apply_async(_saved, (out, options))
        whole = [] if options.algorithms else asked
        made = {each.name: _run(each, each.grid, out / ".store", options) for each in whole}
        saved_here = loading.get()
    results = {} if options.quick and not options.algorithms else _with_root(saved_here, options)
    files: dict[Path, bytes | str] = {}
    for script in asked:
        runs = made.get(script.name) or _run_and_complete(script, results.get(script.name), options)
        old = saved_here.get(script.name)
        if old and not script.grid.stale(old) and not any(moved_runs(script.grid, old, runs)):
            log.info("The runs of %s repeat the saved ones, which stay as they are.", script.name)
            runs = old
        else:
            runs.save(script.results_file(out))
        results[script.name] = runs
        files |= _instances(script, out)
    stale = _stale(results, options)
    for name, cause in stale.items():
        log.warning("The report leaves out %s: %s", name, cause)
    page = _report(results, stale, options)
    figures = out / "figures"
    files |= {figures / name: text for name, text in page.texts().items()}
    files = {path: content for path, content in files.items() if not has_content(path, content)}
    files |= page.pictures_for(figures, spare=options.root / "figures")
    outdated = page.outdated_files(figures)
    write_files(files)
    for path in outdated:
        path.unlink(missing_ok=True)
    return figures / "REPORT.md"


def check(options: Options) -> list[str]:
    """What differs from the committed runs, instances and tables.

    Named studies are recomputed whole. With none named, the paper's are, and a sample of every
    other.
    """
    committed = _saved(options.out, options)
    results = _with_root(committed, options)
    stale = _stale(results, options)
    whole = _asked_scripts(options, with_bases=False)
    others = [options.scripts[name] for name in committed if name not in stale]
    is_named = options.studies or options.algorithms
    sampled = [] if is_named else [script for script in others if script not in whole]
    # The store is a new one: nothing old is read, but studies share their reference solutions.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, ThreadPool(1) as thread:
        store = Path(folder)
        # This process would be idle while the workers run, so it takes the tables and the samples.
        tables = thread.apply_async(_moved_tables, (results, stale, options))
        samples = thread.map_async(
            lambda script: _moved_sample(script, committed[script.name], store), sampled
        )
        if options.workers == 1:  # it makes the runs too, and two threads would slow each other
            samples.wait()
        moved = [f"{name} is stale: {cause}" for name, cause in stale.items()]
        for script in whole:
            moved += _moved_study(script, committed.get(script.name), store, options)
        return moved + [line for lines in (*samples.get(), tables.get()) for line in lines]


def _asked_scripts(options: Options, *, with_bases: bool) -> list[Script]:
    """The named studies that have a named algorithm, perhaps after those that they build on."""
    names = []
    for name in options.studies or PAPER:
        bases = getattr(options.scripts[name].module, "BUILDS_ON", []) if with_bases else []
        names += [*bases, name]
    asked = [options.scripts[name] for name in dict.fromkeys(names)]
    for wanted in options.algorithms:
        if not any(script.grid.only([wanted]).studies for script in asked):
            known = dict.fromkeys(repr(name) for each in asked for name in each.grid.algorithms)
            raise sifsga.InputError(
                f"No algorithm {wanted!r} in {' or '.join(names)}. Choose from {listed(known, 30)}."
            )
    return [script for script in asked if _asked_part(script.grid, options).studies]


def _asked_part(grid: Grid, options: Options) -> Grid:
    return grid.only(options.algorithms) if options.algorithms else grid


def _run(script: Script, grid: Grid, store: Path, options: Options) -> sifsga.Runs:
    log.info("Study %s", script.name)
    return grid.run(workers=options.workers, store=store, scheduler=options.scheduler)


def _run_and_complete(script: Script, saved: sifsga.Runs | None, options: Options) -> sifsga.Runs:
    """With `--algorithm`, the others' saved runs stay, unless they are stale."""
    grid = script.grid
    store = options.out / ".store"
    if saved is None:
        return _run(script, grid, store, options)
    stale = grid.stale(saved)
    if stale:
        log.info("The saved runs of %s are stale, and are made again.", listed(stale))
    new = _run(script, grid.only([*options.algorithms, *stale]), store, options)
    records = [*(by_id(saved) | by_id(new)).values()]
    merged = replace(saved, records=records, objectives=saved.objectives | new.objectives)
    return grid.within(replace(merged, references=saved.references | new.references))


def _stale(results: Mapping[str, sifsga.Runs], options: Options) -> dict[str, str]:
    """The studies whose saved runs are not what their scripts make now, each with the cause."""
    causes = {}
    for name, runs in results.items():
        grid = options.scripts[name].grid
        if algorithms := grid.stale(runs):
            cause = f"it has no saved runs of {listed(algorithms, 3)} as they are defined now"
        elif grid.run_ids != list(by_id(runs)):
            cause = "its problems, algorithms or seeds have changed"
        else:
            continue
        causes[name] = f"{cause}. Run `python run_all.py --study {name}`."
    return causes


def _moved_study(
    script: Script, committed: sifsga.Runs | None, store: Path, options: Options
) -> list[str]:
    if committed is None:
        return [f"{script.results_file(Path())} is missing"]
    grid = _asked_part(script.grid, options)
    old = grid.within(committed) if options.algorithms else committed
    new = _run(script, grid, store, options)
    moved = [f"{script.name}: {line}" for line in moved_runs(grid, old, new)]
    return [*moved, *moved_files(_instances(script, options.out), options.out)]


def _moved_sample(script: Script, committed: sifsga.Runs, store: Path) -> list[str]:
    """Beyond the sample, every committed solution must score the same."""
    grid = script.grid
    sample = grid.only(getattr(script.module, "SAMPLE", grid.algorithms)).sample()
    log.info("Study %s, a sample", script.name)
    runs = sample.run(workers=1, store=store, progress=False)
    moved = [*moved_runs(sample, sample.within(committed), runs), *rescored(grid, committed)]
    return [f"{script.name}: {line}" for line in moved]


def _moved_tables(
    results: Mapping[str, sifsga.Runs], stale: Mapping[str, str], options: Options
) -> list[str]:
    """They must follow from the committed runs, to the byte."""
    if stale:  # every table of the report would differ, for the one cause
        return []
    page = _report(results, stale, options)
    expected = page.texts() | dict.fromkeys(page.picture_names())
    folder = options.out / "figures"
    return list(moved_files({folder / name: text for name, text in expected.items()}, options.out))


def _report(results: Mapping[str, sifsga.Runs], stale: Mapping[str, str], options: Options) -> Page:
    current = [name for name in options.scripts if name in results and name not in stale]
    studies = {name: (options.scripts[name], results[name]) for name in current}
    return report(studies, stale, options.root / "data" / "published", quick=options.quick)


def _saved(folder: Path, options: Options) -> dict[str, sifsga.Runs]:
    found = {name: script.saved(folder) for name, script in options.scripts.items()}
    return {name: runs for name, runs in found.items() if runs is not None}


def _with_root(results: dict[str, sifsga.Runs], options: Options) -> dict[str, sifsga.Runs]:
    """The results in the output folder, and the checkout's for the other studies."""
    if options.quick or options.out == options.root:
        return dict(results)
    return _saved(options.root, options) | results


def _instances(script: Script, out: Path) -> dict[Path, bytes]:
    shops = script.grid.problems if script.name == "flow-shop" else {}
    return {
        out / "data" / "instances" / f"{name}.csv": as_csv(shop_rows(shop))
        for name, shop in shops.items()
        if isinstance(shop, sifsga.FlowShop)
    }
