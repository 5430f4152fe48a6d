"""Tables on a sheet that its reading passed over."""

from collections.abc import Iterator

import numpy as np

from finlib.arrays import Mask
from finlib.locale import Text
from finlib.reading.cells.sheet import Sheet
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.values.numbers import looks_numeric
from finlib.reading.words.vocabulary import PATTERNS

_LARGEST_SEARCHED = 200_000  # cells; a larger sheet is one table
_ROWS_OF_NAMES = 100


def name_unused_tables(sheet: Sheet, blocks: list[Block], findings: Findings) -> None:
    if sheet.height * sheet.width > _LARGEST_SEARCHED or any(type(block.sheet) is not type(sheet) for block in blocks):
        return
    used, listed = np.zeros((2, sheet.height * sheet.width), bool)
    for block in blocks:
        used[block.cells[block.cells >= 0]] = True
        if block.listing:
            listed[block.listing.cells] = True
    shape = sheet.height, sheet.width
    filled, figures = sheet.filled(), looks_numeric(sheet.cells).reshape(shape)
    headings = {column.place for block in blocks for column in block.columns}
    headings |= {place for place, heading in findings.headings.items() if heading.target}
    places = []
    for rows, columns in _islands(filled):
        if used.reshape(shape)[rows, columns].any():
            continue
        worded = (filled & ~figures)[rows, columns]
        # A table has names beside its figures, which a title block or a column of row numbers has not.
        if listed.reshape(shape)[rows, columns].any() and not (worded[:2].sum(axis=1) > 1).any():
            continue  # with no headings of its own, it is a section of the statement
        lines = (worded[:, :2].any(axis=1) & figures[rows, columns].any(axis=1)).sum()
        if lines < 2 or figures[rows, columns].sum() < 4 or _is_title(sheet, rows):
            continue
        addresses = np.arange(used.size).reshape(shape)[rows, columns]
        if headings.isdisjoint(map(sheet.place, addresses[:_ROWS_OF_NAMES].ravel().tolist())):  # names may stand apart
            places.append(f"{sheet.place(addresses[0, 0])}:{sheet.cell_name(addresses[-1, -1])}")
    if places:
        text = Text("No statement was recognised in these cells, so they were not used: {cells}.", cells=places)
        findings.remark("unused_tables", text, "warning")


def _is_title(sheet: Sheet, rows: slice) -> bool:
    """A form's title block has boxes of codes."""
    return any(
        PATTERNS["code_box"].search(text) for number in range(rows.start, rows.stop) for text in sheet.row(number)
    )


def _islands(filled: Mask) -> Iterator[tuple[slice, slice]]:
    """Rectangles of cells with blank rows above and below, and blank columns to either side."""
    for rows in _runs(np.asarray(filled.any(axis=1))):
        for columns in _runs(np.asarray(filled[rows].any(axis=0))):
            yield rows, columns


def _runs(flags: Mask) -> list[slice]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return [slice(int(start), int(stop)) for start, stop in zip(edges[::2], edges[1::2], strict=True)]
