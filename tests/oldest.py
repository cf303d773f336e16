"""Print the requirements of `make test-oldest`.

They are each dependency at its lower bound, and the libraries that only tests and experiments use.
"""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
TOOLS = ("hypothesis", "openpyxl", "playwright", "pymoo", "pytest", "pytest-xdist", "seaborn")


def requirements():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = project["dependencies"] + project["optional-dependencies"]["cluster"]
    pinned = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    return [line.split(",")[0].replace(">=", "==") for line in declared] + [
        line for line in pinned if line.split("==")[0] in TOOLS
    ]


if __name__ == "__main__":
    print(*requirements(), sep="\n")
