"""Stretches of time, as an array with a row (start, end) for each."""

import numpy as np

from sifsga.support.arrays import BoolArray, FloatArray


def covered(spans: FloatArray, times: int = 1) -> FloatArray:
    """The stretches that at least so many of the spans cover, in order and apart."""
    edges, places = np.unique(spans.T, return_inverse=True)
    changes = np.bincount(places.ravel(), np.repeat([1, -1], len(spans)), len(edges))
    enough = changes.cumsum() >= times
    return edges[np.diff(enough, prepend=False)].reshape(-1, 2)


def without(spans: FloatArray, holes: FloatArray) -> FloatArray:
    """What is left of the spans outside the holes, which must be in order and apart."""
    between = np.concatenate([[-np.inf], holes.ravel(), [np.inf]]).reshape(-1, 2)
    return covered(np.concatenate([covered(spans), between]), times=2)


def within(spans: FloatArray, times: FloatArray) -> BoolArray:
    """Whether each time lies in one of the spans, which must be in order and apart. A span's end does not."""
    return np.searchsorted(spans.ravel(), times, side="right") % 2 == 1


def lengths(spans: FloatArray) -> FloatArray:
    return spans[:, 1] - spans[:, 0]


def overlaps(spans: FloatArray, starts: FloatArray, ends: FloatArray) -> FloatArray:
    """How much of each stretch from a start to an end lies in the spans, which must be in order and apart."""
    if not len(spans):
        return np.zeros(len(starts))
    so_far = np.append(0, lengths(spans).cumsum()).repeat(2)[1:-1]
    return np.asarray(
        np.interp(ends, spans.ravel(), so_far) - np.interp(starts, spans.ravel(), so_far)
    )


def longest(spans: FloatArray, most: int) -> FloatArray:
    """At most so many. Spans of one length, such as all nights, stay or go together."""
    if len(spans) <= most:
        return spans
    first_left_out = np.sort(lengths(spans))[-most - 1]
    return spans[lengths(spans) > 1.001 * first_left_out]
