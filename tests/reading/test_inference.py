"""What names, values and shape tell, and that each warning's own advice settles it."""

import warnings

import pandas as pd
import pytest

import sifsga
from forms import saved, text, workbook

TIMES = [[12, 30], [9, 22], [15, 41], [20, 18], [11, 25], [17, 33], [8, 29], [14, 20]]
JOBS = list("ABCDEFGH")


def with_column(folder, name, cells):
    rows = ([job, *times, cell] for job, times, cell in zip(JOBS, TIMES, cells, strict=True))
    return saved(folder, text([["job", "Hermle", "Mazak", name], *rows]))


def doubted(file, **options):
    with pytest.warns(sifsga.InputWarning) as caught:
        shop = sifsga.read(file, **options)
    assert shop.warnings == tuple(str(warning.message) for warning in caught)
    return shop, " ".join(shop.warnings)


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("utf-8", "ORDER_NO;OrderQty;Order picking;Colour coating;dueDate"),
        ("gbk", "订单编号;数量;下料;焊接;交货期"),
        ("cp950", "工單號碼;數量;裁切;車縫;交期"),
        ("cp932", "製番;個数;切断;曲げ;納期"),
        ("cp949", "작업번호;수량;절단;용접;납기"),
        ("cp1252", "Auftrags-Nr.;Stückzahl;Sägen;Fräsen;Liefertermin"),
        ("utf-8", "Auftrag;Bestellmenge;Saegen;Fraesen;FAELLIGKEIT"),
        ("cp1252", "N° OF;Qté;Découpe;Pliage;Délai"),
        ("cp1252", "Nº pedido;Cant.;Corte;Costura;Fecha de entrega"),
        ("cp1252", "Ordem;Qtde;Dobra;Solda;Prazo"),
        ("cp1252", "Commessa;Q.tà;Taglio;Saldatura;Scadenza"),
        ("cp1252", "Ordernr;Aantal;Zagen;Boren;Leverdatum"),
        ("cp1250", "Nr zlecenia;Ilość [szt.];Cięcie;Gięcie;Termin"),
        ("cp1250", "Číslo zakázky;Počet kusů;Řezání;Broušení;Termín"),
        ("cp1251", "№ заказа;Кол-во;Токарная;Сварка;Срок"),
        ("cp1254", "İş No;Sipariş Miktarı;Kesim;Dikiş;Teslim Süresi"),
        ("utf-8", "No. Pesanan;Jumlah;Potong;Jahit;Tenggat"),
        ("utf-8", "Mã đơn hàng;Số lượng;Cắt;May;Hạn giao"),
    ],
)
def test_names_alone_tell_the_roles_and_the_code_page(tmp_path, encoding, header):
    shop = sifsga.read(
        saved(tmp_path, f"{header}\n7;5;4;6;9\n3;8;7;2;6\n5;6;3;5;8\n", encoding=encoding),
        strict=True,
    )
    assert (shop.jobs, list(shop.machines), shop.due.tolist()) == (
        ("7", "3", "5"),
        header.split(";")[2:4],
        [9, 6, 8],
    )


def test_a_user_may_add_words(tmp_path, monkeypatch):
    file = with_column(tmp_path, "Skil", [20, 25, 14, 30, 22, 19, 27, 16])
    monkeypatch.setenv(
        "SIFSGA_VOCABULARY", str(saved(tmp_path, '[is]\ndue = "skil"', "words.toml"))
    )
    assert sifsga.read(file).due[0] == 20


@pytest.mark.parametrize(
    ("cells", "why"),
    [
        ([5200311, 5200325, 5200318, 5200402, 5200377, 5200290, 5200333, 5200351], "order numbers"),
        ([1, 2, 1, 3, 2, 1, 3, 2], "codes"),
        ([100, 500, 250, 1000, 100, 200, 50, 500], "lot sizes"),
        ([199.99, 349.5, 89.9, 1200.45, 75.25, 410.1, 99.99, 640.8], "prices"),
        ([90, 181, 240, 66, 203, 152, 119, 231], "due dates"),
        ([0, 1, 0, 0, 1, 0, 0, 0], "yes and no"),
        ([0.9, 0.85, 1, 0.7, 0.95, 0.9, 0.8, 1], "shares"),
        ([2027] * 8, "years"),
    ],
)
def test_values_unlike_times_are_doubted_and_the_advice_settles_it(tmp_path, cells, why):
    file = with_column(tmp_path, "Xyz", cells)
    shop, said = doubted(file)
    assert "'Xyz'" in said and why in said
    options = [option for warning in shop.warnings for option in warning.options]
    assert len(options) == 2
    for option in options:
        machines = sifsga.read(file, columns=option.value, strict=True).machines
        assert ("Xyz" in machines) == (option.value == {"machine": "Xyz"})


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("Xyz", [15] * 8),
        ("Xyz", [240, 240, 300, 180, 240, 360, 300, 240]),
        ("Oven", [190, 415, 262, 95, 330, 505, 148, 277]),
    ],
)
def test_a_slow_oven_or_a_constant_wash_is_no_doubt(tmp_path, name, cells):
    assert name in sifsga.read(with_column(tmp_path, name, cells), strict=True).machines


