import pytest
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

import sifsga
import twin
from sifsga.writing.pictures.text import rendered


def test_the_gantt_chart_has_each_operation_where_the_twin_puts_it():
    shop, ax = twin.any_shop(5, 3), Figure().subplots()
    result = sifsga.solve(shop, seed=1)
    assert sifsga.plot_gantt(result, ax=ax) is ax
    bars = {(path.vertices[:, 0].min(), path.vertices[:, 0].max()) for path in ax.collections[0].get_paths()}
    order = shop.indices(result.recommended.sequence)
    for job, ends in zip(order, twin.ends(shop, order), strict=True):
        assert {(end - time, end) for end, time in zip(ends, shop.times[job], strict=True) if time} <= bars


def test_names_are_no_formulas():
    names, figure = ["$a_1$", r"$\no{$", "007"], Figure()
    shop = twin.worked_example().replace(jobs=names, machines=["$x^$", "b"], name="$^$")
    sifsga.plot_gantt(sifsga.solve(shop), ax=figure.subplots())
    assert rendered(figure).startswith(b"\x89PNG")
    assert set(names) <= {text.get_text() for text in figure.findobj(Text) if not text.get_parse_math()}


def test_missing_glyphs_are_said_once(tmp_path, said, recwarn, monkeypatch):
    fonts = font_manager.fontManager
    monkeypatch.setattr(fonts, "ttflist", [font for font in fonts.ttflist if font.name == "DejaVu Sans"])
    sifsga.save(sifsga.solve(twin.worked_example().replace(jobs=["法兰", "轴", "壳"])), tmp_path)
    assert said().count("No installed font") == 1 and not recwarn.list


@pytest.mark.parametrize("objectives", [1, 2, 4])
def test_the_front_marks_the_recommended_point(objectives):
    result, ax = sifsga.solve(twin.any_shop(6, 3, objectives=twin.OBJECTIVES[-objectives:])), Figure().subplots()
    assert sifsga.plot_front(result, ax=ax) is ax
    (mark,) = (line for line in ax.lines if line.get_label() == "Recommended")
    if objectives == 2:
        assert tuple(mark.get_xydata()[0]) == result.recommended.values
    else:
        assert len(mark.get_ydata()) == objectives and len(ax.collections[0].get_paths()) == len(result.front)
