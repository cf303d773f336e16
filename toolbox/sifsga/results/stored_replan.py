"""Convert a `Replan` to the key `replan` of `result.json`, and back."""

from typing import Any

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.remaining.shop_state import MachineState, ShopState, as_matrices, idle_units
from sifsga.results.replan import Difference, Replan
from sifsga.results.stored_shop import timetable_as_json, timetable_from_json


def replan_as_json(replan: Replan, shop: FlowShop) -> dict[str, Any]:
    """JSON values, in which lists may be arrays."""
    state = replan.past
    return {
        "now": state.now,
        "old_sequence": [shop.jobs[job] for job in state.order],
        "started": state.started(),
        "machines": [machine._asdict() for machine in state.machines],
        "differences": [difference._asdict() for difference in replan.differences],
        "carry_on": timetable_as_json(replan.carry_on),
        "carry_on_values": replan.carry_on_values,
    }


def replan_from_json(stored: dict[str, Any], shop: FlowShop) -> Replan:
    """The inverse. Raises one of `DAMAGE_ERRORS` for data that would be unsafe in the kernels."""
    old_jobs = set(stored["old_sequence"])
    new_jobs = [job for job in shop.jobs if job not in old_jobs]
    sequence = shop.indices([*stored["old_sequence"], *new_jobs])
    log, work = as_matrices(stored["started"], shop.times.shape)
    machines = tuple(_machine_state(**machine) for machine in stored["machines"])
    units = [unit[:2] for unit in idle_units(shop)]
    if [machine[:2] for machine in machines] != units or log.unit[sequence[len(old_jobs) :]].any():
        raise ValueError("The shop state does not fit the shop.")
    values = tuple(map(float, stored["carry_on_values"]))
    if len(values) != len(shop.objectives):
        raise ValueError("carry_on_values")
    return Replan(
        ShopState(float(stored["now"]), sequence[: len(old_jobs)], log, work, machines),
        tuple(Difference(**difference) for difference in stored["differences"]),
        timetable_from_json(stored["carry_on"], shop, sequence),
        values,
    )


def _machine_state(
    stage: str, unit: int, family: str | None, prepared: str | None, **times: float
) -> MachineState:
    times = {name: float(time) for name, time in times.items()}
    return MachineState(stage, unit, family=family, prepared=prepared, **times)
