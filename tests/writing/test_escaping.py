"""Names that a spreadsheet program would take for formulas in a CSV file."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sifsga.support.text import escaped, unescaped


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(1)", "-1+2", "\t=1", "'=1"])
def test_a_formula_gains_an_apostrophe(name):
    assert escaped(name) == f"'{name}"


@pytest.mark.parametrize("name", ["A", "a=b", "-", "=", "-5", "+1.5", "'t Hooft", "'", "", "007"])
def test_other_names_stay_as_they_are(name):
    assert escaped(name) == unescaped(name) == name


@given(st.text("'=+-@ \t\n1.a", max_size=5))
def test_escaping_is_undone_exactly(name):
    assert unescaped(escaped(name)) == name
