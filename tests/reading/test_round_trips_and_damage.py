"""Any shop survives being written and read, and any damaged file gives a shop or our error."""

import contextlib
import io
import random
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sifsga
import twin
from forms import LONG, ROWS, text, unnamed, workbook

pytestmark = pytest.mark.filterwarnings("ignore::sifsga.support.errors.InputWarning")

NUMBERS = st.integers(0, 10**7) | st.integers(0, 10**6).map(lambda n: n / 1000)
NAMES = st.sampled_from(
    ["=1+1", "<b>x</b>", "$a_1$", "[red]", "007", "7", "齿轮", "a,b", 'say "x"', "1.5", "a;b", "NA"]
)


@st.composite
def shops(draw):
    jobs, machines = draw(st.integers(1, 12)), draw(st.integers(1, 5))
    column = st.lists(NUMBERS, min_size=jobs, max_size=jobs)
    names = draw(st.none() | st.permutations(NAMES.elements).map(lambda names: names[:jobs]))
    data = draw(
        st.dictionaries(
            st.sampled_from(["due", "release", "tardiness_rate", "inventory_rate"]), column
        )
    )
    return sifsga.FlowShop(
        list(zip(*(draw(column) for _ in range(machines)), strict=True)), jobs=names, **data
    )


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@given(shop=shops())
def test_any_shop_written_and_read_back_is_the_same(tmp_path, suffix, shop):
    sifsga.write(shop, tmp_path / f"shop{suffix}")
    assert unnamed(sifsga.read(tmp_path / f"shop{suffix}")) == shop


SAMPLES = [
    text(ROWS),
    text(ROWS, "  "),
    text(LONG, ";"),
    text(zip(*ROWS, strict=True), "\t"),
    "job,M1,due\nA,1:30,2027-03-02 08:00\nB,2,15.03.2027\n",
    "number of jobs, number of machines\n2 2 1 1 1\ntimes\n1 2\n3 4\n",
    " instance a\n +++++++\n 2 2\n0 5 1 8\n0 9 1 3\n",
    "2 2\n0 5 1 8\n0 9 1 3\nReldue\n-1 20 -1 3\n-1 25 -1 4\n",
    "2\n3\n12345\n0\n20\n5 8 2\n1\n25\n9 3 7\n",
    "2\n3\n20 25\n5 8 2\n9 3 7\n",
]
DEBRIS = [
    b"",
    b",",
    b";",
    b"\n",
    b" ",
    b'"',
    b"-",
    b"0",
    b"9" * 400,
    b"1e999",
    b"\xff",
    b"\0",
    b"due",
    "²٣".encode(),
]


def damaged(data, draw):
    for _ in range(draw.randint(1, 4)):
        start = draw.randrange(len(data) + 1)
        data = (
            data[:start] + draw.choice(DEBRIS) + data[start + draw.choice([0, 1, 1, 3, 10, 9999]) :]
        )
    return data


def is_accepted(reader, file, data, **options):
    file.write_bytes(data)
    with contextlib.suppress(sifsga.InputError):
        return reader(file, **options) is not None
    return False


@pytest.mark.parametrize("sample", range(len(SAMPLES)))
def test_damaged_text_gives_a_shop_or_our_own_error(tmp_path, sample):
    draw, data = random.Random(sample), SAMPLES[sample].encode()
    options = {"start": "2027-03-01", "time_unit": "hours"}
    outcomes = {
        is_accepted(
            sifsga.read,
            tmp_path / "shop",
            damaged(data, draw),
            machines_in_rows=turn % 9 == 0,
            **options,
        )
        for turn in range(300)
    }
    assert outcomes == {True, False}


def test_a_damaged_workbook_gives_a_shop_or_our_own_error(tmp_path):
    draw, outcomes = random.Random(0), set()
    with zipfile.ZipFile(workbook(tmp_path, Jobs=ROWS)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for victim in [*parts] * 10:
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            for name, data in parts.items():
                archive.writestr(name, damaged(data, draw) if name == victim else data)
        outcomes.add(is_accepted(sifsga.read, tmp_path / "damaged.xlsx", content.getvalue()))
    assert outcomes == {True, False}


def test_a_damaged_result_gives_a_result_or_our_own_error(tmp_path):
    sifsga.save(sifsga.solve(twin.worked_example(), seed=1), tmp_path)
    draw, data = random.Random(0), (tmp_path / "result.json").read_bytes()
    assert {
        is_accepted(sifsga.load, tmp_path / "r.json", damaged(data, draw)) for _ in range(500)
    } == {True, False}
