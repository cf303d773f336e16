"""The sections that a replan adds to the summary."""

from dataclasses import replace

from sifsga.cli.terminal import show_result
from sifsga.results.replan import Difference
from sifsga.writing.views.differences import difference_sections
from sifsga.writing.views.summary import summary_sections
from workshop import replanned


def sections_by_name(result):
    return {section.name: section for section in summary_sections(result)}


def test_the_plan_is_compared_with_carrying_on():
    # D, R and C end at 18, 19 and 22.
    result = replanned(time_unit="hours")
    found = sections_by_name(result)
    assert found["Summary"].lines[0] == "All work is finished 1 h later: at 22 h instead of 21 h."
    assert found["Changes"].lines == [
        "2 jobs of the old plan move: C 1 place later and D 1 place earlier.",
        "2 jobs are finished sooner, by up to 2 h.",
        "1 job is finished later, by 4 h.",
        "1 job becomes late: C by 4 h.",
        "1 job is now on time: R (was 1 h late).",
    ]
    assert found["Changes"].rows(result.problem) == [
        ("C", "5", "18", "22", "+4 h", "4 h", "becomes late, 1 place later"),
        ("R", "4", "21", "19", "-2 h", "", "new, now on time"),
        ("D", "3", "20", "18", "-2 h", "", "1 place earlier"),
    ]


def test_a_new_job_gets_its_finish_its_earliest_and_the_cost_to_the_others():
    # With R next, R, C and D end at 16, 19 and 21. C is due at 18.
    assert sections_by_name(replanned("CDR", time_unit="hours"))["New jobs"].lines == [
        "In this plan, R is finished at 21 h, 1 h late.",
        "At the earliest, R could be finished at 16 h, 5 h sooner. "
        "That would delay 2 other jobs by up to 1 h, add 1 h of lateness in all and make C late.",
    ]
    lines = sections_by_name(replanned("RCD"))["New jobs"].lines
    assert lines[1] == "Putting R ahead would not finish it any sooner."


def test_many_differences_of_one_kind_do_not_hide_another():
    many = [Difference("finished", str(job), f"{job} is finished.") for job in range(100)]
    closure = Difference("closed", "Saw", "Saw is closed.")
    result = replanned()
    replan = replace(result.replan, differences=(*many, closure))
    [section] = difference_sections(replace(result, replan=replan))
    assert section.lines[5:7] == ["95 more jobs are finished and gone.", "Saw is closed."]
    assert section.row_count == 101


def test_the_terminal_says_first_what_differs(capsys):
    show_result(replanned())
    text = capsys.readouterr().out
    assert text.split("\n")[1:3] == ["What differs from the old plan", "  R is new, due 20."]
    assert "Carrying on" in text and "File order" not in text and "At the earliest" in text
