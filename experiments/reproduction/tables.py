"""A table as CSV, Markdown and LaTeX."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sifsga.study.typesetting import latex_text, markdown_text


@dataclass(frozen=True)
class Table:
    frame: pd.DataFrame
    bold: Mapping[str, pd.Series] = field(default_factory=dict)
    """For some columns, the rows that hold the best value."""

    def files(self, stem: str) -> dict[str, str]:
        return {
            f"{stem}.csv": csv_text(self.frame),
            f"{stem}.md": self.markdown(),
            f"{stem}.tex": self.latex(),
        }

    def markdown(self) -> str:
        header = [escaped(str(name)) for name in self.frame]
        rule = ["--:" if numeric else "---" for numeric in self._numeric()]
        rows = [
            [f"**{escaped(text)}**" if bold else escaped(text) for text, bold in row]
            for row in self._cells()
        ]
        return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *rows))

    def latex(self) -> str:
        header = [latex_text(str(name)) for name in self.frame]
        rows = [
            [rf"\textbf{{{latex_text(text)}}}" if bold else latex_text(text) for text, bold in row]
            for row in self._cells()
        ]
        head, *body = (" & ".join(row) + r" \\" for row in (header, *rows))
        alignment = "".join("r" if numeric else "l" for numeric in self._numeric())
        begin = rf"\begin{{tabular}}{{{alignment}}}"
        return "\n".join(
            (begin, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}", "")
        )

    def _numeric(self) -> list[bool]:
        return [pd.api.types.is_numeric_dtype(dtype) for dtype in self.frame.dtypes]

    def _cells(self) -> list[list[tuple[str, bool]]]:
        return [
            [
                (shown(value), name in self.bold and bool(self.bold[str(name)].get(index, False)))
                for name, value in row.items()
            ]
            for index, row in self.frame.astype(object).iterrows()
        ]


def csv_text(frame: pd.DataFrame) -> str:
    return frame.to_csv(index=False, float_format="%.6g", lineterminator="\n")


def pivoted(cells: pd.DataFrame, rows: str, columns: str) -> Table:
    """From a line per cell, with its `text` and whether it is the `best`."""
    order = {"index": cells[rows].unique(), "columns": cells[columns].unique()}
    text, bold = (
        cells.pivot(index=rows, columns=columns, values=part).reindex(**order)
        for part in ("text", "best")
    )
    return Table(
        text.reset_index(),
        {str(name): column.reset_index(drop=True) for name, column in bold.items()},
    )


def best_in(
    frame: pd.DataFrame, group: str, lowest: list[str], highest: list[str]
) -> dict[str, pd.Series]:
    groups = frame.groupby(group)
    return {
        name: frame[name] == groups[name].transform("min" if name in lowest else "max")
        for name in lowest + highest
    }


def shown(value: object) -> str:
    """Four significant digits, but every digit before the point."""
    if not isinstance(value, float):
        return str(value)
    return "" if np.isnan(value) else f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def escaped(text: str) -> str:
    """For one line of Markdown."""
    return markdown_text(" ".join(text.split()))
