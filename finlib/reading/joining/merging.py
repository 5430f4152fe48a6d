"""Joining the tables of all the files on firm and period. Nothing is overwritten in silence."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from finlib.arrays import Ints
from finlib.locale import Text, plural
from finlib.notices import Notice
from finlib.reading import limits
from finlib.reading.corrections import CellCorrection
from finlib.reading.file_report import Conflict
from finlib.reading.joining.balances import align_balances
from finlib.reading.joining.firms import identify
from finlib.reading.joining.provenance import CORRECTED, NOWHERE, Provenance
from finlib.reading.joining.rows import (
    currency_changes,
    describe_rows,
    differing_closings,
    firm_units,
    in_other_currency,
    named,
)
from finlib.reading.values.scales import is_amount
from finlib.reading.values.table import Table
from finlib.statements.forms import LINE_CODES

CONFLICTS_LISTED = 1_000
_BATCH_CELLS = 250_000


class Merger:
    """Earlier files win over later ones, a firm's own filing over a comparative, and the user over both.

    The tables are used up: their values may be gone afterwards.
    """

    def __init__(self, tables: Sequence[Table], corrections: Sequence[CellCorrection]) -> None:
        records, self.notices = identify(pd.concat([table.records for table in tables], ignore_index=True))
        tables, records = align_balances(tables, records)
        self._tables = tables
        self._row_of = np.asarray(records.groupby(["firm", "period"], sort=False).ngroup(), np.intp)
        self.rows = describe_rows(records, self._row_of)
        limits.check_firm_periods(len(self.rows))
        targets = [target for table in tables for target in table.targets]
        self._columns = pd.Index(list(dict.fromkeys([*targets, *(cell.column for cell in corrections)])))
        limits.check_shape(len(self.rows), len(self._columns))
        self._starts = np.cumsum([0, *(len(table.records) for table in tables)])
        corrected = self._rows_named(corrections)
        joined = np.bincount(self._row_of) > 1
        joined[corrected[corrected >= 0]] = True
        # Memory is taken only as it is written to, by which time the tables copied before have given theirs back.
        self._values = np.empty((len(self.rows), len(self._columns)), order="F")
        self._values[joined] = np.nan
        self.provenance = Provenance(tables, self._row_of, joined, list(self._columns), self._values)
        self.conflicts: list[Conflict] = []
        self._conflict_count = 0
        units, unit_notices = firm_units(tables, records)
        self._scales = np.nan_to_num(records["unit"].to_numpy() / units, nan=1)
        self.rows["unit"] = units[np.unique(self._row_of, return_index=True)[1]]
        foreign, currency_notices = in_other_currency(tables, records, self.rows, self._row_of)
        self.notices += [*unit_notices, *currency_notices, *currency_changes(self.rows)]
        self.notices += differing_closings(records, self.rows, self._row_of)
        self._report_repeats(records)
        self._correct(corrected, corrections)
        comparative = records["comparative"].to_numpy()
        self._other_form = comparative & (records["form"] != self.rows["form"].array.take(self._row_of)).to_numpy()
        alone = ~joined[self._row_of]
        for number in range(len(tables)):
            self._copy(number, np.flatnonzero(alone[self._starts[number] : self._starts[number + 1]]))
        for wanted in (~alone & ~foreign & ~comparative, ~alone & ~foreign & comparative):
            for number, table in enumerate(tables):
                chosen = np.flatnonzero(wanted[self._starts[number] : self._starts[number + 1]])
                step = _BATCH_CELLS // len(table.targets) + 1
                for start in range(0, len(chosen), step):
                    self._add(number, chosen[start : start + step])
        self._report_conflicts()

    def table(self) -> pd.DataFrame:
        values = pd.DataFrame(self._values, columns=self._columns, copy=False)
        return pd.concat([self.rows.drop(columns="firm"), values], axis=1)

    def rows_of(self, number: int) -> Ints:
        """The rows of the dataset that a table gave values to."""
        return self._row_of[self._starts[number] : self._starts[number + 1]]

    def _report_repeats(self, records: pd.DataFrame) -> None:
        for number, table in enumerate(self._tables):
            rows = self.rows_of(number)
            if table.lists_firms and (again := pd.Index(rows).duplicated()).any():
                repeated = records.iloc[self._starts[number] + np.flatnonzero(again)]
                text = Text(
                    "{file} lists these more than once, and the first figures were kept: {rows}.",
                    file=table.file,
                    rows=named(repeated).unique().tolist(),
                )
                self.notices.append(Notice("duplicate_rows", text, "warning"))

    def _rows_named(self, corrections: Sequence[CellCorrection]) -> Ints:
        if not corrections:
            return np.zeros(0, np.intp)
        keys = pd.MultiIndex.from_frame(self.rows[["firm", "period"]])
        return keys.get_indexer(pd.MultiIndex.from_tuples([(cell.firm, cell.period) for cell in corrections]))

    def _correct(self, rows: Ints, corrections: Sequence[CellCorrection]) -> None:
        for row, cell in zip(rows, corrections, strict=True):
            if row >= 0:
                column = self._columns.get_loc(cell.column)
                self._values[row, column] = np.nan if cell.value is None else cell.value
                self.provenance.headings[self.provenance.slots[row], column] = CORRECTED
        if lost := [f"{c.firm} {c.period}" for row, c in zip(rows, corrections, strict=True) if row < 0]:
            text = Text("Corrections for these were not used, as they are not in the data: {rows}.", rows=lost)
            self.notices.append(Notice("unused_corrections", text, "warning"))

    def _copy(self, number: int, chosen: Ints) -> None:
        """Records that have their rows to themselves go in whole."""
        if not len(chosen):
            return
        table, overall = self._tables[number], self._starts[number] + chosen
        rows, records, scales = _as_slice(self._row_of[overall]), _as_slice(chosen), self._scales[overall]
        columns = self._columns.get_indexer(pd.Index(table.targets))
        scaled = (scales != 1).any()
        for target, column, values in zip(table.targets, columns, table.values.T, strict=True):
            self._values[rows, column] = values[records] * scales if scaled and is_amount(target) else values[records]
        for column in np.setdiff1d(np.arange(len(self._columns)), columns):
            self._values[rows, column] = np.nan
        if len(chosen) == len(table.values):
            table.values = np.empty((0, len(table.targets)))

    def _add(self, number: int, chosen: Ints) -> None:
        table, known = self._tables[number], self.provenance
        record, target = np.nonzero(~np.isnan(table.values[chosen]))
        record = chosen[record]
        overall = self._starts[number] + record
        rows, columns = self._row_of[overall], self._columns.get_indexer(pd.Index(table.targets))[target]
        scales = np.where(np.array(list(map(is_amount, table.targets)))[target], self._scales[overall], 1)
        values, cells = table.values[record, target] * scales, table.cells[record, target]
        headings = known.first_headings[number] + table.sources[record, target]

        slots = known.slots[rows]
        free = known.headings[slots, columns] == NOWHERE
        if (other_form := self._other_form[overall]).any():
            # A line means different things on different forms, so one statement never mixes them.
            statement = np.array([name[0] if name in LINE_CODES else "" for name in self._columns])
            for digit in "123":
                held = (known.headings[np.ix_(slots, statement == digit)] != NOWHERE).any(axis=1)
                free &= ~(other_form & held & (statement[columns] == digit))
        new = np.flatnonzero(free)
        new = new[np.unique(rows[new] * len(self._columns) + columns[new], return_index=True)[1]]
        self._values[rows[new], columns[new]] = values[new]
        at = slots[new], columns[new]
        known.headings[at], known.cells[at] = headings[new], cells[new]

        kept = self._values[rows, columns]
        rounding = np.where(scales == 1, 0, np.maximum(scales, 1) / 2) + 1e-9 * np.abs(values)
        differ = (np.abs(kept - values) > rounding) & (known.headings[slots, columns] != CORRECTED) & ~other_form
        self._conflict_count += int(differ.sum())
        for n in np.flatnonzero(differ)[: CONFLICTS_LISTED - len(self.conflicts)]:
            row, column = rows[n], columns[n]
            firm, company, period = (self.rows[field].iloc[row] for field in ("firm", "company", "period"))
            first = known.locate(known.headings[slots[n], column], known.cells[slots[n], column])
            self.conflicts.append(
                Conflict(
                    firm,
                    company or firm,
                    period,
                    self._columns[column],
                    float(kept[n]),
                    float(values[n]),
                    first,
                    known.locate(headings[n], cells[n]),
                )
            )

    def _report_conflicts(self) -> None:
        if not self.conflicts:
            return
        first = self.conflicts[0]
        text = plural(
            "{n} value is given twice and differs. For {company} {period}, “{heading}” is {kept:.12g} "
            "({kept_origin}), which was kept, and {other:.12g} ({other_origin}).",
            "{n} values are given twice and differ. For {company} {period}, “{heading}” is {kept:.12g} "
            "({kept_origin}), which was kept, and {other:.12g} ({other_origin}).",
            self._conflict_count,
            company=first.company,
            period=first.period,
            heading=first.kept_origin.heading,
            kept=first.kept,
            kept_origin=first.kept_origin,
            other=first.other,
            other_origin=first.other_origin,
        )
        self.notices.append(Notice("conflict", text, "warning"))


def _as_slice(rising: Ints) -> Ints | slice:
    """A slice where the numbers follow on from each other, as it is several times quicker."""
    return slice(rising[0], rising[-1] + 1) if rising[-1] - rising[0] == len(rising) - 1 else rising
