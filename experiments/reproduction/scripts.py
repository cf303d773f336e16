"""The scripts in `experiments/`: each one's study, and its saved runs."""

from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import ModuleType

import sifsga
from reproduction.grids import Grid

PAPER = ["maf", "flow-shop"]
QUICK_SEEDS = 3


@dataclass
class Script:
    """With `quick`, its study has the small settings of a smoke run."""

    path: Path
    quick: bool = False

    @property
    def name(self) -> str:
        return self.path.stem.replace("_", "-")

    @property
    def module(self) -> ModuleType:
        return import_module(self.path.stem)

    @cached_property
    def grid(self) -> Grid:
        module = self.module
        if not hasattr(module, "study"):
            raise sifsga.InputError(
                f"{self.path} has no function study(). See docs/experiments.md."
            )
        if self.quick:
            small = replace(module.SETTINGS, generations=10, reference_runs=2)
            made = module.study(small, QUICK_SEEDS)
        else:
            made = module.study()
        return Grid(made if isinstance(made, list) else [made])

    def results_file(self, folder: Path) -> Path:
        return folder / "data" / "results" / f"{self.name}.jsonl.gz"

    def saved(self, folder: Path) -> sifsga.Runs | None:
        file = self.results_file(folder)
        return sifsga.Runs.load(file) if file.exists() else None


def scripts(*, quick: bool = False) -> dict[str, Script]:
    """By name: the paper's studies, and then the others."""
    paths = sorted(Path(__file__).parents[1].glob("[!_.]*.py"))
    found = {script.name: script for script in (Script(path, quick) for path in paths)}
    return {name: found[name] for name in (*PAPER, *found) if name in found}