BARE = "3 4 5\n2 5 1\n7 2 2\n1 9 4\n"


@pytest.mark.parametrize(
    "content",
    [
        f"4 3\n{BARE}",
        f"4\n{BARE}",
        f"Shop of week 12\n4 3\n{BARE}UB 31\n",
        f"// times\n```\n{BARE}```\n",
        f"Jobs,4\nMachines,3\n{BARE.replace(' ', ',')}",
        f"Liczba zadań: 4\nLiczba maszyn: 3\n{BARE}",
        f"Nombre de tâches : 4\nNombre de machines : 3\n{BARE}",
        f"Plan week 12\n\nM1 M2 M3\n{BARE}",
        "    1  2  3  4\nM1  3  2  7  1\nM2  4  5  2  9\nM3  5  1  2  4\n",
        ",471,480,492,499\nM1,3,2,7,1\nM2,4,5,2,9\nM3,5,1,2,4\n",
        f"n=4, m=3\n{BARE}",
        f"4 jobs, 3 machines\n{BARE}",
        "p = [3 4 5; 2 5 1; 7 2 2; 1 9 4];\n",
        "Job 1: 3, 4, 5\nJob 2: 2, 5, 1\nJob 3: 7, 2, 2\nJob 4: 1, 9, 4\n",
        "Machine 1: 3 2 7 1\nMachine 2: 4 5 2 9\nMachine 3: 5 1 2 4\n",
        "Job Machine 1 Machine 2 Machine 3\n1 3 4 5\n2 2 5 1\n3 7 2 2\n4 1 9 4\n",
        '"M1","M2","M3"\n"1",3,4,5\n"2",2,5,1\n"3",7,2,2\n"4",1,9,4\n',
        "job,times,due\nA,3 4 5,20\nB,2 5 1,14\nC,7 2 2,30\nD,1 9 4,9\n",
        "4 3\n1 3 4 5\n2 2 5 1\n3 7 2 2\n4 1 9 4\n",
        "times = [[3, 4, 5], [2, 5, 1], [7, 2, 2], [1, 9, 4]]\n",
        "nbJobs = 4;\nnbMchs = 3;\nOpDurations = [\n[3, 4, 5],\n[2, 5, 1],\n[7, 2, 2],\n[1, 9, "
        "4]\n];\n",
        "Job,A,B,C,D\nMachine A,3,2,7,1\nMachine B,4,5,2,9\nMachine C,5,1,2,4\n",
        "Auftrag,K-7,K-3,K-9,K-4\nSägen,3,2,7,1\nDrehen,4,5,2,9\nXyz,5,1,2,4\n",
        "| Job | M1 | M2 | M3 |\n|---|--:|--:|--:|\n| A | 3 | 4 | 5 |\n| B | 2 | 5 | 1 "
        "|\n|C|7|2|2|\n|D|1|9|4|\n",
    ],
)
def test_each_layout_of_a_matrix_gives_the_same_times(tmp_path, content):
    assert sifsga.read(saved(tmp_path, content), strict=True).times.tolist() == [
        [3, 4, 5],
        [2, 5, 1],
        [7, 2, 2],
        [1, 9, 4],
    ]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("job,S1,P1,S2,P2\nA,1,4,2,5\nB,2,7,1,3\nC,1,5,2,6\n", "'S1' and 'P1'"),
        ("j,p1,p2,d\n1,4,6,9\n2,3,8,5\n3,5,4,7\n4,2,7,8\n", "'d' was read as a due date"),
        ("job,Saw,Drill\nA,3,4\nB,2,5\nCapacity,480,480\n", "Row 4 (Capacity)"),
        ("4\n3\n" + "\n".join(BARE.split()), "job by job"),
        (
            "job,M1_mean,M1_std,M2_mean,M2_std\nA,3,0.5,4,1\nB,5,0.2,6,0.4\n",
            "'M1_mean' and 'M1_std'",
        ),
        ("job,stage,machine,time\n1,cut,a,3\n1,cut,b,4\n1,sew,c,5\n2,cut,a,2\n", "pass them all"),
        ("job,machine,time\nA,Saw,2\nA,Drill,3\nA,Saw,2\nB,Saw,1\n", "Row 4 repeats row 2"),
        ("job,M1,M2\nA,3,4\nB,2,5\n\njob,due\nA,10\nB,12\n", "jobs="),
        ("job,Cut rate,Weld rate\nA,30,40\nB,20,50\n", "times='pieces-per-hour'"),
        ("job,Cut,due,deadline\nA,1,2,3\n", "both look like due"),
        ("job,Cut,Weld,due\nA,30,40,46448\nB,20,50,46450\n", "day numbers"),
        ("job,Cut,Weld\nA,3,~4\nB,2,~5\n", "no plain number"),
        ("job,Cut,Weld\nA,3,N/A\nB,2,5\n", "skips=True"),
        (",A,B,C,D\nTagliare,4,6,3,2\nCucire,3,8,2,5\nStirare,3,4,2,5\n", "machines_in_rows=True"),
        ("job,operation,time\nA,1,2\nA,2,3\nA,3,3\nB,1,1\nB,2,4\n", "only count"),
        ("job,machine,time\nA,Saw,2\nA,Drill,3\nB,Saw,1\nB,Dril,4\n", "'Drill' and 'Dril'"),
    ],
)
def test_an_ambiguous_table_gets_a_warning_that_names_the_doubt(tmp_path, content, words):
    assert words in doubted(saved(tmp_path, content))[1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("job,Saw,Drill\nA,1,2\nWeek 2\nB,3,4\n", "Row 3.*no times at all"),
        ("job,Saw,Drill\n", "Nothing stands below row 1"),
    ],
)
def test_a_refusal_names_the_true_cause(tmp_path, content, cause):
    with pytest.raises(sifsga.InputError, match=cause):
        sifsga.read(saved(tmp_path, content))


