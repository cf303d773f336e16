"""Similarity of intuitionistic fuzzy sets, the paper's measure of a solution."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, check_between

__all__ = ["Reference", "fuzzy_sets", "similarity"]


@dataclass(frozen=True)
class Reference:
    """The point that solutions are compared with, and the scale of each objective."""

    values: tuple[float, ...]
    """The reference solution, f⁰."""
    upper: tuple[float, ...]
    """The bound at which membership reaches 0, f_max."""
    evaluations: int = 0
    """What finding it cost."""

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
    """Membership (eq. 14), non-membership (eq. 15) and hesitancy (eq. 12) of each value.

    An objective without a range maps every value to (1, 0, 0), so it adds nothing to a similarity.
    """
    check_between("lambda_", lambda_, 0, 1)
    values, alpha = _checked(values, reference), np.asarray(alpha, dtype=float)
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
    membership[beyond], non_membership[beyond] = 0, 1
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
    """Similarity of each row of `values` to the reference, from 0 to 1 (eq. 18 and 19).

    As in the paper, it falls again for a value better than the reference; `monotone` counts such a value
    as equal to it. `weights` turn the mean over the objectives into a weighted mean.
    """
    check_between("rho", rho, 0, 1)
    rows = np.atleast_2d(_checked(values, reference))
    if monotone:
        rows = np.maximum(rows, reference.values)
    sets = np.array(
        fuzzy_sets(
            np.concatenate(([reference.values], rows)), reference, lambda_=lambda_, alpha=alpha
        )
    )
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
            f"The reference has {len(reference.values)} objectives, but the values have shape {array.shape}."
        )
    return array
