"""Say what was understood."""

from sifsga.problems.flowshop import FlowShop
from sifsga.reading.options import Options
from sifsga.reading.tables.jobs import Jobs
from sifsga.support.errors import listed

_LABELS = {"job": "Job names", "due": "Due dates", "release": "Release times"}
_LABELS |= {"tardiness_rate": "Tardiness rates", "inventory_rate": "Inventory rates"}


def summary(shop: FlowShop, jobs: Jobs, options: Options) -> list[str]:
    sizes = f"{shop.size} jobs on {len(shop.machines)} machines: {listed(shop.machines, most=200)}"
    return [
        line
        for line in (sizes, _job_data(shop, jobs, options), _clock(shop), _features(shop))
        if line
    ]


def _job_data(shop: FlowShop, jobs: Jobs, options: Options) -> str:
    used = {
        role: jobs.source_of(role)
        for role in _LABELS
        if role in jobs.data and role not in options.given
    }
    parts = [f"{_LABELS[role]}: {source}." for role, source in used.items()]
    parts += ["No due dates."] * (shop.due is None)
    rates = ("inventory_rate",) if shop.due is None else ("tardiness_rate", "inventory_rate")
    parts += [f"{_LABELS[rate]}: {getattr(shop, rate)[0]:g}." for rate in rates if rate not in used]
    return f"{' '.join(parts)} Batches of {shop.batch_size}."


def _clock(shop: FlowShop) -> str:
    if not shop.start:
        return ""
    hours = "Time runs without breaks: nights and weekends count as working time."
    hours = f"Shifts: {listed(shop.shifts)}." if shop.shifts else hours
    return f"Times are {shop.time_unit} from {shop.start:%Y-%m-%d %H:%M}. {hours}"


def _features(shop: FlowShop) -> str:
    parts = [f"Closed: {listed(shop.closed, most=6)}."] * bool(shop.closed)
    if shop.parallel:
        counts = [
            f"{stage}={count}"
            for stage, count in zip(shop.machines, shop.units, strict=True)
            if count > 1
        ]
        parts.append(f"Parallel machines: {listed(counts)}.")
    if shop.setups is not None:
        between = (
            f"the families {listed(dict.fromkeys(shop.families), most=8)}"
            if shop.families
            else "jobs"
        )
        parts.append(f"Set-ups between {between}.")
    if shop.skips is not None:
        parts.append(f"Skipped operations: {shop.skips.sum():,}.")
    return " ".join(parts + [f"Flow: {shop.flow}."] * (shop.flow != "buffered"))
