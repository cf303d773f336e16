"""The library names keywords, the command line names flags, and the remedies of both work."""

import ast
import inspect
import pickle
import re
import shlex
import warnings
from pathlib import Path

import pandas as pd
import pytest
import typer

import sifsga
from forms import saved, workbook
from sifsga.cli.commands import app
from sifsga.cli.wording import with_flags
from sifsga.reading.options import SETTINGS
from sifsga.support.messages import Message, Option, Placeholder

PACKAGE = Path(sifsga.__file__).parent
LIBRARY = {
    path.relative_to(PACKAGE): ast.parse(path.read_text("utf-8"))
    for path in PACKAGE.rglob("*.py")
    if not path.is_relative_to(PACKAGE / "cli")
}
COMMAND = typer.main.get_command(app).commands["plan"]
FLAGS = {flag for option in COMMAND.params for flag in (*option.opts, *option.secondary_opts)}


def texts_in(tree):
    """The strings of a module, but for its docstrings."""
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    return [
        node.value
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings
    ]


def flags_in(tree):
    return [
        flag for text in texts_in(tree) for flag in re.findall(r"(?<![\w-])--[a-z][a-z-]+", text)
    ]


def test_only_the_command_line_words_a_flag():
    assert flags_in(ast.parse('"""See --out."""\nlog(f"{x}: add --time-unit.")')) == ["--time-unit"]
    found = {path.as_posix(): flags for path, tree in LIBRARY.items() if (flags := flags_in(tree))}
    assert found == {}


def test_every_option_is_a_keyword_and_words_to_a_flag():
    names = {
        node.args[0].value
        for tree in LIBRARY.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") == "Option"
        and isinstance(node.args[0], ast.Constant)
    }
    assert {"columns", "header", "sheet"} <= names
    names |= set(SETTINGS)  # messages name these through a variable
    keywords = {
        *inspect.signature(sifsga.read).parameters,
        *inspect.signature(sifsga.plan).parameters,
    }
    assert names <= keywords
    assert {with_flags(Option(name)) for name in names} <= FLAGS


@pytest.mark.parametrize(
    ("option", "keyword", "flag"),
    [
        (Option("sheet"), "sheet=", "--sheet"),
        (Option("header", False), "header=False", "--no-header"),
        (Option("setups", 0), "setups=0", "--setups 0"),
        (Option("setups", "Paint"), "setups='Paint'", "--setups 'Paint'"),
        (Option("columns", {"due": "B"}, is_repeat=True), "columns={'due': 'B'}", "due=B"),
        (Option("jobs", "Due dates"), "jobs='Due dates'", "--jobs 'Due dates'"),
        (Option("columns", {"due": "#4"}), "columns={'due': '#4'}", "--columns due=#4"),
        (
            Option("columns", {"job": Placeholder("NAME")}),
            "columns={'job': NAME}",
            "--columns job=NAME",
        ),
    ],
)
def test_an_option_is_a_keyword_in_python_and_a_flag_in_the_terminal(option, keyword, flag):
    message = "{braces} " + Message("{!r}: add {}", "{}", option) + "."
    assert message == f"{{braces}} '{{}}': add {keyword}."
    assert with_flags(message) == f"{{braces}} '{{}}': add {flag}."


def objection(file, **options):
    """The error or the one warning that reading a file gives."""
    with warnings.catch_warnings(action="error", category=sifsga.InputWarning):
        with pytest.raises((sifsga.InputError, sifsga.InputWarning)) as caught:
            sifsga.read(file, **options)
        return caught.value


def file_of(folder, content):
    return saved(folder, content) if isinstance(content, str) else workbook(folder, **content)


LOTS = "job,Hermle,Mazak,{}\nA,12,30,100\nB,9,22,500\nC,15,41,250\nD,20,18,1000\n"
TIMES = [["job", "Saw", "Drill"], ["A", 1, 2], ["B", 3, 4]]


