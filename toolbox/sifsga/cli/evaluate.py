"""`sifsga evaluate`: score one sequence."""

import json
import re
from typing import Any

from sifsga.cli import flags
from sifsga.cli.out import check_out, hand_out
from sifsga.cli.source import Source, with_source
from sifsga.support.errors import InputError, within
from sifsga.support.text import plain


@with_source
def evaluate(
    source: Source,
    sequence: flags.Sequence = None,
    on: flags.On = None,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Score one sequence on every objective that the file supports."""
    from sifsga.cli.terminal import show_values, show_warnings

    if out:
        check_out(out, source.files())
    shop = source.read()
    names = flags.names(sequence)
    with within(source.name):
        choices = () if on is None else _machines_and_units(shop, flags.names(on) or [], names)
        values = {name: plain(value) for name, value in shop.score(names, *choices).items()}
    try:
        if as_json:
            answer = {
                "format": 1,
                "jobs": shop.jobs,
                "machines": shop.machines,
                "values": values,
                "warnings": shop.warnings,
            }
            print(json.dumps(answer), flush=True)
        else:
            show_values(values)
    finally:  # a closed pipe must not cost the files
        if out:
            from sifsga.results.from_sequence import result_of_sequence

            hand_out(result_of_sequence(shop, names, *choices), out)
    show_warnings(shop.warnings, again=True)


def _machines_and_units(
    shop: Any, entries: list[str], sequence: list[str] | None
) -> tuple[Any, ...]:
    """The arguments `machines` and `units`, from entries such as `Saw` and `Mill #2`."""
    if not hasattr(shop, "routes"):
        raise InputError("--on is for job shops. In this flow shop, the sequence decides it all.")
    if sequence is None:
        raise InputError("--on needs --sequence, to say which operations it is about.")
    machines, units = [], []
    for entry in entries:
        match = entry not in shop.machines and re.fullmatch(r"(.*?) *#(\d{1,6})", entry)
        machines.append(match[1] if match else entry)
        units.append(int(match[2]) if match else 1)
    return machines, units
