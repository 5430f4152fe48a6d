"""From the cells that a layout found to numbers, with one column for each target."""

from bisect import bisect
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from finlib.arrays import Floats, Ints, Mask
from finlib.locale import Text, plural
from finlib.notices import InputError
from finlib.reading.account import Origin
from finlib.reading.cells.sheet import Addresses, Sheet
from finlib.reading.cells.spreadsheets import UNSAVED_FORMULA
from finlib.reading.layouts.blocks import CHOSEN, Block, Column, Findings, russian_codes
from finlib.reading.values.numbers import Parsed, parse_numbers
from finlib.reading.values.scales import is_amount, to_fractions, to_one_unit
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
    _report_unreadable(block, parsed.unreadable, findings)
    columns, values = _with_gross_profit(block.columns, parsed), parsed.values
    if block.negative:
        outside = np.isin(block.cells, block.negative)
        values[outside] = -np.abs(values[outside])
    _drop_percentages(columns, parsed, findings)
    minus = {
        n: signs for n, c in enumerate(columns) if is_unsigned(c.term.target) and (signs := values[:, n] < 0).any()
    }
    for position, column in enumerate(columns):
        _sign_as_stored(block, column, values[:, position], findings)
    to_fractions(block, columns, parsed, findings)
    records = to_one_unit(block.records, columns, values, findings)
    columns = _add_up_parts(columns, parsed)
    ranked = _by_rank(columns)
    rivals = {
        target: [Rival(n, values[:, n].copy(), block.cells[:, n]) for n in positions]
        for target, positions in ranked.items()
        if len(positions) > 1
    }
    targets, sources = list(ranked), _best_sources(columns, ranked, values)
    values, cells, unreadable = (_picked(matrix, sources) for matrix in (values, block.cells, parsed.unreadable))
    _refuse_russian_totals(dict(zip(targets, values.T, strict=True)))
    if style == "comma":
        _report_lost_zeros(block, values, cells, findings)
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


def _picked(matrix: np.ndarray, sources: Addresses) -> np.ndarray:
    """Each record's cells in the columns that `sources` names; the matrix itself where no two are rivals."""
    if sources.shape == matrix.shape:
        return matrix
    picked = np.asfortranarray(matrix[:, sources[0]]) if len(sources) else matrix[:, : sources.shape[1]]
    for target in np.flatnonzero((sources != sources[:1]).any(axis=0)):
        picked[:, target] = matrix[np.arange(len(matrix)), sources[:, target]]
    return picked


def _report_unreadable(block: Block, unreadable: Mask, findings: Findings) -> None:
    if not unreadable.any():
        return
    addresses = np.sort(block.cells[unreadable])
    texts = block.sheet.at(addresses).to_pylist()
    if UNSAVED_FORMULA in texts:
        text = Text(
            "The formula in {cell} has no saved value. Open the workbook in Excel and save it again.",
            cell=block.sheet.place(addresses[texts.index(UNSAVED_FORMULA)]),
        )
        raise InputError("unsaved_formula", text)
    text = plural(
        "{n} cell is not a number and was left missing: {cells}.",
        "{n} cells are not numbers and were left missing: {cells}.",
        len(addresses),
        cells=[
            Text("{place} “{text}”", place=block.sheet.place(at), text=text[:40])
            for at, text in zip(addresses[:5], texts, strict=False)
        ],
    )
    findings.remark("not_a_number", text, "warning")


def _drop_percentages(columns: list[Column], parsed: Parsed, findings: Findings) -> None:
    """Under the name of an item, a figure with a percent sign is its share or its growth."""
    if not parsed.percent.any():
        return
    amounts = np.array([is_amount(column.term.target) for column in columns]) & ~np.isnan(parsed.values)
    if (shares := parsed.percent & amounts).any() and (amounts & ~shares).any():
        parsed.values[shares] = np.nan
        names = [columns[position].place for position in np.flatnonzero(shares.any(axis=0))]
        findings.remark(
            "shares", Text("Percentages under these headings are not amounts, and were not used: {cells}.", cells=names)
        )


