"""`sifsga example`."""

import logging
from importlib.resources import as_file, files
from pathlib import Path
from typing import Annotated

import typer

import sifsga
from sifsga.support.errors import InputError

log = logging.getLogger("sifsga")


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
