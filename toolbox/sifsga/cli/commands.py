"""The `sifsga` command and its subcommands.

Each subcommand loads heavy modules only when it runs, so that `--help` is quick.
"""

import gc
import logging
import sys
from typing import Annotated

import typer

import sifsga
from sifsga.cli.app import local_page
from sifsga.cli.evaluate import evaluate
from sifsga.cli.example import example
from sifsga.cli.inspect import inspect
from sifsga.cli.pick import pick
from sifsga.cli.plan import plan
from sifsga.cli.solve import solve
from sifsga.cli.wording import FlagFormatter, with_flags
from sifsga.support.errors import InputError
from sifsga.support.output import guarded_output

app = typer.Typer(
    help="Schedule a shop: plan for its due dates, or solve for the trade-offs of many objectives.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
log = logging.getLogger("sifsga")

app.command("app")(local_page)
for command in (plan, pick, solve, evaluate, inspect, example):
    app.command()(command)


def _version(asked: bool) -> None:
    if asked:
        print(f"sifsga {sifsga.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help="Show the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command line. Bad input ends with one message and exit code 2."""
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    handler = logging.StreamHandler()
    handler.setFormatter(FlagFormatter())
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    gc.set_threshold(200_000)  # loading the libraries makes many objects and no garbage
    try:
        with guarded_output():
            app(prog_name="sifsga")
    except InputError as error:
        print(f"Error: {with_flags(error)}", file=sys.stderr)
        sys.exit(2)
    finally:
        gc.freeze()  # spares a last collection on the way out
