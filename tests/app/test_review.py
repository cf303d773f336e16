"""What the page asks about a file, and what it does with the answers."""

import re
from pathlib import Path

import pytest

import sifsga
from sifsga.app import labels
from sifsga.app.draft import Answers
from sifsga.app.previews import preview_of
from sifsga.app.questions import plain_text
from sifsga.app.readings import read_with
from sifsga.reading.files import NamedFile
from sifsga.reading.mapping.roles import TABLE_ROLES
from sifsga.support.messages import Message, Option
from sifsga.writing.write import as_xlsx

READING = Path(__file__).parents[1] / "reading"
LAYOUTS = sorted((READING / "layouts").iterdir())
MISREADS = sorted((READING / "misreads").iterdir())
DATED = "order,Saw,Drill,due,Artwork in\nA,1,2,2027-01-12,2027-01-11\nB,3,1,2027-01-13,2027-01-12\n"
CALENDAR = {"start": "2027-01-11T08:00", "time_unit": "hours"}


def test_no_page_names_a_flag_and_each_button_settles_its_question(user):
    clicked = 0
    for path in (*LAYOUTS, *MISREADS):
        user.drop({path.name: path.read_bytes()})
        for label, answer in [(None, None), *user.buttons.items()]:
            if label:
                user.drop({path.name: path.read_bytes()})
                user.post("answer", answer=answer)
                assert label not in user.buttons, path.name
                clicked += 1
            assert user.status == 200, path.name
            assert not re.search(r"--[a-z]|\b[a-z_]+=(?!\d)|`", user.text), path.name
    assert clicked > 10


@pytest.mark.parametrize("path", LAYOUTS, ids=lambda path: path.name)
def test_choosing_the_role_that_a_column_has_changes_nothing(path):
    files = (NamedFile(path.name, path),)
    settings = CALENDAR | {"skips": path.name.startswith("print")}
    found, shop, _ = read_with(files, Answers(settings=settings))
    assert shop
    for preview in (preview_of(table, None) for table in found.tables):
        for heading in preview.headings:
            columns = {preview.name: {str(heading.number): heading.role}}
            assert read_with(files, Answers(settings=settings, columns=columns)).shop == shop


def test_every_role_of_a_table_has_a_label():
    assert labels.TABLES.keys() == TABLE_ROLES.keys()


@pytest.mark.parametrize(
    ("message", "text"),
    [
        (Message("Odd. Settle it with {}.", Option("skips", True)), "Odd."),
        (Message("Mend it; or add {}; see row 2.", Option("skips", True)), "Mend it. See row 2."),
        (
            Message("{} needs {}.", Option("start"), Option("time_unit")),
            "The start needs the time unit.",
        ),
        ("Odd. Settle it with --columns due=5.", "Odd."),
        ("Odd. Settle it with columns={'due': '5'}.", "Odd."),
        ("Saw=2027-03-02 is odd. Check x=1.", "Saw=2027-03-02 is odd. Check x=1."),
    ],
)
def test_a_message_loses_its_remedy_and_keeps_its_cause(message, text):
    assert plain_text(message) == text


@pytest.mark.parametrize(
    ("header", "settings", "fields"),
    [
        ("Saw", [], {"start", "time_unit", "shifts"}),
        ("Saw (h)", [], {"start", "shifts"}),
        ("Saw", [("start", "2027-01-11 08:00"), ("shifts", "Mon-Fri 08:00-16:00")], {"time_unit"}),
        ("Saw (h)", [("start", "2027-01-11 08:00"), ("shifts", "Mon-Fri 08:00-16:00")], set()),
    ],
)
def test_only_what_is_missing_of_the_calendar_is_asked_for(user, header, settings, fields):
    sheets = {"Jobs": [("job", header, "due"), ("A", 1, "2027-01-12"), ("B", 2, "2027-01-13")]}
    sheets |= {"Settings": [("setting", "value"), *settings]} if settings else {}
    user.drop({"week.xlsx": as_xlsx(sheets)})
    assert user.fields == fields


