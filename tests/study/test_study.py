import os
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

import sifsga
import twin

SMALL = sifsga.Settings(generations=3, reference_runs=1)
SHOP = sifsga.random_shop(8, 3, seed=1)


@pytest.fixture
def made(tmp_path):
    """Run a study, and count the files that this added to the store."""

    def count(problems=SHOP, algorithms=sifsga.nsga2, seeds=2, settings=SMALL):
        before = len([*tmp_path.rglob("*.json")])
        sifsga.Study(problems, algorithms, seeds, settings=settings, reference=False).run(
            workers=1, store=tmp_path
        )
        return len([*tmp_path.rglob("*.json")]) - before

    return count


def test_the_table_is_tidy_and_holds_the_plain_runs(tmp_path):
    sifsga.write(twin.worked_example(), tmp_path / "mine.csv")
    study = sifsga.Study(
        [SHOP, tmp_path / "mine.csv", sifsga.MaF(1)],
        [sifsga.sifs_ga, sifsga.nsga2],
        2,
        settings=SMALL,
    )
    runs = study.run(workers=1, store=None)
    frame = runs.to_frame().set_index(["problem", "algorithm", "seed"])
    assert len(frame) == 12 and frame.index.is_unique and frame.notna().all(axis=None)
    alone = sifsga.sifs_ga(SHOP, seed=2, settings=SMALL, reference=runs.references["8x3"])
    assert frame["gd"]["8x3", "sifs_ga", 2] == sifsga.indicators.generational_distance(
        alone.values, alone.reference.values
    )
    assert all(run.settings["generations"] == 3 and "deap" in run.versions for run in runs)
    runs.save(tmp_path / "runs.jsonl.gz")
    assert sifsga.Runs.load(tmp_path / "runs.jsonl.gz").to_frame().equals(runs.to_frame())


def test_runs_in_format_1_open():
    runs = sifsga.Runs.load(Path(__file__).parents[1] / "stored" / "runs-1.jsonl.gz")
    assert [(run.algorithm, run.seed) for run in runs] == [
        ("sifs_ga", 1),
        ("sifs_ga", 2),
    ] and runs.references
    for run in runs:
        assert twin.worked_example().evaluate(run.variables).tolist() == run.values.tolist()


def test_only_what_is_new_runs(made):
    assert [
        made(),
        made(),
        made(seeds=3),
        made(algorithms=[sifsga.nsga2, sifsga.spea2], seeds=3),
    ] == [2, 0, 1, 3]


def test_an_edited_setting_or_instance_runs_again(made):
    made()
    assert made(settings=replace(SMALL, mutation=0.2)) == 2
    assert made(problems=SHOP.replace(batch_size=2)) == 2
    assert made(algorithms=partial(sifsga.nsga2, settings=replace(SMALL, population=4))) == 2


SCRIPT = """
import sifsga
RATE = 0.1
class Choice:
    def size(self): return 4
def helper(): return sifsga.Settings(generations=2, mutation=RATE, population=Choice().size())
def mine(problem, seed, tries=1): return sifsga.nsga2(problem, seed=seed, settings=helper())
"""


@pytest.mark.parametrize(
    ("old", "new", "runs"),
    [
        ("nsga2", "spea2", 2),
        ("0.1", "0.2", 2),
        ("generations=2", "generations=3", 2),
        ("return 4", "return 6", 2),
        ("tries=1", "tries=2", 2),
        ("RATE =", "# only a remark\nRATE =", 0),
    ],
)
def test_edited_code_runs_again(made, old, new, runs):
    def algorithm(source):
        exec(source, space := {"__name__": "__main__"})
        return space["mine"]

    made(algorithms=algorithm(SCRIPT))
    assert made(algorithms=algorithm(SCRIPT.replace(old, new))) == runs


def test_a_damaged_store_file_is_made_again(made, tmp_path):
    made()
    file = next(tmp_path.rglob("*.json"))
    file.write_text(file.read_text()[:50])
    made()
    assert file.read_text().endswith("}")


@pytest.mark.parametrize(
    ("workers", "fail", "message"),
    [(1, lambda: 1 / 0, "ZeroDivision"), (2, partial(os._exit, 9), "died")],
)
def test_a_failed_run_is_named_while_the_others_finish(workers, fail, message):
    def flaky(problem, *, seed, settings):
        return fail() if seed == 2 else sifsga.nsga2(problem, seed=seed, settings=settings)

    with pytest.raises(sifsga.StudyError, match=f"flaky on 8x3, seed 2: .*{message}") as error:
        sifsga.Study(SHOP, [flaky, sifsga.nsga2], 3, settings=SMALL).run(
            workers=workers, store=None
        )
    assert len(error.value.runs) == 5 and list(error.value.failures) == [("8x3", "flaky", 2)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([], sifsga.nsga2), "at least one problem"),
        ((SHOP, ["nsga2"]), "must be a function"),
        (([SHOP, SHOP], sifsga.nsga2), "Two problems"),
        ((SHOP, sifsga.nsga2, [1, 1]), "only once"),
    ],
)
def test_a_faulty_study_is_refused(arguments, message):
    with pytest.raises(sifsga.InputError, match=message):
        sifsga.Study(*arguments)
