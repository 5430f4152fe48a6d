"""What the analysis of one firm is made of. The page, the document and the workbook each draw the same blocks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import isnan, nan
from typing import Literal

import pandas as pd

from finlib.charts.chart import Chart
from finlib.locale import Words, number
from finlib.presenting.names import distinct

Role = Literal["", "heading", "total"]


@dataclass(frozen=True)
class Cell:
    """`text` is what is read. A figure also keeps its `value` and format, and a verdict its `tone`."""

    text: str = ""
    value: float = nan
    spec: str = ""
    tone: float | None = None
    unit: str = ""
    quartiles: tuple[str, ...] = ()  # of an industry, where `value` is a place on its strip


def figure(value: float, spec: str, *, unit: str = "", tone: float | None = None) -> Cell:
    if isnan(value):
        return Cell()
    text = number(value, spec)
    if not any(digit in text for digit in "123456789∞"):
        text = text.removeprefix("+")
    return Cell(f"{text}\u00a0{unit}" if unit else text, float(value), spec, tone, unit)


@dataclass(frozen=True)
class Line:
    """A `heading` has a label alone, and runs across the table."""

    label: Words
    cells: Sequence[Cell] = ()
    role: Role = ""


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[str]
    lines: Sequence[Line]
    note: str = ""

    def is_numeric(self, column: int) -> bool:
        """`column` counts the cells, without the label."""
        return any(not isnan(line.cells[column].value) for line in self.lines if line.cells)

    def to_frame(self) -> pd.DataFrame:
        """With numbers as numbers."""
        rows: list[list[object]] = [
            [str(line.label), *(cell.value if cell.spec else cell.text.replace("\n", " · ") for cell in line.cells)]
            for line in self.lines
        ]
        rows = [row + [None] * (len(self.headings) - len(row)) for row in rows]
        return pd.DataFrame(rows, columns=distinct(self.headings))


def table(title: Words, headings: Sequence[Words], lines: Iterable[Line], note: Words = "") -> Table:
    """Without the lines, columns and headings that have nothing in them."""
    kept = [line for line in lines if line.role == "heading" or any(cell.text for cell in line.cells)]
    kept = [line for line, after in zip(kept, [*kept[1:], None], strict=False) if line.cells or (after and after.cells)]
    used = [k for k in range(len(headings) - 1) if any(line.cells[k].text for line in kept if line.cells)]
    return Table(
        str(title),
        [str(headings[0]), *(str(headings[k + 1]) for k in used)],
        [Line(str(line.label), [line.cells[k] for k in used if line.cells], line.role) for line in kept],
        str(note),
    )


@dataclass(frozen=True)
class Section:
    """Findings, then their evidence. Without `exhibits`, the findings say what the data lacks."""

    title: str
    findings: Sequence[Words | None]
    exhibits: Sequence[Chart | Table] = ()
    working: Sequence[Table] = field(default=(), kw_only=True)

    @property
    def sentences(self) -> list[str]:
        return [paragraph(finding) for finding in self.findings if finding]


def paragraph(*sentences: Words | None) -> str:
    said = [text[0].upper() + text[1:] for text in map(str, filter(None, sentences)) if text]
    # An abbreviated unit may end a sentence.
    return " ".join(text[:-1] if text.endswith("..") else text for text in said)
