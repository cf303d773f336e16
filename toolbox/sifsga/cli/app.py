"""`sifsga app`: start the local page."""

import logging
import os
import sys
from pathlib import Path
from typing import Annotated

import typer
from platformdirs import user_data_path

from sifsga.cli.flags import flag


def local_page(
    folder: Annotated[
        Path | None,
        typer.Option(
            "--dir", metavar="DIR", help="Where plans are kept. By default, in your data folder."
        ),
    ] = None,
    port: Annotated[
        int | None, flag("N", "The port on 127.0.0.1. By default 8642, or any that is free.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the page's address.")
    ] = False,
) -> None:
    """Plan in your browser: drop a workbook, check it, plan, print and replan."""
    from sifsga.app.server import serve

    logging.getLogger("sifsga").handlers = [logging.NullHandler()]  # the page shows the notices
    serve(folder or user_data_path("sifsga", appauthor=False) / "plans", port, not no_browser)
    sys.stdout.flush()
    os._exit(0)  # kernels may be compiling, which cannot be interrupted