def test_an_operation_list_may_spell_a_name_in_two_ways_and_number_its_machines(tmp_path):
    content = (
        "order,work centre,resource id,hours\n"
        "A1,Saw,30,2\na1,Drill,10,3\nB,SAW,30,1\nB,Drill,10,4\n"
    )
    shop = sifsga.read(saved(tmp_path, content), strict=True)
    assert (shop.jobs, shop.machines, shop.times.tolist()) == (
        ("A1", "B"),
        ("Saw", "Drill"),
        [[2, 3], [1, 4]],
    )


def test_any_column_of_any_table_takes_any_role(tmp_path):
    times = saved(tmp_path, "price,due,total,job\nA,Saw,2,9\nA,Drill,3,9\nB,Saw,1,9\nB,Drill,4,9\n")
    jobs = saved(tmp_path, "x,y,z\n5,B,1\n7,A,2\n", "jobs.csv")
    for columns in (
        "job=price,machine=due,time=total,ignore=job,job=jobs:2,due=x,release=z",
        {
            "job": ["times:1", "jobs:y"],
            "machine": 2,
            "time": 3,
            "ignore": 4,
            "due": 1,
            "release": 3,
        },
    ):
        shop = sifsga.read(times, jobs=jobs, columns=columns, strict=True)
        assert (shop.times.tolist(), shop.due.tolist(), shop.release.tolist()) == (
            [[2, 3], [1, 4]],
            [7, 5],
            [2, 1],
        )


def test_a_column_among_numbered_ones_goes_by_its_name_or_by_a_marked_place():
    frame = pd.DataFrame([["A", 3, 4, 9], ["B", 2, 5, 8]], columns=["job", 1, 2, 3])
    for column in ("3", "#4"):
        assert sifsga.FlowShop.from_frame(frame, columns={"due": column}).due.tolist() == [9, 8]


@pytest.mark.parametrize(
    "options",
    [
        {"machines_in_rows": True},
        {"header": True},
        {"hidden_rows": "skip"},
        {"due_at": "17:00"},
        {"sheet": 1},
        {"instance": 2},
        {"columns": "due=1"},
        {"times": "per-piece"},
        {"start": "2027-03-01"},
    ],
    ids=str,
)
def test_an_option_that_cannot_apply_is_not_ignored(tmp_path, options):
    with warnings.catch_warnings(action="ignore"), pytest.raises(sifsga.InputError):
        sifsga.read(saved(tmp_path, "3 2\n0 4 1 6\n0 7 1 2\n0 3 1 5\n"), strict=True, **options)


def test_a_second_sheet_of_times_is_a_doubt(tmp_path):
    rows = [["job", "Saw", "Drill"], ["A", 1, 2], ["B", 3, 4]]
    file = workbook(tmp_path, March=rows, April=rows)
    assert "'April'" in doubted(file)[1] and not sifsga.read(file, sheet="April").warnings
