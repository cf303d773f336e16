"""Let pickles of earlier releases find the classes that have moved since.

A pickle names each class by its module. This import hook stands in for the modules that are gone.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED: dict[str, dict[str, str]] = {
    "result": {"Result": "results.result.Result", "Solution": "results.result.Solution"},
    "problems.running": {},
    "problems.running.past": {
        "Machine": "problems.remaining.shop_state.MachineState",
        "Past": "problems.remaining.shop_state.ShopState",
    },
    "problems.timing.state": {"Log": "problems.timing.workspace.OperationTimes"},
    "study.grid": {"Study": "study.study.Study", "StudyError": "study.study.StudyError"},
}
"""For each former module, where its classes are now."""

DERIVED = {
    "problems.running.fixed": ["Fixed"],
    "problems.running.rest": ["Rest"],
    "problems.scoring": ["Scorer"],
    "problems.ticks": ["Head", "Pending", "Tally", "Ticks"],
    "problems.timing.hours": ["Hours"],
}
"""Former classes whose instances were caches. Their owners compute them again."""


class Discarded:
    """What an instance of a `DERIVED` class is loaded as."""

    def __new__(cls, *fields: object) -> "Discarded":
        return super().__new__(cls)


class _FormerModules:
    """A finder and a loader, as `importlib.abc` describes them."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        if package != "sifsga" or module not in MOVED | DERIVED:
            return None
        return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        former = module.__name__.removeprefix("sifsga.")
        vars(module).update(dict.fromkeys(DERIVED.get(former, ()), Discarded))
        for name, path in MOVED.get(former, {}).items():
            home, _, new_name = path.rpartition(".")
            setattr(module, name, getattr(import_module(f"sifsga.{home}"), new_name))


def install() -> None:
    """Add the hook after Python's own, so that it is asked only for modules that do not exist."""
    sys.meta_path.append(_FormerModules())
