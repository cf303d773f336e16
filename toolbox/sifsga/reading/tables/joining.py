"""Join a second table to the times: data of the same jobs, or orders of the products."""

from collections import Counter
from dataclasses import replace

from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, Table
from sifsga.reading.tables.job_columns import (
    DATA,
    JobColumns,
    data_of,
    family_columns_of,
    job_names,
)
from sifsga.reading.tables.spelling import loose_name
from sifsga.reading.vocabulary.meaning import JOB_DATA
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option


def key_column(jobs: JobColumns, table: Table) -> Column | None:
    """The column of a second table that holds most of the names in the first."""
    names = set(map(loose_name, jobs.names))

    def matches(column: Column) -> float:
        return sum(loose_name(text) in names for text in column.texts) / len(column.cells)

    if (product := table.first("product")) and product.is_given:
        return product
    unknown = [
        c
        for c in table.having("ignore")
        if not c.is_given and not c.is_floats and "job" in jobs.data
    ]
    texts = [column for column in unknown if not all(text.isdecimal() for text in column.texts)]
    candidates = table.having("job", "product")
    if "job" in jobs.data and jobs.data["job"].name_role == "product":
        candidates.sort(key=lambda column: column.role != "product")
    best = max([*candidates, *table.having("family"), *texts], key=matches, default=None)
    return best if best and matches(best) else None


def are_orders(table: Table, key: Column) -> bool:
    """Whether a second table lists orders of the products that its column `key` names."""
    return key.role != "job" or (
        key.name_role == "product" and (bool(table.first("quantity")) or not key.is_unique)
    )


def adds_to(jobs: JobColumns, table: Table) -> bool:
    """Whether a table that nobody named has something new about these jobs."""
    key = key_column(jobs, table)
    if key is None:
        return bool(
            table.first("product")
            and table.first("quantity")
            and "job" in jobs.data
            and jobs.data["job"].name_role == "product"
        )
    is_new = any(table.first(role) and role not in jobs.data for role in DATA)
    return (
        is_new
        or (are_orders(table, key) and key.role == "product")
        or bool(table.first("family") and not jobs.family_columns)
    )


def join_table(jobs: JobColumns, table: Table, source: str, options: Options) -> JobColumns:
    """The jobs with the data or the orders in `table`, which messages call `source`."""
    key = key_column(jobs, table) or table.first("product") or table.first("job")
    data = {role: column for role, column in data_of(table).items() if role != "job"}
    family_columns = family_columns_of(table)
    setup = table.first("setup")
    if key and are_orders(table, key):
        jobs = _orders(jobs, table, key, options)
        rows = list(range(len(table)))
        if key not in family_columns:
            family_columns.append(key)
    elif data or family_columns or setup:
        rows = _rows_of(jobs, table, source, options)
    else:
        raise InputError(
            f"Found no job data. Looked for a column job, and any of {listed(JOB_DATA)}; or for "
            "orders with a product. "
            + Message("Say which column is which with {}.", Option("columns"))
        )
    for role in data.keys() & jobs.data.keys():
        options.note(f"{data[role].label} of {source} replaces {jobs.data[role].label}.")
    added = [column.picked(rows) for column in family_columns]
    return replace(
        jobs,
        data=jobs.data | {role: column.picked(rows) for role, column in data.items()},
        family_columns=sorted(
            [*added, *jobs.family_columns],
            key=lambda column: (column.role != "family", column.role == "product"),
        ),
        setups=[setup.picked(rows)] * len(jobs.machines) if setup else jobs.setups,
    )


def _indices_in(names: list[str], wanted: list[str]) -> list[int]:
    """The index in `names` of each wanted name, or -1. An exact match beats a loose one."""
    places = {loose_name(name): index for index, name in enumerate(names)}
    places |= {name: index for index, name in enumerate(names)}
    return [places.get(name, places.get(loose_name(name), -1)) for name in wanted]


def _rows_of(jobs: JobColumns, table: Table, source: str, options: Options) -> list[int]:
    """The index of each job's row in a second table."""
    job = table.first("job")
    if not job and len(table) != len(jobs.names):
        raise InputError(
            f"There are {len(table)} rows for {len(jobs.names)} jobs. Add a column named job."
        )
    names = job_names(job) if job else jobs.names
    rows = _indices_in(names, jobs.names)
    if missing := [repr(name) for name, row in zip(jobs.names, rows, strict=True) if row < 0]:
        raise InputError(
            f"There is no row for the job {listed(missing)}. Add one, spelled the same."
        )
    if extra := sorted(set(range(len(names))) - set(rows)):
        options.note(
            f"Left out jobs of {source} that have no times: "
            f"{listed([names[row] for row in extra])}."
        )
    return rows


def _orders(products: JobColumns, table: Table, key: Column, options: Options) -> JobColumns:
    """A job for each order in `table`, with the times of the product that `key` names."""
    rows = _indices_in(products.names, key.texts)
    if -1 in rows:
        name = key.texts[rows.index(-1)]
        fault = (
            f"there are no times for the product {name!r}" if name else "the order has no product"
        )
        raise key.error(
            rows.index(-1),
            f"{fault}. Add it to the table of times, or choose from: {listed(products.names)}.",
        )
    if unused := sorted(set(range(len(products.names))) - set(rows)):
        options.note(f"No order is for {listed([products.names[row] for row in unused])}.")
    job = table.first("job")
    if key.role not in ("job", "product"):
        key.assign("product", "it holds the names of the products")
    names = _order_names(job, key, options) if job and job is not key else _numbered(key.texts)
    orders = products.picked(rows, names)
    return replace(orders, data=orders.data | {"job": job or key}, are_orders=True)


def _order_names(job: Column, product: Column, options: Options) -> list[str]:
    """The jobs' names. An order of several products is a job for each, as in `SO-1/Shelf`."""
    counts = Counter(job.texts)
    lines = [
        f"{name}/{item}" if name and counts[name] > 1 else name
        for name, item in zip(job.texts, product.texts, strict=True)
    ]
    names = job_names(replace(job, cells=list(lines)))
    if several := [line for line in lines if line not in counts]:
        options.note(f"An order of several products is a job for each: {listed(several, most=4)}.")
    return names


def _numbered(names: list[str]) -> list[str]:
    """Names for orders that have none, after their products: Gear, Gear (2)."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered
