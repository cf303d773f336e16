"""The sections of a first plan's summary."""

from sifsga.results.from_sequence import result_of_sequence
from sifsga.writing.views.summary import summary_sections
from workshop import SETUPS, SHIFTS, workshop


def sections_by_name(shop, sequence=None):
    result = result_of_sequence(shop, sequence)
    return {section.name: section for section in summary_sections(result)}


def test_the_summary_states_gains_and_losses_against_the_files_order():
    # B, C, A, D ends at 8, 11, 16 and 20, and A alone is late.
    assert sections_by_name(workshop(time_unit="hours"), "BCAD")["Summary"].lines == [
        "All work is finished at 20 h, as before.",
        "1 job is late, instead of 2.",
        "The longest delay rises by 500%, from 1 h to 6 h.",
        "Inventory cost rises by 17%, from 6 to 7.",
        "Tardiness cost rises by 200%, from 4 to 12.",
    ]
    assert sections_by_name(workshop())["Summary"].lines == [
        "This is the file's order: nothing is gained or lost."
    ]


def test_late_jobs_are_listed_with_the_longest_delay_first():
    shop = workshop(**SHIFTS, **SETUPS)
    rows = sections_by_name(shop)["Late jobs"].rows(shop)
    assert rows[0] == ("C", "Sat 6 Mar 2027 02:00", "Tue 9 Mar 2027 14:00", "3 d 12 h")
    assert [(row[0], row[3]) for row in rows[1:]] == [
        ("D", "3 d 10 h"),
        ("B", "2 d 18 h"),
        ("A", "2 d 17 h"),
    ]


def test_a_load_counts_work_and_setups_against_working_time():
    shop = workshop(**SHIFTS, **SETUPS)
    loads = sections_by_name(shop)["Loads"]
    assert loads.lines == ["The bottleneck is Saw: it is busy for 79% of its working time."]
    assert loads.rows(shop) == [
        ("Saw", "79%", "15 h", "4 h", "24 h"),
        ("Drill", "58%", "10 h", "4 h", "24 h"),
        ("Paint", "54%", "9 h", "4 h", "24 h"),
    ]


def test_a_second_saw_moves_the_bottleneck():
    loads = sections_by_name(workshop(parallel="Saw=2"))["Loads"]
    assert "bottleneck is Drill" in loads.lines[0]
    assert loads.fields[0].values.tolist() == ["Saw #1", "Saw #2", "Drill", "Paint"]


def test_blocked_time_leaves_out_closed_time():
    # In working hours, B waits on Saw from 10 to 11 and C on Drill from 17 to 19.
    # The nights add nothing.
    shop = workshop(**SHIFTS, **SETUPS, flow="blocking")
    assert [row[4] for row in sections_by_name(shop)["Loads"].rows(shop)] == ["1 h", "2 h", "0"]
