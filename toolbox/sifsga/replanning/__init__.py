"""Replanning: what an old plan fixes in today's shop, and what a new plan changes.

All of it works on rows of operations, but for `resuming` and `insertion`, which hand the shop
state to the flow-shop kernels.
"""
