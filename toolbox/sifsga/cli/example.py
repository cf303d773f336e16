"""`sifsga example`: write an example shop."""

import logging
from importlib.resources import as_file, files
from pathlib import Path
from typing import Annotated, Any

import typer

import sifsga
from sifsga.support.errors import InputError
from sifsga.writing.examples.full import full_example
from sifsga.writing.examples.routes import routes_example

log = logging.getLogger("sifsga")


def example(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="Where to write it, as xlsx or CSV.")
    ] = Path("orders.xlsx"),
    full: Annotated[
        bool,
        typer.Option(
            "--full", help="A workbook with orders, shifts, set-ups and parallel machines."
        ),
    ] = False,
    routes: Annotated[
        bool,
        typer.Option(
            "--routes", help="A workbook of a job shop, with routes and a choice of machines."
        ),
    ] = False,
) -> None:
    """Write an example shop, to try out or to fill in with your own jobs."""
    if file.is_dir():
        file /= "orders.xlsx"
    if file.exists():
        raise InputError(
            f"{file} exists already. Give another name, as in: sifsga example template.xlsx"
        )
    if full and routes:
        raise InputError("--full and --routes are two examples. Give one of them.")
    if full or routes:
        _write_sheets(file, full_example() if full else routes_example())
        print(f"Wrote {file}; its first sheet explains it. Next: sifsga plan {file} --out plan")
        return
    log.setLevel(logging.WARNING)  # what was understood of our own file is no news
    with as_file(files("sifsga.cli") / "example.csv") as source:
        sifsga.write(sifsga.read(source), file)
    print(f"Wrote {file}, with times in hours. Next: sifsga plan {file} --out plan")


def _write_sheets(file: Path, sheets: dict[str, list[Any]]) -> None:
    from sifsga.support.atomic import write_file
    from sifsga.writing.write import as_xlsx

    if file.suffix.lower() != ".xlsx":
        raise InputError(f"This example has several sheets. Name it {file.with_suffix('.xlsx')}.")
    write_file(file, as_xlsx(sheets))
