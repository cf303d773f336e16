"""Many-objective shop scheduling: a DEAP research toolbox and a fast solver."""

from importlib import import_module
from typing import TYPE_CHECKING

from sifsga.support import old_pickles
from sifsga.support.version import VERSION

__version__ = VERSION
old_pickles.install()

# Each name loads on first use, so that `sifsga --help` does not wait for NumPy, Numba and pandas.
_HOMES = {
    "FlowShop": "problems.flowshop",
    "InputError": "support.errors",
    "InputWarning": "support.errors",
    "JobShop": "problems.jobshop.shop",
    "MaF": "problems.maf",
    "Operation": "problems.jobshop.routes",
    "Problem": "problems.problem",
    "Progress": "solving.monitor",
    "Reference": "ifs",
    "Result": "results.result",
    "Run": "evolution.run",
    "Runs": "study.runs",
    "Schedule": "problems.schedule",
    "Settings": "evolution.settings",
    "Solution": "results.result",
    "Study": "study.study",
    "StudyError": "study.study",
    "Timetable": "problems.timetable",
    "dabc": "evolution.dabc",
    "find_reference": "evolution.reference",
    "from_pymoo": "evolution.pymoo_adapter",
    "g_ga": "evolution.g_ga",
    "load": "results.stored",
    "make_toolbox": "evolution.toolbox",
    "moead": "evolution.moead",
    "nsga2": "evolution.nsga2",
    "nsga3": "evolution.nsga3",
    "plan": "solving.planning.plan",
    "plot_boxes": "study.box_plot",
    "plot_convergence": "study.convergence_plot",
    "plot_front": "writing.pictures.front",
    "plot_gantt": "writing.pictures.gantt",
    "plot_ranks": "study.rank_plot",
    "random_job_shop": "problems.generators",
    "random_search": "evolution.random_search",
    "random_shop": "problems.generators",
    "read": "reading.read",
    "rw_ga": "evolution.rw_ga",
    "save": "writing.saving",
    "sifs_ga": "evolution.sifs_ga",
    "solve": "solving.solve",
    "spea2": "evolution.spea2",
    "taillard": "problems.generators",
    "timetable": "problems.timetable",
    "write": "writing.write",
}
_MODULES = {"ifs": "ifs", "indicators": "indicators", "stats": "study.stats"}

__all__ = [*_HOMES, *_MODULES]

if TYPE_CHECKING:
    from sifsga import ifs as ifs
    from sifsga import indicators as indicators
    from sifsga.evolution.dabc import dabc as dabc
    from sifsga.evolution.g_ga import g_ga as g_ga
    from sifsga.evolution.moead import moead as moead
    from sifsga.evolution.nsga2 import nsga2 as nsga2
    from sifsga.evolution.nsga3 import nsga3 as nsga3
    from sifsga.evolution.pymoo_adapter import from_pymoo as from_pymoo
    from sifsga.evolution.random_search import random_search as random_search
    from sifsga.evolution.reference import find_reference as find_reference
    from sifsga.evolution.run import Run as Run
    from sifsga.evolution.rw_ga import rw_ga as rw_ga
    from sifsga.evolution.settings import Settings as Settings
    from sifsga.evolution.sifs_ga import sifs_ga as sifs_ga
    from sifsga.evolution.spea2 import spea2 as spea2
    from sifsga.evolution.toolbox import make_toolbox as make_toolbox
    from sifsga.ifs import Reference as Reference
    from sifsga.problems.flowshop import FlowShop as FlowShop
    from sifsga.problems.generators import random_job_shop as random_job_shop
    from sifsga.problems.generators import random_shop as random_shop
    from sifsga.problems.generators import taillard as taillard
    from sifsga.problems.jobshop.routes import Operation as Operation
    from sifsga.problems.jobshop.shop import JobShop as JobShop
    from sifsga.problems.maf import MaF as MaF
    from sifsga.problems.problem import Problem as Problem
    from sifsga.problems.schedule import Schedule as Schedule
    from sifsga.problems.timetable import Timetable as Timetable
    from sifsga.problems.timetable import timetable as timetable
    from sifsga.reading.read import read as read
    from sifsga.results.result import Result as Result
    from sifsga.results.result import Solution as Solution
    from sifsga.results.stored import load as load
    from sifsga.solving.monitor import Progress as Progress
    from sifsga.solving.planning.plan import plan as plan
    from sifsga.solving.solve import solve as solve
    from sifsga.study import stats as stats
    from sifsga.study.box_plot import plot_boxes as plot_boxes
    from sifsga.study.convergence_plot import plot_convergence as plot_convergence
    from sifsga.study.rank_plot import plot_ranks as plot_ranks
    from sifsga.study.runs import Runs as Runs
    from sifsga.study.study import Study as Study
    from sifsga.study.study import StudyError as StudyError
    from sifsga.support.errors import InputError as InputError
    from sifsga.support.errors import InputWarning as InputWarning
    from sifsga.writing.pictures.front import plot_front as plot_front
    from sifsga.writing.pictures.gantt import plot_gantt as plot_gantt
    from sifsga.writing.saving import save as save
    from sifsga.writing.write import write as write
else:

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return getattr(import_module(f"sifsga.{_HOMES[name]}"), name)
        if name in _MODULES:
            return import_module(f"sifsga.{_MODULES[name]}")
        raise AttributeError(f"module 'sifsga' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
