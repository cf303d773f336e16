"""A DEAP toolbox whose decorated functions, such as penalties, work in a process pool too."""

from collections.abc import Callable, Sequence
from typing import Any

from deap import base

from sifsga.evolution.fitness import DEAP_PENALTIES, Penalty

Function = Callable[..., Any]


class Toolbox(base.Toolbox):
    """DEAP's toolbox. DEAP's own `decorate` leaves a closure, which `pickle` refuses."""

    def register(self, alias: str, function: Function, *args: Any, **kargs: Any) -> None:
        if getattr(function, "__globals__", {}).get("__name__") == DEAP_PENALTIES:
            function = _Decorated(function, ())
        super().register(alias, function, *args, **kargs)

    def decorate(self, alias: str, *decorators: Function) -> None:
        registered = getattr(self, alias)
        decorated = _Decorated(registered.func, decorators)
        self.register(alias, decorated, *registered.args, **registered.keywords)


class _Decorated:
    """A function with its decorators. It is pickled as those, and decorated again on arrival."""

    # Without a `__dict__`, which DEAP would copy into the registered function.
    __slots__ = ("__wrapped__", "_arguments")

    def __init__(self, function: Function, decorators: Sequence[Function]) -> None:
        self._arguments = function, decorators
        for decorator in decorators:
            function = decorator(function)
        self.__wrapped__ = function

    def __reduce__(self) -> tuple[Any, ...]:
        return _Decorated, self._arguments

    def __call__(self, *args: Any, **kargs: Any) -> Any:
        fitness: Any = getattr(args[0], "fitness", None) if args else None
        was_penalised = getattr(fitness, "penalised", True)
        result = self.__wrapped__(*args, **kargs)
        # A pool's worker has only a copy of the fitness, so the result must carry the mark.
        if not was_penalised and fitness.penalised and type(result) is tuple:
            return Penalty(result)
        return result
