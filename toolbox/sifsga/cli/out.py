"""The folder that `--out` names."""

import logging
from pathlib import Path

import sifsga
from sifsga.support.errors import InputError

log = logging.getLogger("sifsga")


def check_out(out: Path, inputs: list[str]) -> None:
    """Refuse a folder before the work, rather than after it."""
    from sifsga.support.atomic import check_writable
    from sifsga.writing.saving import FILES

    check_writable(out, FILES)
    for name in inputs:
        if Path(name).resolve() in [(out / written).resolve() for written in FILES]:
            raise InputError(
                f"{name} would be overwritten by a result of that name. Choose another --out."
            )


def hand_out(result: "sifsga.Result", out: Path) -> None:
    sifsga.save(result, out)
    log.info("Wrote the schedule to %s. Open %s to see it.", out, out / "report.html")
