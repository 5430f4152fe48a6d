"""From the cells that a layout found to numbers, with one column for each target."""

from bisect import bisect
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from finlib.arrays import Floats, Ints, Mask
from finlib.locale import Text
from finlib.reading.cells.sheet import Addresses, Sheet
from finlib.reading.file_report import Origin
from finlib.reading.layouts.blocks import Block, Column, Findings
from finlib.reading.values.numbers import parse_numbers
from finlib.reading.values.oddities import drop_percentages, refuse_russian_totals, report_lost_zeros, report_unreadable
from finlib.reading.values.scales import to_fractions, to_one_unit
from finlib.reading.values.sources import add_up_parts, best_sources, by_rank, picked, with_gross_profit
from finlib.reading.words.vocabulary import Term
from finlib.statements.forms import FORM_LINES, LINE_CODES, is_unsigned, zero_blank_lines

# A copy of a form may lack a whole page, such as the analysis of costs. That page is missing, not zero.
_PARTS_OF_FORMS = ("1400", "2000", "2500", "3000")


@dataclass(frozen=True)
class Rival:
    """One of several columns for a target, by its place in `Table.columns`."""

    column: int
    values: Floats
    cells: Addresses


@dataclass
class Table:
    """`values` and `cells` have a row for each record and a column for each target.

    `sources` says which of `columns` each value came from. `rivals` and `minus`, which marks by column the costs
    that were written negative, wait for the proof. A `whole` table lists its statements in full.
    """

    file: str
    sheet: Sheet
    tagged: bool
    lists_firms: bool
    records: pd.DataFrame
    targets: list[str]
    columns: list[Column]
    values: Floats
    cells: Addresses
    sources: Addresses
    whole: bool = False
    rivals: dict[str, list[Rival]] = field(default_factory=dict)
    minus: dict[int, Mask] = field(default_factory=dict)

    def only(self, rows: Ints) -> "Table":
        return replace(
            self,
            records=self.records.iloc[rows].reset_index(drop=True),
            values=self.values[rows],
            cells=self.cells[rows],
            sources=self.sources[rows],
            rivals={
                target: [Rival(each.column, each.values[rows], each.cells[rows]) for each in rivals]
                for target, rivals in self.rivals.items()
            },
            minus={column: signs[rows] for column, signs in self.minus.items()},
        )

    def use(self, rival: Rival, position: int, rows: Ints) -> None:
        """Take these records' values of a target from another of its columns."""
        if len(rows):
            self.cells, self.sources = self.cells.copy(), self.sources.copy()  # they may be views
            self.values[rows, position], self.cells[rows, position] = rival.values[rows], rival.cells[rows]
            self.sources[rows, position] = rival.column

    def has_minus(self, target: str) -> Mask:
        signs = np.zeros(len(self.values), bool)
        for column, written in self.minus.items():
            if self.columns[column].term.target == target:
                signs |= written & (self.sources[:, self.targets.index(target)] == column)
        return signs

    def place(self, record: int, position: int) -> str:
        """Where a value stands, or its heading if it has no cell."""
        address = self.cells[record, position]
        if address < 0 or self.tagged:
            return self.columns[self.sources[record, position]].heading
        return self.sheet.place(address)


@dataclass(frozen=True, slots=True)
class Source:
    """Where a table's values stand, without the values."""

    file: str
    sheet: Sheet
    tagged: bool
    headings: tuple[str, ...]
    targets: list[str]
    cells: Addresses
    sources: Addresses

    @classmethod
    def of(cls, table: Table) -> "Source":
        headings = tuple(column.heading for column in table.columns)
        return cls(table.file, table.sheet, table.tagged, headings, table.targets, table.cells, table.sources)

    def origins(self, record: int) -> dict[str, Origin]:
        found = zip(self.targets, self.sources[record], self.cells[record], strict=True)
        return {target: self.origin(column, address) for target, column, address in found}

    def origin(self, column: int, address: int) -> Origin:
        if address < 0:
            cell = ""
        elif self.tagged:
            cell = self.sheet.text(address - address % self.sheet.width)
        else:
            cell = self.sheet.cell_name(address)
        return Origin(self.file, self.sheet.name, cell, self.headings[column])


def read_values(file: str, block: Block, style: str, findings: Findings) -> Table:
    """The figures under their likeliest names and signs, with what the proof needs to choose otherwise."""
    parsed = parse_numbers(block.sheet, block.cells, style)
    report_unreadable(block, parsed.unreadable, findings)
    columns, values = with_gross_profit(block.columns, parsed), parsed.values
    if block.negative:
        outside = np.isin(block.cells, block.negative)
        values[outside] = -np.abs(values[outside])
    drop_percentages(columns, parsed, findings)
    minus = {
        n: signs for n, c in enumerate(columns) if is_unsigned(c.term.target) and (signs := values[:, n] < 0).any()
    }
    for position, column in enumerate(columns):
        _sign_as_stored(block, column, values[:, position], findings)
    to_fractions(block, columns, parsed, findings)
    records = to_one_unit(block.records, columns, values, findings)
    columns = add_up_parts(columns, parsed)
    ranked = by_rank(columns)
    rivals = {
        target: [Rival(n, values[:, n].copy(), block.cells[:, n]) for n in positions]
        for target, positions in ranked.items()
        if len(positions) > 1
    }
    targets, sources = list(ranked), best_sources(columns, ranked, values)
    values, cells, unreadable = (picked(matrix, sources) for matrix in (values, block.cells, parsed.unreadable))
    refuse_russian_totals(dict(zip(targets, values.T, strict=True)))
    if style == "comma":
        report_lost_zeros(block, values, cells, findings)
    lists_firms = block.layout == "firms_in_rows"
    table = Table(file, block.sheet, block.tagged, lists_firms, records, targets, columns, values, cells, sources)
    table.whole, table.rivals, table.minus = block.whole_form, rivals, minus
    if block.whole_form:
        _add_absent_lines(table)
    if not LINE_CODES.isdisjoint(targets):
        zero_blank_lines(table.values, table.targets)
        if unreadable.any():
            table.values[:, : len(targets)][unreadable] = np.nan
    return table


def _sign_as_stored(block: Block, column: Column, values: Floats, findings: Findings) -> None:
    """Make costs positive and losses negative, in place."""
    if is_unsigned(column.term.target):
        np.abs(values, out=values)
    elif column.term.target == "2300" and block.layout == "printed_form":
        np.abs(values, out=values, where=block.records["form"].isin(["small", "micro"]).to_numpy())
    elif column.term.loss and not (values < 0).any():
        values *= -1
    elif column.term.loss and (values > 0).any():
        text = Text(
            "“{heading}” has figures of both signs; those without a minus were taken as profits.",
            heading=column.heading,
        )
        findings.remark("loss_signs", text, "warning")


def _add_absent_lines(table: Table) -> None:
    listed = LINE_CODES.intersection(table.targets)
    parts = {bisect(_PARTS_OF_FORMS, code) for code in listed}
    lines = FORM_LINES.get(table.records["form"].iloc[0], frozenset())
    absent = sorted(code for code in lines - listed if bisect(_PARTS_OF_FORMS, code) in parts)
    shape = len(table.values), len(absent)
    table.sources = np.hstack([table.sources, np.broadcast_to(len(table.columns) + np.arange(len(absent)), shape)])
    table.targets = [*table.targets, *absent]
    table.columns = [*table.columns, *(Column(Term(code), code, "") for code in absent)]
    table.values = np.hstack([table.values, np.full(shape, np.nan)])
    table.cells = np.hstack([table.cells, np.full(shape, -1)])