def _with_gross_profit(columns: list[Column], parsed: Parsed) -> list[Column]:
    """Some statements say "gross margin" for the amount rather than the ratio."""
    by_target = {column.term.target: n for n, column in reversed(list(enumerate(columns)))}
    if (margin := by_target.get("gross_margin")) is None or columns[margin].term.rank < 0:
        return columns
    values = parsed.values[:, margin]
    is_amount = bool((values > 100).any())
    if "revenue" in by_target and "cost_of_sales" in by_target:
        profit = parsed.values[:, by_target["revenue"]] - np.abs(parsed.values[:, by_target["cost_of_sales"]])
        is_amount |= bool(np.isclose(values, profit, rtol=1e-3).all())
    if not is_amount or parsed.percent[:, margin].any():
        return columns
    renamed = Term("gross_profit", 900)
    return [replace(c, term=renamed) if c.heading == columns[margin].heading else c for c in columns]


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


def _add_up_parts(columns: list[Column], parsed: Parsed) -> list[Column]:
    """The first part of a target takes the sum of them all, in place, and their headings."""
    columns, values = list(columns), parsed.values
    for target in dict.fromkeys(column.term.target for column in columns if column.term.part):
        parts = [n for n, column in enumerate(columns) if column.term.part and column.term.target == target]
        stated = ~np.isnan(values[:, parts]).all(axis=1)
        values[stated, parts[0]] = np.nansum(values[:, parts], axis=1)[stated]
        values[:, parts[1:]] = np.nan
        unreadable = parsed.unreadable[:, parts].any(axis=1)
        values[unreadable, parts[0]], parsed.unreadable[:, parts[0]] = np.nan, unreadable
        columns[parts[0]] = replace(columns[parts[0]], heading=" + ".join(columns[n].heading for n in parts))
    return columns


def _by_rank(columns: list[Column]) -> dict[str, list[int]]:
    ranked: dict[str, list[int]] = {column.term.target: [] for column in columns}
    for position in sorted(range(len(columns)), key=lambda n: columns[n].term.rank):
        ranked[columns[position].term.target].append(position)
    return ranked


def _best_sources(columns: list[Column], rivals: dict[str, list[int]], values: Floats) -> Addresses:
    """For each record and target, the best-ranked column that has a value."""
    contested: dict[int, Addresses] = {}
    rows = np.arange(len(values))
    for index, (first, *others) in enumerate(rivals.values()):
        best = np.full(len(values) if others else 0, first)
        for other in others:
            held, offered, rival = values[rows, best], values[:, other], columns[other]
            if rival.term.rank == columns[first].term.rank:
                if not np.isnan(values[:, first]).all():
                    continue  # a repeat may be a segment or a part, so it fills no gaps
            elif columns[first].term.rank == CHOSEN:
                continue
            best[(np.isnan(held) | ((held == 0) & rival.term.loss)) & ~np.isnan(offered)] = other
        if (best != first).any():
            contested[index] = best
    firsts = np.array([positions[0] for positions in rivals.values()], np.int32)
    sources = np.broadcast_to(firsts, (len(values), len(rivals)))  # takes no memory
    if contested:
        sources = sources.copy()
        sources[:, list(contested)] = np.transpose(list(contested.values()))
    return sources


def _refuse_russian_totals(lines: dict[str, Floats]) -> None:
    """There line 1600 is total assets: it equals line 1700, and lines 1100 and 1200 together."""
    if "1600" not in lines or not lines.keys().isdisjoint({"1095", "1195", "1495", "1695", "1900"}):
        return
    total = lines["1600"]
    for parts in (("1700",), ("1100", "1200"), ("1300", "1400", "1500"), ("1300", "1500")):
        if all(code in lines for code in parts):
            holds = np.abs(np.nansum([lines[code] for code in parts], axis=0) - total) <= 1
            if (holds & (total > 1)).sum() * 2 > max((total > 1).sum(), 1):
                raise russian_codes()


def _report_lost_zeros(block: Block, values: Floats, cells: Addresses, findings: Findings) -> None:
    """A spreadsheet that takes the dot for a decimal point turns 862.000 into 862."""
    first = np.abs(values[:100])
    if (first[first >= 1000] % 1000).any():
        return  # as in nearly every file, and so the rest need not be searched
    sizes = np.abs(values)
    large, small = sizes >= 1000, np.sort(cells[(sizes > 0) & (sizes < 1000) & (sizes % 1 == 0)])
    if large.sum() < 10 or not len(small) or (sizes[large] % 1000).any():
        return
    if "." in block.sheet.text(cells[large][0]):
        places = [block.sheet.place(address) for address in small[:100]]
        text = Text("Every large amount ends in 000, so these may have lost their zeros: {cells}.", cells=places)
        findings.remark("lost_zeros", text, "warning")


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
