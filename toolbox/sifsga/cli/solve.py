"""`sifsga solve`: search for the front, and recommend a schedule."""

import json
import logging
from typing import Any

import sifsga
from sifsga.cli import flags
from sifsga.cli.out import check_out, hand_out
from sifsga.cli.source import Source, with_source
from sifsga.support.errors import within

log = logging.getLogger("sifsga")


@with_source
def solve(
    source: Source,
    objectives: flags.Objectives = None,
    algorithm: flags.Algorithm = "solver",
    time_limit: flags.TimeLimit = None,
    evaluations: flags.Evaluations = None,
    seed: flags.Seed = None,
    workers: flags.Workers = None,
    weights: flags.Weights = None,
    front_size: flags.FrontSize = "50",
    previous: flags.Previous = None,
    now: flags.Now = None,
    first: flags.First = None,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Find the best trade-offs, and recommend one schedule."""
    from sifsga.cli.terminal import show_result, show_warnings

    parsed_weights = flags.weights(weights)
    parsed_front_size = flags.front_size(front_size)
    if out:
        check_out(out, source.files())
    shop = source.read()
    if objectives is not None:
        with within(source.name):
            shop = shop.replace(objectives=flags.names(objectives))
    first_jobs: str | list[str] | None = first
    if first is not None and first not in shop.jobs:  # one job's name may hold a comma
        first_jobs = [name for name in flags.names(first) or () if name]
    result = sifsga.solve(
        shop,
        objectives=None if objectives is None else shop.objectives,
        algorithm=algorithm,
        time_limit=time_limit,
        evaluations=evaluations,
        seed=seed,
        workers=workers,
        weights=parsed_weights,
        front_size=parsed_front_size,
        previous=previous,
        now=now,
        first=first_jobs,
    )
    if result.replan and now is None:
        log.warning("Without --now, nothing counts as started since the old plan was made.")
    if result.interrupted:
        log.warning("Interrupted: this is the best front so far.")
    try:
        if as_json:
            print(json.dumps(_summary(result) | {"warnings": shop.warnings}), flush=True)
        else:
            show_result(result)
    finally:  # a closed pipe must not cost the files
        if out:
            hand_out(result, out)
    show_warnings(shop.warnings, again=True)


def _summary(result: "sifsga.Result") -> dict[str, Any]:
    from sifsga.replanning.summary import replan_summary
    from sifsga.results.stored import summary

    answer = summary(result)
    if result.replan:
        answer["replan"] = replan_summary(result.replan, result.schedule())
    return answer
