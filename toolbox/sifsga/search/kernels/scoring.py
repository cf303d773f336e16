"""Score a pack's sequences in the order that it names, and hand the good ones to an archive.

A shop has either a `line`, which the lanes time, or a `rule`, which times one sequence after another. Numba drops the
branches of whichever is None.
"""

from typing import Any, NamedTuple

from sifsga.problems.objectives import COUNT
from sifsga.problems.timing.scoring import score
from sifsga.problems.timing.ticks import Ticks
from sifsga.search.kernels.accounts import account
from sifsga.search.kernels.archive import Archive, admit, covers
from sifsga.search.kernels.lanes import WIDTH, load, lowest_lane, store, widen
from sifsga.search.kernels.line import TALLY, Features, Line
from sifsga.search.kernels.pack import FREE, LAST_ENDS, LAST_FAMILY, PREFIX, TRIAL, Pack
from sifsga.search.kernels.timing import time_rows
from sifsga.search.kernels.workspace import Workspace
from sifsga.support.arrays import FloatArray
from sifsga.support.compiling import inlined


class Rule(NamedTuple):
    """What the rule of timing itself needs."""

    shop: Ticks
    scratch: Any
    values: FloatArray
    last_units: int


@inlined
def rewind(line: Line | None, features: Features | None, pack: Pack) -> None:
    """Make the prefix empty."""
    if line is not None:
        for machine in range(len(line.ready)):
            store(pack.machines, (FREE, PREFIX, machine, 0), line.ready[machine])
            if features is not None:
                store(
                    pack.machines,
                    (LAST_FAMILY, PREFIX, machine, 0),
                    features.last_families[machine],
                )
        for field in range(TALLY):
            store(pack.tallies, (PREFIX, field, 0), line.past[field])


@inlined
def extend(
    line: Line | None, features: Features | None, pack: Pack, first: int, stop: int, target: int
) -> None:
    """Append the positions from `first` up to `stop` to the prefix, as the new PREFIX or as a TRIAL."""
    if line is not None:
        for field in range(TALLY):
            store(pack.tallies, (target, field, 0), load(pack.tallies, (PREFIX, field, 0)))
        time_rows(features, pack, first, stop, target)
        account(line, pack, first, stop, pack.tallies[target])


@inlined
def score_trial(
    line: Line | None,
    features: Features | None,
    rule: Rule | None,
    pack: Pack,
    first: int,
    lanes: int,
) -> None:
    """Fill in the values of the first `lanes` sequences, whose prefix ends at `first`."""
    if line is not None:
        extend(line, features, pack, first, len(pack.order), 0 * first + TRIAL)
        for column in range(COUNT):
            if line.wanted >> column & 1:
                tally = widen(load(pack.tallies, (TRIAL, column, 0)))
                store(pack.values, (column, 0), tally * line.units[column] + line.base[column])
    if rule is not None:
        for lane in range(lanes):
            for position, row in enumerate(pack.order):
                pack.sequences[WIDTH, position] = pack.sequences[lane, row]
            score(rule.shop, pack.sequences[WIDTH], rule.scratch, rule.values)
            for column in range(COUNT):
                pack.values[column, lane] = rule.values[column]
            total = 0.0
            for position in rule.scratch.order[len(pack.order) - rule.last_units :]:
                total += rule.scratch.done[position]
            pack.values[LAST_ENDS, lane] = total / rule.last_units


@inlined
def offer(work: Workspace, pack: Pack, known: Archive, finds: Archive, lanes: int) -> int:
    """Keep what is new among the trials of the lanes whose bit is set, and return the bits of those."""
    admitted = 0
    while lanes:
        lane = lowest_lane(lanes)
        lanes &= lanes - 1
        for objective in range(len(work.point)):
            work.point[objective] = pack.values[work.columns[objective], lane]
        slot = -1 if covers(known, work.point) else admit(finds, work.point)
        if slot >= 0:
            admitted |= 1 << lane
            for position in range(len(pack.order)):
                finds.sequences[slot, position] = pack.sequences[lane, pack.order[position]]
    return admitted
