"""`sifsga solve`: search for the front, and recommend a schedule."""

import json
import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sifsga
from sifsga.cli import flags
from sifsga.cli.out import check_out, hand_out, json_answer
from sifsga.cli.source import Source, with_source
from sifsga.support.errors import within

log = logging.getLogger("sifsga")


@dataclass(frozen=True)
class Search:
    """The flags that `solve` and `plan` share, beside those that describe the shop."""

    objectives: flags.Objectives = None
    algorithm: flags.Algorithm = "solver"
    time_limit: flags.TimeLimit = None
    evaluations: flags.Evaluations = None
    seed: flags.Seed = None
    workers: flags.Workers = None
    weights: flags.Weights = None
    front_size: flags.FrontSize = "50"
    previous: flags.Previous = None
    now: flags.Now = None
    first: flags.First = None
    out: flags.Out = None
    as_json: flags.Json = False

    def keywords(self, source: Source) -> dict[str, Any]:
        """The arguments of `sifsga.solve`, but for `first`. This also checks the folder `out`."""
        given = vars(self) | {
            "objectives": flags.names(self.objectives),
            "weights": flags.weights(self.weights),
            "front_size": flags.front_size(self.front_size),
        }
        if self.out:
            check_out(self.out, source.files())
        return {name: given[name] for name in given.keys() - {"first", "out", "as_json"}}

    def first_jobs(self, shop: Any) -> str | list[str] | None:
        """The argument `first`."""
        if self.first is None or self.first in shop.jobs:  # one job's name may hold a comma
            return self.first
        return [name for name in flags.names(self.first) or () if name]

    def report(self, result: "sifsga.Result", show: Callable[[], None]) -> None:
        """Print a result as JSON or by calling `show`, and write its files."""
        from sifsga.cli.terminal import show_warnings
        from sifsga.results.result import shop_of

        if result.replan and self.now is None:
            log.warning("Without --now, nothing counts as started since the old plan was made.")
        if result.interrupted:
            log.warning("Interrupted: this is the best front so far.")
        try:
            if self.as_json:
                print(json.dumps(json_answer(result)), flush=True)
            else:
                show()
        finally:  # a closed pipe must not cost the files
            if self.out:
                hand_out(result, self.out)
        show_warnings(shop_of(result).warnings, again=True)


@with_source
def solve(source: Source, search: Search) -> None:
    """Find the best trade-offs between all objectives, and recommend a compromise."""
    from sifsga.cli.terminal import show_result

    keywords = search.keywords(source)
    shop = source.read()
    if search.objectives is not None:
        with within(source.name):
            shop = shop.replace(objectives=keywords["objectives"])
    result = sifsga.solve(shop, first=search.first_jobs(shop), **keywords)
    search.report(result, lambda: show_result(result))
