"""Print the requirements of `make test-oldest`.

They are each dependency at its lower bound, and the libraries that only tests and experiments use.
With `--tools`, it prints just the names of those, for `make test-newest`.
"""

import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
TOOLS = ("hypothesis", "openpyxl", "playwright", "pymoo", "pytest", "pytest-xdist")


def requirements():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = project["dependencies"] + project["optional-dependencies"]["cluster"]
    pinned = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    return [line.split(",")[0].replace(">=", "==") for line in declared] + [
        line for line in pinned if line.split("==")[0] in TOOLS
    ]


if __name__ == "__main__":
    print(*(TOOLS if "--tools" in sys.argv else requirements()), sep="\n")
