"""Read files or a DataFrame as a shop: files -> tables -> a mapping of their roles -> a shop.

`grids` finds the cells and `tables` their columns. `guessing` proposes a `mapping`, unless the user
has one, and `building` makes the shop from that mapping alone. `pipeline` joins these steps.
"""
