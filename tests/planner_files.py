"""Random shops as planners save them: in any layout and language, and with further columns."""

import random
from typing import NamedTuple

from forms import saved, text, workbook

JOB = [
    "Job",
    "Auftrag",
    "N° OF",
    "Pedido",
    "工单号",
    "製番",
    "주문번호",
    "Заказ",
    "Zlecenie",
    "İş No",
    "Mã đơn hàng",
]
WORK = [
    ["Saw", "Order picking", "Drill", "Colour coating", "Weld", "Quality check", "Pack"],
    ["Sägen", "Drehen", "Fräsen", "Räumen", "Läppen", "Nieten", "Entgraten"],
    ["裁切", "車縫", "整燙", "品管", "貼合", "打磨", "包裝"],
    ["Hermle", "Mazak", "Okuma", "Trumpf", "Amada", "Haas", "Zeiss"],
    [f"M{number}" for number in range(1, 8)],
    [f"Máquina {number}" for number in range(1, 8)],
]
# The last names of each kind are in no vocabulary, so that the values alone must tell.
NAMES = {
    "due": [
        "Due_Date",
        "LIEFERTERMIN",
        "Fecha de entrega",
        "交货期",
        "납기",
        "Срок",
        "Scadenza",
        "Skiladagur",
    ],
    "quantity": ["Qty", "Bestellmenge", "Qtde", "数量", "Ilość", "Jumlah", "Số lượng", "Kiekis"],
    "price": ["Unit price", "Prix", "単価", "Цена", "Fiyat", "Prijs", "Kaina"],
    "priority": ["Prio", "Priorità", "优先级", "Öncelik", "Priorita", "Svarba"],
    "number": ["Order No", "Auftragsnummer", "Ordem", "訂單編號", "Číslo zakázky", "Pöntun"],
    "customer": ["Customer", "Kunde", "客户", "Klientas"],
}


class Plan(NamedTuple):
    jobs: list[str]
    machines: list[str]
    times: list[list[int]]
    extras: dict[str, tuple[str, list]]
    """By kind: the name and the cells."""


def random_plan(draw, kinds):
    count, machines = draw.randint(8, 30), draw.choice(WORK)[: draw.randint(2, 7)]
    most = draw.choice([12, 20, 40])
    times = [[draw.randint(most // 6, most) for _ in machines] for _ in range(count)]
    length = (count + len(machines)) * most * 6 // 10
    makers = {
        "due": lambda: [draw.randint(length // 3, length) for _ in times],
        "quantity": lambda: draw.sample([100, 150, 200, 250, 500, 1000] * 5, count),
        "price": lambda: [round(draw.uniform(90, 900), 2) for _ in times],
        "priority": lambda: draw.sample([1, 2, 3] * 10, count),
        "number": lambda: draw.sample(range(5_200_000, 5_201_000), count),
        "customer": lambda: [draw.choice(["ACME", "Nord AG", "华东"]) for _ in times],
    }
    extras = {kind: (draw.choice(NAMES[kind]), makers[kind]()) for kind in kinds}
    return Plan(
        [f"K-{number}" for number in draw.sample(range(100, 999), count)], machines, times, extras
    )


def rows_of(plan, draw):
    """A row per job, with the further columns anywhere; or a row per operation."""
    job = draw.choice(JOB)
    if draw.random() < 0.2:
        names = draw.choice(
            [("machine", "time"), ("Arbeitsplatz", "Dauer"), ("設備", "工時"), ("Vél", "Tími")]
        )
        rows = [[job, *names, *(name for name, _ in plan.extras.values())]]
        for index, times in enumerate(plan.times):
            extras = [cells[index] for _, cells in plan.extras.values()]
            rows += [
                [plan.jobs[index], *operation, *extras]
                for operation in zip(plan.machines, times, strict=True)
            ]
        return rows
    columns = [
        [name, *times]
        for name, times in zip(plan.machines, zip(*plan.times, strict=True), strict=True)
    ]
    for name, cells in plan.extras.values():
        columns.insert(
            draw.choice([0, len(columns), draw.randint(0, len(columns))]), [name, *cells]
        )
    columns.insert(0, [job, *plan.jobs])
    return columns if draw.random() < 0.15 else [list(row) for row in zip(*columns, strict=True)]


def planners_file(folder, seed, extras=True):
    draw = random.Random(seed)
    plan = random_plan(draw, draw.sample(list(NAMES), draw.randint(1, 3)) if extras else [])
    rows = draw.choice([[], [["Plan 12"], []], [["# exported 2027-03-01"]]]) + rows_of(plan, draw)
    if draw.random() < 0.1:
        return plan, workbook(folder, Plan=rows)
    return plan, saved(
        folder,
        text(rows, draw.choice(",;\t")),
        encoding=draw.choice(["utf-8", "utf-8-sig", "utf-16"]),
    )
