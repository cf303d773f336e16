"""Tables with more rows than are loaded at first, when only a row per job is expected."""

import pytest

import sifsga
from forms import saved


def test_a_long_operation_list_is_read_to_its_last_row(tmp_path):
    rows = [f"J{job},{machine},{job}" for job in range(1, 2601) for machine in ("Saw", "Drill")]
    shop = sifsga.read(saved(tmp_path, "\n".join(["job,machine,time", *rows])), strict=True)
    assert shop.times.tolist() == [[job, job] for job in range(1, 2601)]


def test_as_many_rows_of_jobs_are_refused(tmp_path):
    rows = [f"J{job},3,4" for job in range(5200)]
    with pytest.raises(sifsga.InputError, match="more than 5,000 jobs"):
        sifsga.read(saved(tmp_path, "\n".join(["job,Saw,Drill", *rows])))
