"""From the experiments' runs to tables, figures, verdicts and the report."""

import runpy
import sys
from pathlib import Path


def run_alone(script: str) -> None:
    """What `python experiments/NAME.py [flags]` does: `python run_all.py --study NAME [flags]`."""
    main = runpy.run_path(str(Path(__file__).parents[2] / "run_all.py"))["main"]
    sys.exit(main(["--study", Path(script).stem.replace("_", "-"), *sys.argv[1:]]))
