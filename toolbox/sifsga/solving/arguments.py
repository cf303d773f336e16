"""Check the shop and the old plan that `solve` and `plan` are given."""

from os import PathLike

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.shop import Shop
from sifsga.reading.plans.read import read_plan
from sifsga.replanning.old_plan import OldPlan
from sifsga.results.result import Result
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option

Previous = Result | OldPlan | str | PathLike[str]
MOVED_OBJECTIVES = ("moved", "moved_operations")


def check_shop(function: str, shop: object) -> None:
    """Refuse anything but a shop as the first argument of a `function`."""
    if not isinstance(shop, FlowShop | JobShop):
        raise InputError(
            f"{function} needs a FlowShop or a JobShop, not {type(shop).__name__}. "
            "For a file, use sifsga.read."
        )


def check_moved(shop: Shop, replans: bool) -> None:
    """Refuse an objective that counts changes, unless there is an old plan."""
    for name in MOVED_OBJECTIVES:
        if name in shop.objectives and name in shop.OBJECTIVES and not replans:
            text = "The objective {} needs an old plan to compare with. Give {}, or leave it out."
            raise InputError(Message(text, name, Option("previous")))


def old_plan(
    previous: Previous | None, shop: Shop, now: object, freeze: object = None
) -> OldPlan | None:
    """The plan that `previous` stands for. Without one, there can be no `now` and no `freeze`."""
    if previous is None:
        for name, value in (("freeze", freeze), ("now", now)):
            if value is not None:
                text = "{} needs the plan that has been running until then. Give it with {}."
                raise InputError(Message(text, Option(name), Option("previous")))
        return None
    if isinstance(previous, str | PathLike):
        return read_plan(previous, shop)
    if isinstance(previous, Result):
        return OldPlan.of(previous)
    if isinstance(previous, OldPlan):
        return previous
    raise InputError(
        f"previous must be a Result or the path of a stored plan, not {type(previous).__name__}."
    )
