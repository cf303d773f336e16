"""The time scale of the charts, and the spans from which it is made."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sifsga.results.from_sequence import result_of_sequence
from sifsga.support.spans import contains, covered, without
from sifsga.writing.views.time_scale import time_scale
from workshop import SHIFTS, workshop

SPANS = st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)).map(sorted), min_size=1)


def hours(spans):
    return {hour for start, end in spans for hour in range(int(start), int(end))}


@given(SPANS, SPANS)
def test_spans_behave_as_sets_of_hours(spans, holes):
    left = without(np.array(spans, float), covered(np.array(holes, float)))
    assert hours(left) == hours(spans) - hours(holes)
    assert hours(left) == set(np.flatnonzero(contains(left, np.arange(21))))


def test_a_weekend_is_drawn_narrow_and_working_days_equally_wide():
    scale = time_scale(result_of_sequence(workshop(**SHIFTS)).schedule())
    friday, weekend, monday, night = np.diff(scale.place(np.array([0, 8, 72, 80, 96])))
    assert np.isclose(friday, monday) and 0 < night < weekend < friday / 4
    assert np.isclose(scale.time(scale.place(50)), 50)
