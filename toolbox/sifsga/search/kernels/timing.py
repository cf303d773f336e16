"""The rule of timing for the 16 sequences of a pack: the fast twin of `problems`, and tested against it."""

import numpy as np

from sifsga.problems.objectives import SETUP_TIME
from sifsga.search.kernels.lanes import (
    ALL_LANES,
    Lanes,
    as_float32,
    equal,
    gather,
    halved,
    if_negative,
    load,
    lowest_lane,
    maximum,
    signed,
    splat,
    store,
    unsigned,
)
from sifsga.search.kernels.line import FAMILY, TO_FAMILY, Features
from sifsga.search.kernels.pack import FREE, LAST_FAMILY, PREFIX, Pack
from sifsga.support.compiling import inlined


@inlined
def time_rows(features: Features | None, pack: Pack, first: int, stop: int, target: int) -> None:
    """Append the positions from `first` up to `stop` to the prefix. The machines' state goes to `target`."""
    source = 0 * target + PREFIX  # for a literal, Numba would compile the callees twice
    for position in range(first, stop):
        if features is None:
            completion = as_float32(_plainly(pack, pack.order[position], source, target))
        else:
            completion = _with_features(features, pack, position, source, target)
        store(pack.completions, (position, 0), completion)
        source = target


@inlined
def _plainly(pack: Pack, row: int, source: int, target: int) -> Lanes:
    machines = pack.machines.shape[2]
    end = load(pack.times, (row, machines, 0))
    for machine in range(machines):
        end = maximum(end, load(pack.machines, (FREE, source, machine, 0))) + load(
            pack.times, (row, machine, 0)
        )
        store(pack.machines, (FREE, target, machine, 0), end)
    return end


@inlined
def _with_features(
    features: Features | None, pack: Pack, position: int, source: int, target: int
) -> Lanes:
    if features is None:
        return splat(np.float32(0))
    row = pack.order[position]
    if features.has_gaps:
        end = _with_gaps(features, pack, row, source, target)
    elif features.has_setups or features.blocking:
        end = _with_setups(features, pack, position, source, target)
    else:
        end = _plainly(pack, row, source, target)
    if features.blocking:
        _block(pack, row, target, end)
    if len(features.clock):
        return as_float32(end) + gather(features.clock, halved(end, features.clock_shift))
    return as_float32(end)


@inlined
def _with_setups(features: Features, pack: Pack, position: int, source: int, target: int) -> Lanes:
    row, machines = pack.order[position], pack.machines.shape[2]
    held = _setups_before(features, pack, position, source, target) if features.has_setups else 0
    per_machine = pack.setups.shape[1] > 1
    end, total = load(pack.times, (row, machines, 0)), splat(np.int32(0))
    for machine in range(machines):
        setup = load(pack.setups, (held, machine * per_machine, 0))
        start = maximum(end, load(pack.machines, (FREE, source, machine, 0)) + setup)
        end, total = start + load(pack.times, (row, machine, 0)), total + setup
        store(pack.machines, (FREE, target, machine, 0), end)
    _add_setups(pack, target, total)
    return end


@inlined
def _setups_before(features: Features, pack: Pack, position: int, source: int, target: int) -> int:
    """The row that holds the set-ups before a position. Only lanes whose pair has changed are looked up."""
    row, machines = pack.order[position], pack.machines.shape[2]
    family = load(pack.times, (row, machines + TO_FAMILY, 0))
    pairs = load(pack.machines, (LAST_FAMILY, source, 0, 0)) * features.setups.shape[1] + family
    store(pack.machines, (LAST_FAMILY, target, 0, 0), load(pack.times, (row, machines + FAMILY, 0)))
    follows = pack.order[position - 1] + 1 if position else 0
    held = signed(row) if row == follows else len(pack.order)
    stale = ALL_LANES ^ equal(pairs, load(pack.pairs, (held, 0)))
    store(pack.pairs, (held, 0), pairs)
    table, stages = features.setups.flat, features.setups.shape[2]
    while stale:
        lane = lowest_lane(stale)
        stale &= stale - 1
        first = pack.pairs[held, lane] * stages
        for machine in range(stages):
            pack.setups[unsigned(held), machine, unsigned(lane)] = table[first + machine]
    return held


@inlined
def _with_gaps(features: Features, pack: Pack, row: int, source: int, target: int) -> Lanes:
    """Where jobs pass machines by, each machine has a last family of its own."""
    machines, (_, families, stages) = pack.machines.shape[2], features.setups.shape
    end, family = (
        load(pack.times, (row, machines, 0)),
        load(pack.times, (row, machines + FAMILY, 0)),
    )
    to_family = load(pack.times, (row, machines + TO_FAMILY, 0))
    total = nothing = splat(np.int32(0))
    for machine in range(machines):
        time, free = (
            load(pack.times, (row, machine, 0)),
            load(pack.machines, (FREE, source, machine, 0)),
        )
        setup = nothing
        if features.has_setups:
            last = load(pack.machines, (LAST_FAMILY, source, machine, 0))
            setup = gather(
                features.setups, (last * families + to_family) * stages + machine * (stages > 1)
            )
            setup = if_negative(time - 1, nothing, setup)
            store(
                pack.machines,
                (LAST_FAMILY, target, machine, 0),
                if_negative(time - 1, last, family),
            )
        end, total = if_negative(time, end, maximum(end, free + setup) + time), total + setup
        store(pack.machines, (FREE, target, machine, 0), if_negative(time, free, end))
    _add_setups(pack, target, total)
    return end


@inlined
def _add_setups(pack: Pack, target: int, total: Lanes) -> None:
    store(
        pack.tallies,
        (target, SETUP_TIME, 0),
        load(pack.tallies, (target, SETUP_TIME, 0)) + as_float32(total),
    )


@inlined
def _block(pack: Pack, row: int, target: int, leaves: Lanes) -> None:
    """A job frees a machine only when it starts on its next one."""
    for machine in range(pack.machines.shape[2] - 1, -1, -1):
        time, end = (
            load(pack.times, (row, machine, 0)),
            load(pack.machines, (FREE, target, machine, 0)),
        )
        store(pack.machines, (FREE, target, machine, 0), if_negative(time, end, leaves))
        leaves = if_negative(time, leaves, end - time)
