"""The top of the report: what holds under any reading, under a plausible one, and under none."""

from collections.abc import Sequence

import pandas as pd

from reproduction import controls
from reproduction.choices import AS_PRINTED, DEFAULT, OURS, Choice, main_choice
from reproduction.claims import CLAIMS, HOLDS, Finding
from reproduction.page import Page
from reproduction.tables import Table
from reproduction.verdicts import Verdicts
from sifsga.support.errors import listed

ONE_READING = """Only our default reading is judged here, and verdicts depend on the reading.
`python run_all.py --study readings` runs the others on these problems and settings."""
AFTER_THE_FACT = """Several readings and the ways of scoring were found after seeing the results."""
CONFIRMED = """So we ran everything again on ten fresh shops, and on MaF with fresh seeds, all fixed
beforehand. Above, a claim holds only if it does so both times."""
UNCONFIRMED = """`python run_all.py --study confirmation` tests them on fresh shops."""

_LABELS = {
    "mutation": "{}",
    "rw_ga": "the {} RW_GA",
    "divisor": "the {} as divisor",
    "solution": "the solutions *{}* in Table 2",
    "coverage": "coverage by the {}",
}


def add_summary(page: Page, verdicts: Verdicts, fresh: Verdicts | None) -> None:
    """The finding and the table of verdicts. `fresh` has them on the confirmation's problems."""
    summary = _Summary([verdicts, fresh] if fresh else [verdicts])
    page.add("## Finding")
    if len(verdicts.readings) == 1:
        page.add(ONE_READING)
    else:
        page.add(
            "The paper's text allows several algorithms, and several ways to score them. We judged "
            "its nine claims under [every combination](#method), on new problems.",
            summary.groups(),
            _cause(verdicts),
            f"{AFTER_THE_FACT} {CONFIRMED if fresh else UNCONFIRMED}",
        )
    legend = "A cell counts the cases in which the claim is true"
    legend += ", and in brackets those on the fresh problems." if fresh else "."
    page.add("## Verdicts", summary.table().markdown(), f"{legend} It is bold if the claim holds.")


class _Summary:
    """`sets` has the verdicts on the first problems, and perhaps on the fresh ones."""

    def __init__(self, sets: Sequence[Verdicts]) -> None:
        self.sets = sets
        self.first = sets[0]

    def groups(self) -> str:
        always, sometimes, never = [], [], []
        for number, choices in self.first.findings.items():
            claim = f"Claim {number}, *{CLAIMS[number].text}*"
            holding = sum(self._holds(number, choice) for choice in choices)
            best = self._best(number)
            if holding == len(choices):
                always.append(f"{claim}.{self._control(number)}")
            elif holding:
                share = f"{holding} of {len(choices)} combinations"
                example = "such as" if holding > 1 else "which is"
                sometimes.append(f"{claim}: in {share}, {example} {_described(best)}.")
            else:
                first, *fresh = self._findings(number, best)
                again = f", then {fresh[0].true} on fresh problems" if fresh else ""
                never.append(f"{claim}: at best {first.true} of {first.cases}{again}.")
        groups = {
            "Holds under any reading": always,
            "Holds under a plausible one": sometimes,
            "We could not get": never,
        }
        return "\n\n".join(
            f"**{words}**\n\n" + "\n".join(f"- {line}" for line in lines or ["No claim."])
            for words, lines in groups.items()
        )

    def _control(self, number: int) -> str:
        """Claim 3 compares with nothing, so name the rivals of which it is true as well."""
        if number != 3:
            return ""
        above = controls.similarities(self.first)["Shops above 0.8"]
        rivals = [name for name in above.index if name != OURS and above[name] >= above[OURS]]
        return f" It is true of {listed(rivals)} too." if rivals else ""

    def table(self) -> Table:
        rows, bold = [], []
        for number in self.first.findings:
            choices = {each.capitalize(): main_choice(each) for each in self.first.readings}
            if len(choices) > 1:
                choices["Best combination"] = self._best(number)
            default = self.first.finding(number, DEFAULT)
            row = {"No.": number, "Claim about SIFS_GA": CLAIMS[number].text}
            row["Needs"] = f"{default.claimed} of {default.cases}"
            rows.append(row | {name: self._cell(number, each) for name, each in choices.items()})
            bold.append({name: self._holds(number, each) for name, each in choices.items()})
        return Table(pd.DataFrame(rows), {str(k): v for k, v in pd.DataFrame(bold).items()})

    def _findings(self, number: int, choice: Choice) -> list[Finding]:
        return [each.findings[number][choice] for each in self.sets]

    def _holds(self, number: int, choice: Choice) -> bool:
        return all(each.verdict == HOLDS for each in self._findings(number, choice))

    def _cell(self, number: int, choice: Choice) -> str:
        first, *fresh = (each.true for each in self._findings(number, choice))
        return f"{first} ({fresh[0]})" if fresh else str(first)

    def _best(self, number: int) -> Choice:
        """The combination that the first problems favour most, so that the fresh ones test it.

        Of those under which the claim holds, it is the plainest that is confirmed.
        """

        def merit(choice: Choice) -> tuple[bool, int, int]:
            found = self._findings(number, choice)[0]
            changes = len(_changed_options(choice))
            return self._holds(number, choice), min(found.true, found.claimed), -changes

        return max(self.first.findings[number], key=merit)


def _changed_options(choice: Choice) -> list[str]:
    """Those that differ from the reading's own."""
    plain = main_choice(choice.reading)
    changed = [name for name in _LABELS if getattr(choice, name) != getattr(plain, name)]
    return [_LABELS[name].format(getattr(choice, name)) for name in changed]


def _described(choice: Choice) -> str:
    changed = " and ".join(_changed_options(choice))
    return f"*{choice.reading}* with {changed}" if changed else f"*{choice.reading}*"


def _cause(verdicts: Verdicts) -> str:
    """What the strongest reading's lead in GD is owed to."""
    printed, default, strongest = (
        verdicts.finding(1, reading) for reading in (AS_PRINTED, DEFAULT, verdicts.strongest)
    )
    counts = (
        f"SIFS_GA has the lowest GD on {printed.true} of {printed.cases} flow shops as printed, "
        f"and on {default.true} under our default."
    )
    if verdicts.strongest in (AS_PRINTED, DEFAULT):
        return f"{counts} No reading with elitism is stronger."
    plain, euclidean, authors = (
        controls.control(verdicts, Choice(verdicts.strongest), name)
        for name in (controls.NO_ELITISM, controls.EUCLIDEAN, controls.AUTHORS)
    )
    causes = ["elitism", "the fuzzy sets"]
    more, less = causes if plain.ratio > euclidean.ratio else causes[::-1]
    return (
        f"{counts} Under the strongest reading, *{verdicts.strongest}*, it has the lowest on "
        f"{strongest.true}. **That owes more to {more} than to {less}.** Without the elitism, GD "
        f"is {plain.ratio:.2f} times as large. With a Euclidean distance of the same weights in "
        f"place of the similarity, it is {euclidean.ratio:.2f} times as large (p = "
        f"{euclidean.p:.2g}). RW_GA as its authors had it, with elites, has {authors.ratio:.2f} "
        "times SIFS_GA's GD."
    )
