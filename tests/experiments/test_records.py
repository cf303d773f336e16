import csv
from pathlib import Path

import sifsga


def test_every_saved_sequence_scores_what_is_claimed():
    files = sorted((Path(__file__).parents[2] / "data" / "records").glob("ta*.csv"))
    assert files
    for file in files:
        shop = sifsga.read(file.stem)
        for row in csv.DictReader(file.read_text().splitlines()):
            values = shop.score(row["sequence"].split())
            assert (values["makespan"], values["flow_time"]) == (
                int(row["makespan"]),
                int(row["flow_time"]),
            )
