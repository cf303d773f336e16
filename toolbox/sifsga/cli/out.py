"""Checks and writes the folder that `--out` names."""

import logging
from pathlib import Path
from typing import Any

import sifsga
from sifsga.support.errors import InputError

log = logging.getLogger("sifsga")


def check_out(out: Path, inputs: list[str]) -> None:
    """Refuse, before any search, a folder that is not writable or where `inputs` would be lost."""
    from sifsga.support.atomic import check_writable
    from sifsga.writing.saving import FILES

    check_writable(out, FILES)
    outputs = [(out / name).resolve() for name in FILES]
    for name in inputs:
        if Path(name).resolve() in outputs:
            raise InputError(
                f"{name} would be overwritten by a result of that name. Choose another --out."
            )


def hand_out(result: "sifsga.Result", out: Path) -> None:
    """Save the plan in the folder `out`, and say which file to open."""
    sifsga.save(result, out)
    log.info("Wrote the schedule to %s. Open %s to see it.", out, out / "report.html")


def json_answer(result: "sifsga.Result") -> dict[str, Any]:
    """What `--json` prints for a result."""
    from sifsga.replanning.summary import replan_summary
    from sifsga.results.result import shop_of
    from sifsga.results.stored import summary

    answer = summary(result)
    if result.replan:
        answer["replan"] = replan_summary(result.replan, result.schedule(), result.planning)
    return answer | {"warnings": shop_of(result).warnings}
