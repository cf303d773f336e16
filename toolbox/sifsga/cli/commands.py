"""`sifsga solve`, `evaluate` and `example`. Heavy modules load inside them, so that `--help` is quick."""

import gc
import json
import logging
import sys
from importlib.resources import as_file, files
from pathlib import Path
from typing import Annotated, Any

import typer

import sifsga
from sifsga.cli import flags
from sifsga.support.errors import InputError, within

app = typer.Typer(
    help="Schedule a flow shop: the best trade-offs between makespan, lateness and cost.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
log = logging.getLogger("sifsga")

_AS_GIVEN = "instance sheet jobs machines_in_rows batch_size inventory_rate tardiness_rate start time_unit"


@app.command()
def solve(
    context: typer.Context,
    file: flags.File,
    objectives: flags.Objectives = None,
    algorithm: flags.Algorithm = "solver",
    time_limit: flags.TimeLimit = None,
    evaluations: flags.Evaluations = None,
    seed: flags.Seed = None,
    workers: flags.Workers = None,
    weights: flags.Weights = None,
    front_size: flags.FrontSize = "50",
    out: flags.Out = None,
    as_json: flags.Json = False,
    instance: flags.Instance = None,
    sheet: flags.Sheet = None,
    jobs: flags.Jobs = None,
    machines: flags.Machines = None,
    machines_in_rows: flags.MachinesInRows = False,
    batch_size: flags.BatchSize = None,
    inventory_rate: flags.InventoryRate = None,
    tardiness_rate: flags.TardinessRate = None,
    start: flags.Start = None,
    time_unit: flags.TimeUnit = None,
) -> None:
    """Find the best trade-offs, and recommend one schedule."""
    from sifsga.cli.terminal import show_result
    from sifsga.results.stored import summary

    shares, size = flags.weights(weights), flags.front_size(front_size)
    if out:
        _check_out(out, inputs=[file, jobs or file])
    shop = _read(context.params)
    with within(file):
        shop = shop if objectives is None else shop.replace(objectives=flags.names(objectives))
    result = sifsga.solve(
        shop,
        algorithm=algorithm,
        time_limit=time_limit,
        evaluations=evaluations,
        seed=seed,
        workers=workers,
        weights=shares,
        front_size=size,
    )
    if result.interrupted:
        log.warning("Interrupted: this is the best front so far.")
    try:
        if as_json:
            print(json.dumps(summary(result)), flush=True)
        else:
            show_result(result)
    finally:  # a closed pipe must not cost the files
        if out:
            sifsga.save(result, out)
            log.info("Wrote the schedule to %s. Open %s to compare the alternatives.", out, out / "report.html")


@app.command()
def evaluate(
    context: typer.Context,
    file: flags.File,
    sequence: flags.Sequence = None,
    as_json: flags.Json = False,
    instance: flags.Instance = None,
    sheet: flags.Sheet = None,
    jobs: flags.Jobs = None,
    machines: flags.Machines = None,
    machines_in_rows: flags.MachinesInRows = False,
    batch_size: flags.BatchSize = None,
    inventory_rate: flags.InventoryRate = None,
    tardiness_rate: flags.TardinessRate = None,
    start: flags.Start = None,
    time_unit: flags.TimeUnit = None,
) -> None:
    """Score one sequence on every objective that the file supports."""
    from sifsga.cli.terminal import show_values
    from sifsga.support.text import plain

    shop = _read(context.params)
    with within(file):
        values = {name: plain(value) for name, value in shop.score(flags.names(sequence)).items()}
    if as_json:
        print(json.dumps({"format": 1, "jobs": shop.jobs, "machines": shop.machines, "values": values}))
    else:
        show_values(values)


@app.command()
def example(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Where to write it, as xlsx or CSV.")] = Path(
        "orders.xlsx"
    ),
) -> None:
    """Write an example shop, to try out or to fill in with your own jobs."""
    file = file / "orders.xlsx" if file.is_dir() else file
    if file.exists():
        raise InputError(f"{file} exists already. Give another name, as in: sifsga example template.xlsx")
    log.setLevel(logging.WARNING)  # what was understood of our own file is no news
    with as_file(files("sifsga.cli") / "example.csv") as source:
        sifsga.write(sifsga.read(source), file)
    print(f"Wrote {file}, with times in hours. Next: sifsga solve {file} --out plan")


def _version(asked: bool) -> None:
    if asked:
        print(f"sifsga {sifsga.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    pass


def _read(given: dict[str, Any]) -> "sifsga.FlowShop":
    options = {name: given[name] for name in _AS_GIVEN.split()}
    return sifsga.read(given["file"], machines=flags.names(given["machines"]), **options)


def _check_out(out: Path, inputs: list[str]) -> None:
    from sifsga.support.atomic import check_writable
    from sifsga.writing.saving import FILES

    check_writable(out, FILES)
    for name in inputs:
        if Path(name).resolve() in [(out / written).resolve() for written in FILES]:
            raise InputError(f"{name} would be overwritten by a result of that name. Choose another --out.")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.INFO)
    gc.set_threshold(200_000)  # loading the libraries makes many objects and no garbage
    try:
        app(prog_name="sifsga")
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    finally:
        gc.freeze()  # spares a last collection on the way out
