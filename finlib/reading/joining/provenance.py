"""Where each value of the joined table came from."""

from collections.abc import Sequence

import numpy as np

from finlib.arrays import Floats, Ints, Mask
from finlib.reading.file_report import Origin
from finlib.reading.values.table import Source, Table

NOWHERE, CORRECTED = -1, -2


class Provenance:
    """A row that comes whole from one record needs only that record's number.

    Each of the `joined` rows has a line in `headings` and `cells`, at its place in `slots`. They hold, for each
    column, a running number of its heading and its address on that sheet.
    """

    def __init__(self, tables: Sequence[Table], row_of: Ints, joined: Mask, columns: list[str], values: Floats) -> None:
        self._columns, self._values = columns, values
        self._sources = [Source.of(table) for table in tables]
        self._first_records = np.cumsum([0, *(len(table.records) for table in tables)])
        self._record_of = np.empty(len(joined), np.intp)
        self._record_of[row_of] = np.arange(len(row_of))
        self.first_headings = np.cumsum([0, *(len(table.columns) for table in tables)])
        self.slots = np.where(joined, np.cumsum(joined) - 1, NOWHERE)
        self.headings = np.full((int(joined.sum()), len(columns)), NOWHERE, np.int32)
        self.cells = self.headings.copy()

    def locate(self, heading: int, address: int) -> Origin:
        if heading == CORRECTED:
            return Origin("", "", "", "")
        table = _holder(self.first_headings, heading)
        return self._sources[table].origin(heading - self.first_headings[table], address)

    def of_row(self, row: int) -> dict[str, Origin]:
        if (slot := self.slots[row]) != NOWHERE:
            found = zip(self._columns, self.headings[slot], self.cells[slot], strict=True)
            return {column: self.locate(heading, cell) for column, heading, cell in found if heading != NOWHERE}
        table = _holder(self._first_records, self._record_of[row])
        origins = self._sources[table].origins(self._record_of[row] - self._first_records[table])
        given = ~np.isnan(self._values[row])
        return {column: origins[column] for column, has_value in zip(self._columns, given, strict=True) if has_value}


def _holder(firsts: Ints, number: int) -> int:
    return int(np.searchsorted(firsts, number, side="right")) - 1
