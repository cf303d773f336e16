"""Set operations on spans of time, which are arrays with a row (from, to) for each span.

*Disjoint* spans are in order and do not overlap.
"""

import numpy as np

from sifsga.support.arrays import BoolArray, FloatArray


def covered(spans: FloatArray, depth: int = 1) -> FloatArray:
    """The time that at least `depth` of the spans cover, as disjoint spans."""
    edges, edge_index = np.unique(spans.T, return_inverse=True)
    changes = np.bincount(edge_index.ravel(), np.repeat([1, -1], len(spans)), len(edges))
    is_covered = changes.cumsum() >= depth
    return edges[np.diff(is_covered, prepend=False)].reshape(-1, 2)


def without(spans: FloatArray, holes: FloatArray) -> FloatArray:
    """What is left of the spans outside the disjoint `holes`."""
    between = np.concatenate([[-np.inf], holes.ravel(), [np.inf]]).reshape(-1, 2)
    return covered(np.concatenate([covered(spans), between]), depth=2)


def contains(spans: FloatArray, times: FloatArray) -> BoolArray:
    """Whether each time lies in one of the disjoint spans. A span's end does not."""
    return np.searchsorted(spans.ravel(), times, side="right") % 2 == 1


def lengths(spans: FloatArray) -> FloatArray:
    """The length of each span."""
    return spans[:, 1] - spans[:, 0]


def overlaps(spans: FloatArray, starts: FloatArray, ends: FloatArray) -> FloatArray:
    """How much of the time from each start to its end lies in the disjoint spans."""
    if not len(spans):
        return np.zeros(len(starts))
    edges = spans.ravel()
    covered_by_edge = np.append(0, lengths(spans).cumsum()).repeat(2)[1:-1]
    at_starts, at_ends = np.interp([starts, ends], edges, covered_by_edge)
    return at_ends - at_starts


def longest(spans: FloatArray, limit: int) -> FloatArray:
    """The `limit` longest spans at most. Equal spans, such as all nights, stay or go together."""
    if len(spans) <= limit:
        return spans
    longest_left_out = np.sort(lengths(spans))[-limit - 1]
    return spans[lengths(spans) > 1.001 * longest_left_out]
