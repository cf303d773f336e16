"""`sifsga evaluate`: score one sequence."""

import json

from sifsga.cli import flags
from sifsga.cli.out import check_out, hand_out
from sifsga.cli.source import Source, with_source
from sifsga.support.errors import within
from sifsga.support.text import plain


@with_source
def evaluate(
    source: Source,
    sequence: flags.Sequence = None,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Score one sequence on every objective that the file supports."""
    from sifsga.cli.terminal import show_values, show_warnings

    if out:
        check_out(out, source.files())
    shop = source.read()
    names = flags.names(sequence)
    with within(source.file):
        values = {name: plain(value) for name, value in shop.score(names).items()}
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

            hand_out(result_of_sequence(shop, names), out)
    show_warnings(shop.warnings, again=True)