def test_a_refusal_stands_beside_its_table_with_the_faulty_row(user):
    times = "job,Saw,Drill\n" + "".join(f"J{n},{n + 3},{9 - n}\n" for n in range(8)) + "Last,-4,1\n"
    due = "job,due\nLast,9\n" + "".join(f"J{n},{30 + n}\n" for n in range(8))
    user.drop({"due.csv": due, "times.csv": times})
    card = re.search(r'(?s)aria-label="times">.*?</section>', user.html)[0]
    assert "Problem:</b> Row 10, column 2 (Saw)" in card and ">Last<" in card
    assert str(user.folder) not in user.html


@pytest.mark.parametrize("content", [b"", b"PK\3\4broken", bytes(range(256)) * 9, b"just words"])
def test_a_file_that_is_no_table_gets_the_readers_message(user, content):
    assert "Problem:" in user.drop({"odd.xlsx": content})
    assert user.status == 200
    user.post("continue")
    assert user.path.endswith("/review")


def test_a_drop_down_leaves_the_other_questions_open(user):
    user.drop({"a.csv": DATED})
    user.post("answer", **CALENDAR)
    text = user.post("answer", table="a", column=3, role="ignore")
    assert "2 orders on 1 machine" in text and "Use “Artwork in” as earliest start" in user.buttons
    assert "2 orders on 2 machines" in user.post("answer", answer='{"columns": {"a": {"3": null}}}')


def test_a_table_that_was_left_out_is_given_its_roles_by_drop_down(user):
    sheets = {
        "Times": [("job", "Saw", "Drill"), ("A", 1, 2), ("B", 3, 1)],
        "Park": [("Kit", "Xq"), ("Saw", 3), ("Drill", 1)],
    }
    user.drop({"a.xlsx": as_xlsx(sheets)})
    user.post("answer", table="Park", role="unused")
    assert "2 orders on 2 machines" in user.text
    user.post("answer", table="Park", role="machines")
    user.post("answer", table="Park", column=1, role="machine")
    assert "2 orders on 4 machines" in user.post("answer", table="Park", column=2, role="count")


def test_an_answer_cannot_name_a_file(user):
    user.drop({"a.csv": DATED})
    user.post("answer", answer='{"settings": {"jobs": "other.csv"}}')
    assert user.status == 400


def test_the_mapping_is_remembered_for_the_same_headers_but_not_the_start(user, tmp_path):
    user.drop({"monday.csv": DATED})
    user.post("answer", **CALENDAR)
    user.post("answer", answer=user.buttons["Use “Artwork in” as earliest start"])
    user.plan()
    planned = sifsga.load(user.accept()).problem

    tuesday = tmp_path / "tuesday.csv"
    tuesday.write_text(DATED.replace("A,1", "C,5"))
    assert "read as last time" in user.drop({tuesday.name: tuesday.read_text()})
    assert "Something is needed" in user.text
    assert "2 orders" in user.post("answer", start=CALENDAR["start"])
    assert not [label for label in user.buttons if "Artwork" in label]

    user.get("mapping.toml")
    (tmp_path / "mapping.toml").write_text(user.html, "utf-8")
    shop = sifsga.read(tuesday, mapping=tmp_path / "mapping.toml")
    assert (shop.start, shop.release.tolist()) == (planned.start, [0, 16])

    user.post("forget")
    assert "last time" not in user.drop({"wednesday.csv": DATED})


def test_a_question_that_was_left_open_is_asked_again(user):
    user.drop({"monday.csv": DATED})
    user.post("answer", table="monday", column=3, role="ignore", **CALENDAR)
    assert "Artwork in" in user.plan()
    user.accept()
    user.drop({"tuesday.csv": DATED})
    user.post("answer", start=CALENDAR["start"])
    assert "Use “Artwork in” as earliest start" in user.buttons


def test_the_direction_of_priorities_is_a_question(user):
    user.drop({"a.csv": "job,Saw,due,priority\nA,5,5,1\nB,5,5,2\n"})
    user.post("answer", answer=user.buttons["The largest number is the most urgent"])
    user.plan()
    result = sifsga.load(user.accept())
    assert result.recommended.sequence == ("B", "A") and not result.problem.warnings
