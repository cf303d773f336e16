"""The choices that the paper leaves open, and the claims that each can touch.

docs/method.md explains them. The first option of each is our default.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

OURS = "SIFS_GA"
DEFAULT = "default"
AS_PRINTED = "as printed"

OPTIONS = {
    # These three choose runs.
    "reading": (DEFAULT, "archive breeds", "best survive"),
    "mutation": ("shuffle-index", "SWAP"),
    "rw_ga": ("plain", "authors'"),
    # These three score the same runs in other ways.
    "divisor": ("archive size", "root mean square", "capacity"),
    "solution": ("most similar", "archive mean", "most similar against mean"),
    "coverage": ("equation 22", "sentence"),
}
READINGS = (AS_PRINTED, *OPTIONS["reading"])
_PRINTED = {"mutation": "SWAP on keys", "divisor": "capacity"}
"""What the reading "as printed" fixes."""

_RIVALS = ("mutation", "rw_ga")
TOUCHES = {
    1: (*_RIVALS, "divisor"),
    2: (*_RIVALS, "divisor"),
    3: ("mutation",),
    4: (*_RIVALS, "solution"),
    5: (*_RIVALS, "coverage"),
    6: (*_RIVALS, "coverage"),
    7: (*_RIVALS, "divisor"),
    8: ("divisor",),
    9: ("divisor",),
}
"""For each claim, the choices besides the reading that can change its verdict."""
_SP_CLAIMS = (2, 9)


class Choice(NamedTuple):
    """One option of each choice."""

    reading: str = DEFAULT
    mutation: str = OPTIONS["mutation"][0]
    rw_ga: str = OPTIONS["rw_ga"][0]
    divisor: str = OPTIONS["divisor"][0]
    solution: str = OPTIONS["solution"][0]
    coverage: str = OPTIONS["coverage"][0]

    def run_names(self, algorithm: str) -> list[str]:
        """The runs that stand for one of the paper's algorithms: the first that exist."""
        name = algorithm
        if algorithm == OURS and self.reading not in (DEFAULT, AS_PRINTED):
            name += f", {self.reading}"
        if algorithm == "RW_GA" and self.rw_ga != "plain":
            name += f", {self.rw_ga}"
        return [f"{name}, {self.mutation}", name]


def main_choice(reading: str) -> Choice:
    """A reading, with the default of every choice that it leaves open."""
    return Choice(reading, **_PRINTED) if reading == AS_PRINTED else Choice(reading)


def choices_for(claim: int) -> Iterator[Choice]:
    """Every combination that can give this claim another verdict."""
    for reading in READINGS:
        options = {name: OPTIONS[name] for name in TOUCHES[claim]}
        if claim in _SP_CLAIMS:  # equation 20 is a root mean square already
            options["divisor"] = ("archive size", "capacity")
        if reading == AS_PRINTED:
            options = {name: each for name, each in options.items() if name not in _PRINTED}
        for combination in product(*options.values()):
            yield main_choice(reading)._replace(**dict(zip(options, combination, strict=True)))
