"""Check that a stored result's values are those of its sequences."""

import numpy as np

from sifsga.results.result import Result, shop_of


def describe_wrong_values(result: Result) -> str | None:
    """A warning about values that are not those of their sequence; None if there are none.

    Objectives that came from the user's code cannot be computed again, and are not checked.
    """
    shop = shop_of(result)
    if not shop.is_compiled:
        return None
    if result.replan:
        remaining = result.replan.remaining
        expected = remaining.evaluate([remaining.order(row) for row in result.variables])
        carrying_on = list(result.replan.rows_that_carry_on(result.variables, result.values))
        expected[carrying_on] = result.replan.carry_on_values
    else:
        expected = shop.evaluate(result.variables)
    for row, column in np.argwhere(~np.isclose(result.values, expected, rtol=1e-11, atol=1e-7)):
        return (
            f"Its values are not those of its sequences: row {row} of the front has "
            f"{shop.objectives[column]} {result.values[row, column]:.12g}, but its sequence gives "
            f"{expected[row, column]:.12g}. If the file was edited, solve the shop again."
        )
    return None
