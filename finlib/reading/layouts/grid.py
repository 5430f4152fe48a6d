"""A sheet seen from its heading row, turned on its side if the headings run down a column."""

from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np
import pandas as pd

from finlib.reading.cells.sheet import Addresses, Sheet, Strings


@dataclass(frozen=True)
class Grid:
    """A cell's address is the sum of its entries in `rows` and `columns`; `head` is the headings' row."""

    sheet: Sheet
    head: int
    rows: Addresses
    columns: Addresses
    turned: bool = False
    subheadings: tuple[str, ...] = ()
    _texts: "dict[int, pd.Series[str]]" = field(default_factory=dict, init=False, repr=False, compare=False)

    @classmethod
    def below(cls, sheet: Sheet, header: int) -> "Grid":
        filled = sheet.filled()
        rows = header + 1 + np.flatnonzero(filled[header + 1 :].any(axis=1))
        return cls(sheet, header * sheet.width, rows * sheet.width, np.flatnonzero(filled[header:].any(axis=0)))

    @classmethod
    def beside(cls, sheet: Sheet, labels: int, top: int) -> "Grid":
        filled = sheet.filled()[top:, labels + 1 :]
        rows = labels + 1 + np.flatnonzero(filled.any(axis=0))
        return cls(sheet, labels, rows, (top + np.flatnonzero(filled.any(axis=1))) * sheet.width, turned=True)

    def headings(self) -> list[str]:
        texts = self.line(self.head)
        for n, below in enumerate(self.subheadings):
            merged = n and below and not texts[n] and self.subheadings[n - 1]
            texts[n] = texts[n - 1] if merged else texts[n]
        return [" ".join(" ".join(parts).split()) for parts in zip_longest(texts, self.subheadings, fillvalue="")]

    def line(self, start: int) -> list[str]:
        """The cells of the row that has this entry in `rows`."""
        return self.sheet.at(start + self.columns).to_pylist()

    def place(self, column: int, row: int | None = None) -> str:
        return self.sheet.place((self.head if row is None else self.rows[row]) + self.columns[column])

    def cells(self, column: int, stop: int | None = None) -> Strings:
        return self.sheet.at(self.rows[:stop] + self.columns[column])

    def texts(self, column: int) -> "pd.Series[str]":
        if column not in self._texts:
            self._texts[column] = pd.Series(self.cells(column), dtype="str")
        return self._texts[column].copy(deep=False)

    def addresses(self, columns: list[int]) -> Addresses:
        return self.rows.astype(np.int32)[:, None] + self.columns[columns].astype(np.int32)