@pytest.mark.parametrize(
    ("content", "keyword", "flag"),
    [
        (LOTS.format("Xyz"), "columns={'quantity': 'Xyz'}", "--columns quantity=Xyz"),
        (LOTS.format("X y z"), "columns={'machine': '4'}", "--columns machine=4"),
        (
            "job,Cut,due,deadline\nA,1,2,3\n",
            "columns={'due': 'deadline'}",
            "--columns due=due or due=deadline",
        ),
        (
            "job,Cut,Weld\nA,3,x\nB,2,5\nC,1,4\n",
            "columns={'ignore': 'Weld'}",
            "--columns ignore=Weld",
        ),
        (
            "x,y,z\nA,Saw,2\nA,Drill,3\nB,Saw,1\nB,Drill,4\n",
            "columns={'job': 'x', 'machine': 'y', 'time': 'z'}",
            "--columns job=x,machine=y,time=z",
        ),
        ("2 2\n3 4\n5 6\n", "header=False", "--no-header"),
        ("2 3\n5 8 2\n9 3 7\n", "machines_in_rows=True", "--machines-in-rows"),
        ("job,Cut,Weld\nA,3,N/A\nB,2,5\n", "skips=True", "--skips"),
        ("job,Cut,Weld\nA,3,\nB,2,5\n", "skips=True", "--skips"),
        (
            "job,qty,Cut rate,Weld rate\nA,5,30,40\nB,8,20,50\n",
            "times='per-order'",
            "--times per-order",
        ),
        ({"Times": TIMES, "My list": [["due"], [9], [8]]}, "jobs='My list'", "--jobs 'My list'"),
    ],
)
def test_each_option_that_a_message_offers_settles_it(tmp_path, content, keyword, flag):
    file = file_of(tmp_path, content)
    raised = objection(file)
    assert keyword in str(raised) and "--" not in str(raised).replace(str(file), "")
    assert flag in with_flags(raised) and keyword not in with_flags(raised)
    for option in raised.options:
        with warnings.catch_warnings(action="ignore"):
            shop = sifsga.read(file, **{option.name: option.value})
        assert str(raised) not in shop.warnings
        if str(option) == keyword:
            assert not shop.warnings
            flags = shlex.split(with_flags(Option(option.name, option.value)))
            app(["inspect", str(file), *flags], standalone_mode=False)


def test_the_options_that_dates_need_work_together(tmp_path):
    file = saved(tmp_path, "job,Cut,due\nA,3,2027-03-01 09:00\n")
    start, time_unit, ignore = objection(file).options
    calendar = {option.name: option.value for option in (start, time_unit)}
    assert sifsga.read(file, strict=True, **calendar).due.tolist() == [60]
    assert sifsga.read(file, strict=True, columns=ignore.value).due is None


def test_a_placeholder_stands_for_a_column_that_the_user_must_name(tmp_path):
    file = saved(tmp_path, "job,machine,x,y\nA,Saw,2,5\nA,Drill,3,6\nB,Saw,1,7\nB,Drill,4,8\n")
    assert objection(file).options == (Option("columns", {"time": Placeholder("NAME")}),)
    shop = sifsga.read(file, columns={"time": "y"}, strict=True)
    assert shop.times.tolist() == [[5, 6], [7, 8]]


def test_a_frames_warning_and_a_strict_refusal_have_the_same_options(tmp_path):
    frame = pd.read_csv(saved(tmp_path, LOTS.format("Xyz")))
    with pytest.warns(sifsga.InputWarning) as caught:
        shop = sifsga.FlowShop.from_frame(frame)
    options = caught[0].message.options
    assert options == shop.warnings[0].options
    assert options == pickle.loads(pickle.dumps(shop)).warnings[0].options
    with pytest.raises(sifsga.InputError) as refusal:
        sifsga.FlowShop.from_frame(frame, strict=True)
    assert refusal.value.options == (Option("strict", True), *options)
    assert sifsga.FlowShop.from_frame(frame, columns=options[0].value, strict=True) == shop


def test_braces_in_a_users_names_are_no_template(tmp_path):
    warning = objection(saved(tmp_path, LOTS.format("{x}{}")))
    assert str(warning).startswith("'{x}{}' was read as a machine")
    error = objection(saved(tmp_path, "job,Cut\n{},1\n{},2\n"))
    assert "duplicate job name '{}'" in str(error)


def test_an_error_without_a_remedy_has_no_options():
    assert sifsga.InputError("It failed.").options == sifsga.InputError().options == ()


@pytest.mark.parametrize(
    "content",
    [
        LOTS.format("Xyz"),
        "job,Cut,Weld\nA,3,\nB,2,5\n",
        "job,machine,x,y\nA,Saw,2,5\nA,Drill,3,6\nB,Saw,1,7\nB,Drill,4,8\n",
    ],
    ids=["warning", "faulty cell", "no table"],
)
def test_errors_and_warnings_survive_pickling(tmp_path, content):
    frame = pd.read_csv(saved(tmp_path, content))
    with (
        warnings.catch_warnings(action="error", category=sifsga.InputWarning),
        pytest.raises((sifsga.InputError, sifsga.InputWarning)) as caught,
    ):
        sifsga.FlowShop.from_frame(frame)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert type(copy) is caught.type and str(copy) == str(caught.value)
    assert copy.options == caught.value.options != ()
