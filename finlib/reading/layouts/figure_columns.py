"""The columns of a statement: where a period's figure stands under its heading, and which columns are left."""

import re

import numpy as np

from finlib.locale import Text
from finlib.reading.cells.sheet import Addresses, Sheet, matching
from finlib.reading.layouts.blocks import Findings
from finlib.reading.layouts.headers import Header, PeriodColumn
from finlib.reading.values.numbers import looks_numeric
from finlib.reading.words.vocabulary import PATTERNS

_BRACKET_REACH = 12  # forms are drawn on a grid of narrow columns


def figure_cells(sheet: Sheet, rows: Addresses, period: PeriodColumn) -> tuple[Addresses, list[int]]:
    """The cell of each row, and those of them whose minus stands outside the cell."""
    cells = rows + period.span[0]
    if len(period.span) > 1:
        # Under a merged heading the figure may be in any column, with brackets or a currency sign beside it.
        addresses = rows[:, None] + np.array(period.span)
        texts = sheet.at(addresses.ravel())
        written = matching(texts, r"[^\s()$€£₴]").astype(int) + matching(texts, "[1-9]")
        cells = addresses[np.arange(len(rows)), written.reshape(addresses.shape).argmax(axis=1)]
    negative = _in_brackets(sheet, cells)
    if period.outflows is not None:
        negative |= cells - rows >= period.outflows
    return cells, cells[negative].tolist()


def _in_brackets(sheet: Sheet, cells: Addresses) -> np.ndarray:
    """Whether the nearest mark to the left of each cell is a bracket that opens."""
    row_starts = cells - cells % sheet.width
    before = np.maximum(cells[:, None] - np.arange(1, _BRACKET_REACH + 1), row_starts[:, None])
    texts = sheet.at(before.ravel())
    nearest = matching(texts, r"[^$€£₴]").reshape(before.shape).argmax(axis=1)
    return matching(texts, r"^[$€£₴ ]*\([$€£₴ ]*$").reshape(before.shape)[np.arange(len(cells)), nearest]


def name_unused_columns(sheet: Sheet, header: Header, rows: Addresses, findings: Findings) -> None:
    unused = [each for each in header.others if looks_numeric(sheet.at(rows + each.column)).any()]
    if unused:
        names = [Text("{place} “{text}”", place=each.place, text=each.text[:60]) for each in unused]
        may_be_a_period = any(
            re.search(r"\d\d", each.text) and not PATTERNS["not_a_period"].search(each.text) for each in unused
        )
        text = Text("These columns were not taken for periods, and were not used: {columns}.", columns=names)
        findings.remark("unused_columns", text, "warning" if may_be_a_period else "info")
