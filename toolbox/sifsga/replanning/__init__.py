"""Replanning: what an old plan fixes in today's shop, and what a new plan changes.

All of it works on rows of operations, for any kind of shop. Only `resuming`, `job_shop_state` and
`insertion` hand the shop state to the kernels of one kind.
"""
