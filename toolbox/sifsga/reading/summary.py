"""The summary of a shop that is shown after reading it."""

from sifsga.problems.flowshop import FlowShop
from sifsga.reading.options import Options
from sifsga.reading.tables.job_columns import JobColumns
from sifsga.support.errors import listed

_LABELS = {
    "job": "Job names",
    "due": "Due dates",
    "release": "Release times",
    "tardiness_rate": "Tardiness rates",
    "inventory_rate": "Inventory rates",
}


def summary(shop: FlowShop, jobs: JobColumns, options: Options) -> list[str]:
    """A line each on the shop's size, its job data, its calendar and its features, if any."""
    sizes = f"{shop.size} jobs on {len(shop.machines)} machines: {listed(shop.machines, most=200)}"
    lines = (sizes, _job_data(shop, jobs, options), _calendar(shop), _features(shop))
    return list(filter(None, lines))


def _job_data(shop: FlowShop, jobs: JobColumns, options: Options) -> str:
    used = [role for role in _LABELS if role in jobs.data and role not in options.given]
    parts = [f"{_LABELS[role]}: {jobs.source_of(role)}." for role in used]
    rates = ["tardiness_rate", "inventory_rate"]
    if shop.due is None:
        parts.append("No due dates.")
        rates.remove("tardiness_rate")
    parts += [f"{_LABELS[rate]}: {getattr(shop, rate)[0]:g}." for rate in rates if rate not in used]
    return f"{' '.join(parts)} Batches of {shop.batch_size}."


def _calendar(shop: FlowShop) -> str:
    if not shop.start:
        return ""
    if shop.shifts:
        working_time = f"Shifts: {listed(shop.shifts)}."
    else:
        working_time = "Time runs without breaks: nights and weekends count as working time."
    return f"Times are {shop.time_unit} from {shop.start:%Y-%m-%d %H:%M}. {working_time}"


def _features(shop: FlowShop) -> str:
    parts = []
    if shop.closed:
        parts.append(f"Closed: {listed(shop.closed, most=6)}.")
    if shop.parallel:
        counts = [
            f"{stage}={count}"
            for stage, count in zip(shop.machines, shop.units, strict=True)
            if count > 1
        ]
        parts.append(f"Parallel machines: {listed(counts)}.")
    if shop.setups is not None:
        between = "jobs"
        if shop.families:
            between = f"the families {listed(dict.fromkeys(shop.families), most=8)}"
        parts.append(f"Set-ups between {between}.")
    if shop.skips is not None:
        parts.append(f"Skipped operations: {shop.skips.sum():,}.")
    if shop.flow != "buffered":
        parts.append(f"Flow: {shop.flow}.")
    return " ".join(parts)
