"""Reading: its speed at the limit of 5,000 jobs on 200 machines, and how quickly a file beyond the limits is refused."""

import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import sifsga
from harness import NOW, Checkout, judge, row, run_parts, side_by_side

# The first, small file loads the libraries. Processor time is not blurred by other programs.
_READ = """
import logging, sys, time, warnings, sifsga
logging.disable(); warnings.simplefilter("ignore")
sifsga.read(sys.argv[1])
started = time.process_time()
try:
    outcome = "read {} x {}".format(*sifsga.read(sys.argv[2]).times.shape)
except sifsga.InputError as error:
    outcome = str(error).removeprefix(sys.argv[2] + ": ")[:70]
print(time.process_time() - started, outcome)
"""
_ODS = (
    '<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" '
    'xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0" '
    'xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><office:body><office:spreadsheet>'
    '<table:table table:name="Jobs">{}</table:table></office:spreadsheet></office:body></office:document-content>'
)


def speed() -> None:
    row("form", "jobs", "before", "now")
    with tempfile.TemporaryDirectory() as temporary:
        for suffix in (".csv", ".xlsx"):
            small, file = Path(temporary, f"small{suffix}"), Path(temporary, f"shop{suffix}")
            sifsga.write(sifsga.random_shop(10, 5, seed=1), small)
            seconds = {}
            for jobs in (500, 5000):
                sifsga.write(sifsga.random_shop(jobs, 200, seed=1), file)

                def figure(checkout: Checkout, files: tuple[Path, Path] = (small, file)) -> float:
                    spent, outcome = checkout.python(_READ, *files).output.split(maxsplit=1)
                    if not outcome.startswith("read"):
                        raise SystemExit(outcome)
                    return float(spent)

                before, seconds[jobs] = side_by_side(figure)
                row(suffix, jobs, before, seconds[jobs])
            judge(f"Time for ten times the jobs, {suffix}", seconds[5000] / seconds[500], "<=", 12)
        judge("Speed-up at 5,000 x 200, xlsx", before / seconds[5000], ">=", 5)


def limits() -> None:
    row("seconds", "MB", "file")
    seconds, megabytes = [], []
    with tempfile.TemporaryDirectory() as temporary:
        small = Path(temporary, "small.xlsx")
        sifsga.write(sifsga.random_shop(10, 5, seed=1), small)
        for name, file in _oversized(Path(temporary, "large"), small):
            usage = NOW.python(_READ, small, file)
            spent, outcome = usage.output.strip().split(maxsplit=1)
            seconds.append(float(spent))
            megabytes.append(usage.megabytes)
            row(seconds[-1], usage.megabytes, f"{name}: {outcome}")
    judge("Slowest answer, seconds", max(seconds), "<=", 10)
    judge("Most memory, MB", max(megabytes), "<=", 1000)


def _oversized(file: Path, workbook: Path) -> Iterator[tuple[str, Path]]:
    """One file after another under one name, as the content alone tells the format."""
    for name, line in {"blank lines": "\n", "commas": ",,,\r\n", "spaces": " ", "rows": "1,2\n", "#": "#\n"}.items():
        file.write_text("job,M1,M2\nA,3,4\nB,5,2\n" + line * (49 * 10**6 // len(line)), newline="")
        yield f"49 MB of {name}", file
    number = "<c><v>7</v></c>"
    sheets = {
        "a cell in the far corner": '<row r="1048576"><c r="XFD1048576"><v>7</v></c></row>',
        "15,000 x 200": f"<row>{number * 200}</row>" * 15_000,
        "900,000 x 2": f"<row>{number * 2}</row>" * 900_000,
        "200 x 16,000": f"<row>{number * 16_000}</row>" * 200,
        "300 MB": f"<row>{number * 200}</row>" * 100_000,
    }
    for name, rows in sheets.items():
        with zipfile.ZipFile(workbook) as model, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for part in model.namelist():
                is_sheet = part.endswith("sheet1.xml")
                archive.writestr(
                    part, f"<worksheet><sheetData>{rows}</sheetData></worksheet>" if is_sheet else model.read(part)
                )
        yield f"xlsx, {name}", file
    for name, rows in _ods_tables().items():
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest/>")
            archive.writestr("content.xml", _ODS.format(rows))
        yield f"ods, {name}", file


def _ods_tables() -> dict[str, str]:
    def rows(count: int, columns: int, written: int = 1) -> str:
        repeated = f' table:number-columns-repeated="{columns}"' * (columns > 1)
        cell = f'<table:table-cell{repeated} office:value-type="float" office:value="7"/>'
        return f'<table:table-row table:number-rows-repeated="{count}">{cell * written}</table:table-row>'

    return {
        "one cell repeated over the sheet": rows(2**20, 2**14),
        "45,000 x 200, repeated": rows(45_000, 200),
        "14,000 x 200": rows(1, 1, written=200) * 14_000,
    }


if __name__ == "__main__":
    run_parts(speed, limits)
