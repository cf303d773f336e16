import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import sifsga
from sifsga.writing.views.spans import covered, within, without
from sifsga.writing.views.timeline import timeline
from workshop import SHIFTS, workshop

SPANS = st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)).map(sorted), min_size=1)


def hours(spans):
    return {hour for start, end in spans for hour in range(int(start), int(end))}


@given(SPANS, SPANS)
def test_spans_behave_as_sets_of_hours(spans, holes):
    left = without(np.array(spans, float), covered(np.array(holes, float)))
    assert (
        hours(left)
        == hours(spans) - hours(holes)
        == set(np.flatnonzero(within(left, np.arange(21))))
    )


def test_a_weekend_is_drawn_narrow_and_working_hours_alike():
    line = timeline(sifsga.timetable(workshop(**SHIFTS)))
    friday, weekend, monday, night = np.diff(line.place(np.array([0, 8, 72, 80, 96])))
    assert np.isclose(friday, monday) and 0 < night < weekend < friday / 4
    assert np.isclose(line.time(line.place(50)), 50)
