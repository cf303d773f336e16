"""Similarity of intuitionistic fuzzy sets, the paper's measure of a solution."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, check_between

__all__ = ["Reference", "fuzzy_sets", "similarity"]


@dataclass(frozen=True)
class Reference:
    """The point that solutions are compared with, and the scale of each objective.

    Attributes:
        values: The reference solution f⁰, a value for each objective.
        upper: The values at which membership reaches 0, f_max.
        evaluations: What finding it cost; 0 by default.

    Raises:
        InputError: If `values` and `upper` differ in length, or are not finite.
    """

    values: tuple[float, ...]
    upper: tuple[float, ...]
    evaluations: int = 0

    def __post_init__(self) -> None:
        for name in ("values", "upper"):
            object.__setattr__(self, name, tuple(map(float, getattr(self, name))))
        if len(self.values) != len(self.upper) or not np.isfinite(self.values + self.upper).all():
            raise InputError(
                "A reference needs one finite value and one finite upper bound per objective."
            )


def fuzzy_sets(
    values: ArrayLike, reference: Reference, *, lambda_: float = 0.9, alpha: ArrayLike = 1.2
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Map objective values to intuitionistic fuzzy sets.

    An objective without a range maps every value to (1, 0, 0), so it adds nothing to a similarity.

    Args:
        values: A row for each solution, and a column for each objective.
        reference: The reference solution and the upper bounds.
        lambda_: λ, from 0 to 1: membership is 1 up to λ times the reference's value.
        alpha: α, at least 1: non-membership would reach 1 at α times the upper bound. One number,
            or one for each objective.

    Returns:
        Membership (eq. 14), non-membership (eq. 15) and hesitancy (eq. 12), shaped as `values`.

    Raises:
        InputError: If a parameter is out of range, or the objectives are not the reference's.
    """
    check_between("lambda_", lambda_, 0, 1)
    values = _checked(values, reference)
    alpha = np.asarray(alpha, dtype=float)
    if alpha.size not in (1, len(reference.values)) or not alpha.min() >= 1:
        raise InputError(
            f"alpha must be at least 1, as one number or one per objective, not {alpha}."
        )
    best, upper = np.array((reference.values, reference.upper))
    lower = best - (1 - lambda_) * np.abs(best)
    span = np.where(upper > lower, upper - lower, np.inf)
    excess = np.maximum(values - lower, 0)
    beyond = excess > span
    membership = 1 - excess / span
    non_membership = excess / (span + (alpha - 1) * np.abs(upper))
    membership[beyond] = 0
    non_membership[beyond] = 1
    return membership, non_membership, 1 - membership - non_membership


def similarity(
    values: ArrayLike,
    reference: Reference,
    *,
    lambda_: float = 0.9,
    alpha: ArrayLike = 1.2,
    rho: float = 0.5,
    monotone: bool = False,
    weights: ArrayLike | None = None,
) -> FloatArray:
    """The similarity of solutions to the reference solution (eq. 18 and 19).

    Inside the bounds it is 1 minus a weighted Euclidean distance: see docs/method.md.

    Args:
        values: A row for each solution, and a column for each objective.
        reference: The reference solution and the upper bounds.
        lambda_: λ, from 0 to 1: membership is 1 up to λ times the reference's value.
        alpha: α, at least 1: non-membership would reach 1 at α times the upper bound. One number,
            or one for each objective.
        rho: ρ, from 0 to 1: the weight of hesitancy.
        monotone: Count a value that is better than the reference as equal to it. In the paper,
            and by default, the similarity falls again for such a value.
        weights: One for each objective, which make the mean over them a weighted one. By default
            all are equal.

    Returns:
        A number from 0 to 1 for each row.

    Raises:
        InputError: If a parameter is out of range, or the objectives are not the reference's.
    """
    check_between("rho", rho, 0, 1)
    rows = np.atleast_2d(_checked(values, reference))
    if monotone:
        rows = np.maximum(rows, reference.values)
    with_reference = np.concatenate(([reference.values], rows))
    sets = np.array(fuzzy_sets(with_reference, reference, lambda_=lambda_, alpha=alpha))
    membership, non_membership, hesitancy = np.square(sets[:, 1:] - sets[:, :1])
    terms = membership + non_membership + rho * hesitancy
    count = len(reference.values)
    shares = 1 / count if weights is None else weight_shares(weights, count)
    return 1 - np.sqrt((terms * shares).sum(axis=1) / 2)


def weight_shares(weights: ArrayLike, count: int) -> FloatArray:
    """The weights, checked and scaled to a sum of 1."""
    shares = np.asarray(weights, dtype=float)
    if shares.shape != (count,) or not (shares.min() >= 0 and 0 < shares.sum() < np.inf):
        raise InputError(
            "Weights must be finite and not negative, one per objective, and not all 0."
        )
    return shares / shares.sum()


def _checked(values: ArrayLike, reference: Reference) -> FloatArray:
    array = np.asarray(values, dtype=float)
    if array.shape[-1:] != (len(reference.values),):
        raise InputError(
            f"The reference has {len(reference.values)} objectives, "
            f"but the values have shape {array.shape}."
        )
    return array
