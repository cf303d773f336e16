"""`plot_gantt` and `plot_front`."""

import pytest
from matplotlib import font_manager
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text

import sifsga
import twin
from sifsga.results.from_sequence import result_of_sequence
from sifsga.writing.pictures.colours import BLOCKED, CLOSED, LATE
from sifsga.writing.pictures.text import rendered
from workshop import SETUPS, SHIFTS, replanned, workshop


def test_the_gantt_chart_has_each_operation_at_the_independently_computed_times():
    shop = twin.any_shop(5, 3)
    ax = Figure().subplots()
    result = sifsga.solve(shop, seed=1)
    assert sifsga.plot_gantt(result, ax=ax) is ax
    bars = {
        (path.vertices[:, 0].min(), path.vertices[:, 0].max())
        for path in ax.collections[0].get_paths()
    }
    order = shop.indices(result.recommended.sequence)
    for job, ends in zip(order, twin.ends(shop, order), strict=True):
        times = zip(ends, shop.times[job], strict=True)
        assert {(end - time, end) for end, time in times if time} <= bars


def test_names_with_dollar_signs_are_not_set_as_formulas():
    names = ["$a_1$", r"$\no{$", "007"]
    figure = Figure()
    shop = twin.worked_example().replace(jobs=names, machines=["$x^$", "b"], name="$^$")
    sifsga.plot_gantt(sifsga.solve(shop), ax=figure.subplots())
    assert rendered(figure).startswith(b"\x89PNG")
    assert set(names) <= {
        text.get_text() for text in figure.findobj(Text) if not text.get_parse_math()
    }


def test_missing_glyphs_give_one_warning(tmp_path, said, recwarn, monkeypatch):
    fonts = font_manager.fontManager
    monkeypatch.setattr(
        fonts, "ttflist", [font for font in fonts.ttflist if font.name == "DejaVu Sans"]
    )
    sifsga.save(sifsga.solve(twin.worked_example().replace(jobs=["法兰", "轴", "壳"])), tmp_path)
    assert said().count("No installed font") == 1 and not recwarn.list


@pytest.mark.parametrize("objectives", [1, 2, 4])
def test_the_front_marks_the_recommended_point(objectives):
    result = sifsga.solve(twin.any_shop(6, 3, objectives=twin.OBJECTIVES[-objectives:]))
    ax = Figure().subplots()
    assert sifsga.plot_front(result, ax=ax) is ax
    (mark,) = (line for line in ax.lines if line.get_label() == "Recommended")
    if objectives == 2:
        assert tuple(mark.get_xydata()[0]) == result.recommended.values
    else:
        assert len(mark.get_ydata()) == objectives
        assert len(ax.collections[0].get_paths()) == len(result.front)


def drawn(source, sequence=None):
    return sifsga.plot_gantt(source, sequence, ax=Figure((13, 6)).subplots())


def lane_names(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


def spans(ax, chosen, scale=1):
    """The spans of the bars in the `chosen` collections, from the start of the axis."""
    paths = [path for bars in ax.collections if chosen(bars) for path in bars.get_paths()]
    edges = [(path.vertices[:, 0].min(), path.vertices[:, 0].max()) for path in paths]
    return {tuple(round(scale * (x - ax.get_xlim()[0]), 5) for x in pair) for pair in edges}


def coloured(colour):
    return lambda bars: len(bars.get_facecolor()) and to_hex(bars.get_facecolor()[0]) == colour


def test_setups_are_hatched_and_closed_time_is_shaded_on_a_date_axis():
    ax = drawn(workshop(**SETUPS, **SHIFTS))
    assert {(6, 7), (74, 77)} <= spans(ax, lambda bars: bars.get_hatch(), 24)
    assert spans(ax, coloured(CLOSED), 24) == {(8, 72), (80, 96)}
    days = [label.get_text().strip() for label in ax.get_xticklabels()]
    assert days[:3] == ["Fri 5 Mar", "Mon 8 Mar", "Tue 9 Mar"]


@pytest.mark.parametrize("kind", ["shop", "timetable", "result", "schedule"])
def test_any_source_is_drawn_in_its_own_order_or_in_a_given_one(kind):
    shop = workshop()
    result = result_of_sequence(shop)
    sources = {"shop": shop, "timetable": sifsga.timetable(shop), "result": result}
    source = sources.get(kind) or result.schedule()
    assert lane_names(drawn(source))[-4:] == list("ABCD")
    assert lane_names(drawn(source, "DCBA"))[-4:] == list("DCBA")


def test_a_source_that_is_no_shop_or_plan_is_refused():
    with pytest.raises(sifsga.InputError, match="needs a flow shop"):
        drawn("week.xlsx")


def test_blocked_time_has_its_own_colour():
    assert spans(drawn(workshop(flow="blocking")), coloured(BLOCKED)) == {(9, 10), (13, 15)}


def test_each_machine_has_a_lane_and_late_jobs_are_red():
    assert lane_names(drawn(workshop(parallel="Saw=2")))[:2] == ["Saw #1", "Saw #2"]
    labels = drawn(workshop()).get_yticklabels()
    assert [label.get_text() for label in labels if label.get_color() == LATE] == ["A", "B"]


def test_a_replan_dims_the_time_before_now_and_marks_new_jobs():
    ax = drawn(replanned())
    assert [line.get_xdata()[0] for line in ax.lines if line.get_label() == "Now: 7"] == [7]
    assert [(patch.get_x(), patch.get_width()) for patch in ax.patches] == [(0, 7)]
    assert lane_names(ax)[-3:] == ["D", "R (new)", "C"]


def test_long_names_that_differ_in_the_middle_are_told_apart():
    names = [
        f"Flange DN150 PN16 stainless, lot {lot} of the March call-off" for lot in (10, 20, 30, 40)
    ]
    labels = lane_names(drawn(workshop(jobs=names)))[-4:]
    assert [label[-6:] for label in labels] == ["lot 10", "lot 20", "lot 30", "lot 40"]


def test_a_family_that_is_named_after_a_colour_has_that_colour():
    ax = drawn(workshop(families=["Red", "blue", "Red", "Red"]))
    red, blue = ax.collections[0].get_facecolor()[:2, :3]
    assert red.argmax() == 0 and blue.argmax() == 2
