"""`sifsga pick`: hand out another trade-off of a saved plan."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument

import sifsga
from sifsga.cli import flags
from sifsga.cli.out import hand_out, json_answer
from sifsga.support.errors import InputError


def pick(
    folder: Annotated[Path, Argument(metavar="DIR", help="The --out folder of a plan.")],
    number: Annotated[int, Argument(metavar="N", help="A row of its front.csv, from 1.")],
    as_json: flags.Json = False,
) -> None:
    """Hand out another trade-off in place of the recommended one, without solving again."""
    from sifsga.cli.terminal import show_plan, show_warnings
    from sifsga.results.result import shop_of

    if not (folder / "result.json").is_file():
        raise InputError(f"{folder} holds no result.json. Give the folder that --out has written.")
    result = sifsga.load(folder)
    count = len(result.values)
    if not 1 <= number <= count:
        choice = "It has only trade-off 1" if count == 1 else f"Choose from 1 to {count}"
        raise InputError(f"The plan in {folder} has no trade-off {number}. {choice}.")
    result = result.pick(number - 1)
    hand_out(result, folder)
    if as_json:
        print(json.dumps(json_answer(result)))
    else:
        show_plan(result, folder)
    show_warnings(shop_of(result).warnings, again=True)
