"""A sheet cut short or rearranged, for trying a layout on it. Its cells keep the names that the user sees."""

from dataclasses import dataclass, replace

import numpy as np

from finlib.reading.cells.sheet import Sheet
from finlib.reading.values.numbers import looks_numeric
from finlib.reading.words.vocabulary import PATTERNS

_ROWS_SEARCHED = 250
_ASIDES = ("code_column", "notes_column")


def first_rows(sheet: Sheet, count: int) -> Sheet:
    if sheet.height <= count:
        return sheet
    size = count * sheet.width
    return replace(sheet, height=count, cells=sheet.cells.slice(0, size), typed=sheet.typed[:size])


@dataclass(frozen=True, eq=False)
class _Reordered(Sheet):
    order: tuple[int, ...] = ()

    def cell_name(self, address: int) -> str:
        row, column = divmod(int(address), self.width)
        return super().cell_name(row * self.width + self.order[column])


def labels_first(sheet: Sheet, labels: int) -> tuple[Sheet, int]:
    """The sheet and its column of names. Names that stand after the figures are moved to the front."""
    rows = np.arange(min(sheet.height, _ROWS_SEARCHED)) * sheet.width
    for column in range(labels + 1, sheet.width):
        cells = sheet.at(rows + column)
        is_aside = any(PATTERNS[name].search(text) for name in _ASIDES for text in cells.to_pylist())
        if not is_aside and looks_numeric(cells).sum() > 1:
            return sheet, labels
    return _with_columns_first(sheet, list(range(labels, sheet.width))), 0


def _with_columns_first(sheet: Sheet, moved: list[int]) -> Sheet:
    order = (*moved, *(column for column in range(sheet.width) if column not in moved))
    addresses = (np.arange(sheet.height)[:, None] * sheet.width + np.array(order)).ravel()
    return _Reordered(sheet.name, sheet.height, sheet.width, sheet.at(addresses), sheet.typed[addresses], order=order)
