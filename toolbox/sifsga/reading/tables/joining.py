"""Join a second table to the times: data of the same jobs, or orders of the products."""

from collections import Counter
from dataclasses import replace

from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, Table
from sifsga.reading.tables.jobs import DATA, Jobs, data_of, groups_of, job_names
from sifsga.reading.tables.naming import is_unique
from sifsga.reading.tables.spelling import loosely
from sifsga.reading.vocabulary.meaning import JOB_DATA
from sifsga.support.errors import InputError, listed


def key_column(jobs: Jobs, table: Table) -> Column | None:
    """The column of a second table that holds most of the names in the first."""
    names = set(map(loosely, jobs.names))

    def matches(column: Column) -> float:
        return sum(loosely(text) in names for text in column.texts) / len(column.cells)

    if (product := table.first("product")) and product.is_told:
        return product
    unknown = [
        c
        for c in table.having("ignore")
        if not c.is_told and not c.is_floats and "job" in jobs.data
    ]
    texts = [column for column in unknown if not all(text.isdecimal() for text in column.texts)]
    candidates = table.having("job", "product")
    if "job" in jobs.data and jobs.data["job"].meaning.role == "product":
        candidates.sort(key=lambda column: column.role != "product")
    best = max([*candidates, *table.having("family"), *texts], key=matches, default=None)
    return best if best and matches(best) else None


def are_orders(table: Table, key: Column | None) -> bool:
    if key is None:
        return False
    return key.role != "job" or (
        key.meaning.role == "product" and (bool(table.first("quantity")) or not is_unique(key))
    )


def adds_to(jobs: Jobs, table: Table) -> bool:
    """Whether a table that nobody named has something new about these jobs."""
    key = key_column(jobs, table)
    if key is None:
        return bool(
            table.first("product")
            and table.first("quantity")
            and "job" in jobs.data
            and jobs.data["job"].meaning.role == "product"
        )
    is_new = any(table.first(role) and role not in jobs.data for role in DATA)
    return (
        is_new
        or (are_orders(table, key) and key.role == "product")
        or bool(groups_of(table) and table.first("family") and not jobs.groups)
    )


def joined(jobs: Jobs, table: Table, source: str, options: Options) -> Jobs:
    key = key_column(jobs, table) or table.first("product") or table.first("job")
    data = {role: column for role, column in data_of(table).items() if role != "job"}
    groups, setup = groups_of(table), table.first("setup")
    if are_orders(table, key):
        assert key is not None
        jobs = _orders(jobs, table, key, options)
        rows, groups = list(range(len(table))), [*groups, *([] if key in groups else [key])]
    elif data or groups or setup:
        rows = _rows_of(jobs, table, source, options)
    else:
        raise InputError(
            f"Found no job data. Looked for a column job, and any of {listed(JOB_DATA)}; or for orders with a product. "
            "Say which column is which with --columns."
        )
    for role in data.keys() & jobs.data.keys():
        options.note(f"{data[role].label} of {source} replaces {jobs.data[role].label}.")
    added = [column.picked(rows) for column in groups]
    return replace(
        jobs,
        data=jobs.data | {role: column.picked(rows) for role, column in data.items()},
        groups=sorted(
            [*added, *jobs.groups],
            key=lambda column: (column.role != "family", column.role == "product"),
        ),
        setups=[setup.picked(rows)] * len(jobs.machines) if setup else jobs.setups,
    )


def _finder(names: list[str]) -> dict[str, int]:
    """The place of each name, as it is and in whatever letter case."""
    return {loosely(name): index for index, name in enumerate(names)} | {
        name: index for index, name in enumerate(names)
    }


def _rows_of(jobs: Jobs, table: Table, source: str, options: Options) -> list[int]:
    job = table.first("job")
    if not job and len(table) != len(jobs.names):
        raise InputError(
            f"There are {len(table)} rows for {len(jobs.names)} jobs. Add a column named job."
        )
    names = job_names(job) if job else jobs.names
    places = _finder(names)
    rows = [places.get(name, places.get(loosely(name), -1)) for name in jobs.names]
    if missing := [repr(name) for name, row in zip(jobs.names, rows, strict=True) if row < 0]:
        raise InputError(
            f"There is no row for the job {listed(missing)}. Add one, spelled the same."
        )
    if extra := sorted(set(range(len(names))) - set(rows)):
        options.note(
            f"Left out jobs of {source} that have no times: {listed([names[row] for row in extra])}."
        )
    return rows


def _orders(products: Jobs, table: Table, key: Column, options: Options) -> Jobs:
    places = _finder(products.names)
    rows = [places.get(name, places.get(loosely(name), -1)) for name in key.texts]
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
    if key.role != "job":
        key.assign(
            "product", key.reason if key.role == "product" else "it holds the names of the products"
        )
    names = _order_names(job, key, options) if job and job is not key else _numbered(key.texts)
    orders = products.picked(rows, names)
    return replace(orders, data=orders.data | {"job": job or key}, are_orders=True)


def _order_names(job: Column, product: Column, options: Options) -> list[str]:
    """An order of several products is a job for each."""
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
    """Orders without names of their own go by their products: Gear, Gear (2)."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered
