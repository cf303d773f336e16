"""Scale decimal numbers to whole ticks, so that their sums are exact."""

import numpy as np

from sifsga.support.arrays import FloatArray

SCALES = sorted(factor * 10**power for factor in (1, 6, 36, 864) for power in range(10))
"""Powers of ten, and their multiples that turn minutes, hours and days into whole seconds."""


def find_scale(*arrays: FloatArray) -> float | None:
    """The smallest of `SCALES` that makes all values whole, or None if there is none."""
    samples = [array.flat[:64] for array in arrays]  # most scales fail on these already
    for scale in SCALES:
        if all(_is_whole(array * scale) for array in (*samples, *arrays)):
            return float(scale)
    return None


def scaled(array: FloatArray, scale: float | None) -> FloatArray:
    """The values in whole ticks, or a plain copy if `scale` is None."""
    return array.copy() if scale is None else np.rint(array * scale)


def in_ticks(times: FloatArray, per_time: float) -> FloatArray:
    """Convert times from the time unit to ticks. They are rounded only if they are nearly whole."""
    exact = times * per_time
    whole = np.rint(exact)
    return whole if np.allclose(whole, exact, rtol=1e-14, atol=0) else exact


def _is_whole(values: FloatArray) -> bool:
    # The tolerance forgives a spreadsheet's 0.1 + 0.2.
    return bool((np.abs(values - np.rint(values)) <= 1e-15 * np.abs(values)).all())
