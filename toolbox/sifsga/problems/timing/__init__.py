"""Compiled code that times a sequence's operations and computes its objectives.

`scoring.py` is the entry point. It times a plain flow shop with `recurrence.py`, and any other with
`single_machines.py`, `parallel_machines.py` or `packed/`. All of them read the shop as `Ticks`.
`scaling.py` and `working_time.py` serve any kind of shop.

Numba compiles a function anew for each mix of None and other arguments, and drops the branches on
`x is None` that cannot be taken. It does so only where `x` is itself an argument. That is why many
functions here take an optional part of the shop beside the shop itself.

All but `packed/` must also run as plain Python, under `NUMBA_DISABLE_JIT=1`. There, arithmetic on
the elements of an int32 array stays in 32 bits, where Numba widens it to 64.
"""
