"""`sifsga evaluate`."""

import json

from sifsga.cli import flags
from sifsga.cli.source import Source, with_source
from sifsga.support.errors import within
from sifsga.support.text import plain


@with_source
def evaluate(source: Source, sequence: flags.Sequence = None, as_json: flags.Json = False) -> None:
    """Score one sequence on every objective that the file supports."""
    from sifsga.cli.terminal import show_values

    shop = source.read()
    with within(source.file):
        values = {name: plain(value) for name, value in shop.score(flags.names(sequence)).items()}
    if as_json:
        print(json.dumps({"format": 1, "jobs": shop.jobs, "machines": shop.machines, "values": values}))
    else:
        show_values(values)
