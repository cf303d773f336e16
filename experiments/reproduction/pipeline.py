"""Run the studies, and write or check what is committed."""

import logging
import shutil
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from types import ModuleType

import sifsga
from reproduction.checking import moved_files, moved_runs
from reproduction.report import outputs
from sifsga.support.atomic import check_writable, write_files
from sifsga.writing.write import as_csv, shop_rows

PAPER = ["maf", "flow-shop"]
QUICK_SEEDS = 3

log = logging.getLogger("sifsga")


@dataclass(frozen=True)
class Options:
    root: Path
    out: Path
    studies: list[str]
    quick: bool = False
    fresh: bool = False
    workers: int | None = None
    scheduler: str | None = None


def study_names() -> list[str]:
    """The paper's studies, and then every other script in `experiments/`."""
    scripts = sorted(Path(__file__).parents[1].glob("[a-z]*.py"))
    return list(dict.fromkeys([*PAPER, *(script.stem.replace("_", "-") for script in scripts)]))


def regenerate(options: Options) -> Path:
    """Return the report. It takes the studies that were not run now from their saved results."""
    out, files = options.out, dict[Path, bytes | str]()
    check_writable(out)
    if options.fresh:
        shutil.rmtree(out / ".store", ignore_errors=True)
    results = {} if options.quick else _saved(options.root) | _saved(out)
    for name in options.studies:
        study = _study(name, options)
        results[name] = study.run(workers=options.workers, store=out / ".store", scheduler=options.scheduler)
        files |= _instances(name, study, out)
    made = _outputs(results, options)
    files |= {out / "figures" / name: content() if callable(content) else content for name, content in made.items()}
    for name in options.studies:
        results[name].save(_results_file(out, name))
    write_files(files)
    return out / "figures" / "REPORT.md"


def check(options: Options) -> list[str]:
    """What differs from the committed runs, instances and tables. The store is not read."""
    out, moved = options.out, []
    committed = _saved(out)
    for name in options.studies:
        if name not in committed:
            moved.append(f"{_results_file(Path(), name)} is missing")
            continue
        study = _study(name, options)
        runs = study.run(workers=options.workers, store=None, scheduler=options.scheduler)
        moved += [f"{name}: {line}" for line in moved_runs(study, committed[name], runs)]
        moved += moved_files(_instances(name, study, out), out)
    # The runs were compared above. The tables must follow from the committed ones, to the byte.
    made = _outputs(_saved(options.root) | committed, options)
    moved += moved_files({out / "figures" / name: None if callable(c) else c for name, c in made.items()}, out)
    return moved


def _script(name: str) -> ModuleType:
    return import_module(name.replace("-", "_"))


def _study(name: str, options: Options) -> sifsga.Study:
    log.info("Study %s", name)
    script = _script(name)
    if not hasattr(script, "study"):
        raise sifsga.InputError(f"{script.__file__} has no function study(). See docs/experiments.md.")
    if options.quick:
        return script.study(replace(script.SETTINGS, generations=10, reference_runs=2), QUICK_SEEDS)
    return script.study()


def _outputs(results: dict[str, sifsga.Runs], options: Options) -> dict:
    described = {name: (_script(name).__doc__ or "", results[name]) for name in study_names() if name in results}
    return outputs(described, options.root / "data" / "published", quick=options.quick)


def _results_file(folder: Path, name: str) -> Path:
    return folder / "data" / "results" / f"{name}.jsonl.gz"


def _saved(folder: Path) -> dict[str, sifsga.Runs]:
    files = {name: _results_file(folder, name) for name in study_names()}
    return {name: sifsga.Runs.load(file) for name, file in files.items() if file.exists()}


def _instances(name: str, study: sifsga.Study, out: Path) -> dict[Path, bytes]:
    shops = study.problems.items() if name == "flow-shop" else ()
    folder = out / "data" / "instances"
    return {folder / f"{n}.csv": as_csv(shop_rows(shop)) for n, shop in shops if isinstance(shop, sifsga.FlowShop)}
