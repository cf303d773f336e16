"""A digest of what makes a run, which ties saved runs to the scripts as they are now.

The store's digest changes with Python, with every library and with any edit to sifsga. Saved runs
are committed, so theirs must survive all that. It takes a script's code by its source, a library's
functions by their names, and sifsga's algorithms by what they do in a short trial.
"""

import ast
import inspect
import textwrap
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import sifsga
from sifsga.evolution.budgeted import ALGORITHMS
from sifsga.study.fingerprint import Fingerprinter

TRIAL = sifsga.Settings(generations=12, archive_size=6, reference_runs=1)
TRIAL_OPTIONS: dict[Callable[..., Any], dict[str, Any]] = {
    sifsga.sifs_ga: {"breed_archive": True, "best_survive": True, "elitism": True},
    sifsga.rw_ga: {"elites": 3},
}


def recipes(study: sifsga.Study) -> dict[tuple[str, str], str]:
    """The digest for each problem and algorithm."""
    digest = _PortableFingerprinter()
    settings = {name: value for name, value in vars(study.settings).items() if value is not None}
    # SIFS_GA's trial stands for the stock toolbox and the reference runs, which all depend on.
    shared = digest((settings, study.toolbox, study.reference, sifsga.sifs_ga))
    problems = {name: digest(problem) for name, problem in study.problems.items()}
    algorithms = {name: digest(algorithm) for name, algorithm in study.algorithms.items()}
    return {
        (problem, algorithm): digest((shared, problems[problem], algorithms[algorithm]))[:16]
        for problem in problems
        for algorithm in algorithms
    }


class _PortableFingerprinter(Fingerprinter):
    def _parts(self, item: Any) -> Iterator[object]:
        if isinstance(item, CodeType):
            yield _source(item)
        elif isinstance(item, ModuleType):
            yield item.__name__
        elif isinstance(item, FunctionType | type) and not self._is_users(item.__module__):
            yield _trial(item) if item in ALGORITHMS.values() else item.__qualname__
        elif type(item) in (sifsga.FlowShop, sifsga.JobShop):
            yield from sorted(item.arguments().items())
        elif type(item) is sifsga.MaF:
            yield from (item.name, item.size)
        else:
            yield from super()._parts(item)


@cache
def _source(code: CodeType) -> str:
    """Without comments, docstrings and layout."""
    try:
        text = textwrap.dedent(inspect.getsource(code))
    except OSError:  # generated, as a dataclass's methods are
        return code.co_name
    with suppress(SyntaxError):  # a lambda's lines need not be a whole statement
        tree = ast.parse(text)
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef | ast.ClassDef) and ast.get_docstring(node):
                del node.body[0]
        text = ast.unparse(tree)
    return "".join(text.split())


@cache
def _trial(algorithm: Callable[..., sifsga.Result]) -> str:
    """What the algorithm finds on a small shop, with each of its options."""
    shop = sifsga.random_shop(12, 4, seed=1)
    options = [{}, *({name: value} for name, value in TRIAL_OPTIONS.get(algorithm, {}).items())]
    results = [algorithm(shop, seed=1, settings=TRIAL, **option) for option in options]
    found = [(each.values.tolist(), each.similarity.round(6).tolist()) for each in results]
    return repr(found)
