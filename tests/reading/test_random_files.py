"""A random shop with random further columns, names and layout is never read wrongly in silence."""

import pytest

import sifsga
from planner_files import planners_file

pytestmark = pytest.mark.filterwarnings("ignore::sifsga.InputWarning")


def outcome(folder, seed, extras=True):
    plan, file = planners_file(folder, seed, extras)
    names = [name for name, _ in plan.extras.values()]
    try:
        shop = sifsga.read(file)
    except sifsga.InputError as error:
        return (
            "refused"
            if any(repr(name) in str(error) for name in names)
            else f"wrongly refused: {error}"
        )
    said = " ".join(shop.warnings)
    if set(shop.machines) == set(plan.jobs):
        return "warned" if "machines_in_rows=True" in said else "turned in silence"
    wrong = set(shop.machines) ^ set(plan.machines)
    due_name, due = plan.extras.get("due", ("due", None))
    if (None if shop.due is None else shop.due.tolist()) != due:
        wrong.add(due_name)
    if silent := [name for name in wrong if repr(name) not in said]:
        return f"silent on {silent}"
    if wrong:
        return "warned"
    numbers = [str(number) for number in plan.extras.get("number", ("", []))[1]]
    assert shop.times.tolist() == plan.times and list(shop.jobs) in (plan.jobs, numbers)
    return "right, with a warning" if said else "right"


def test_a_file_is_read_rightly_or_a_message_names_the_misread_column(tmp_path):
    outcomes = {seed: outcome(tmp_path, seed) for seed in range(300)}
    fair = ("right", "right, with a warning", "warned", "refused")
    assert not {seed: found for seed, found in outcomes.items() if found not in fair}
    assert list(outcomes.values()).count("right") > 180


def test_a_plain_table_is_seldom_doubted(tmp_path):
    """Only an unknown language in an operation list, or a table on its side, leaves a doubt."""
    outcomes = [outcome(tmp_path, seed, extras=False) for seed in range(100)]
    assert (
        set(outcomes) <= {"right", "right, with a warning", "warned"}
        and outcomes.count("right") >= 85
    )
