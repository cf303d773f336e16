"""The job shop: each job has its own route, and an operation may have a choice of machines.

`shop.py` checks the arguments, with `routes.py`, `resources.py`, `modes.py` and `setups.py`.
`to_ticks.py` flattens them into `JobTicks`, of which the kernels in `timing.py` and
`dispatching.py` read a copy, made by `records.py`. `problem.py` scores solutions in the form that
`encoding.py` defines. `shop_state.py`, `remaining.py` and `reordering.py` serve replanning.
"""
