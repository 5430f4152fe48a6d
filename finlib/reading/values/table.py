"""From the cells that a layout found to numbers, with one column for each target."""

from bisect import bisect
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from finlib.arrays import Floats, Mask
from finlib.indicators.catalogue import CATALOGUE
from finlib.locale import Text, plural
from finlib.notices import InputError
from finlib.reading.account import Heading, Origin
from finlib.reading.cells.sheet import Addresses, Sheet, matching
from finlib.reading.cells.spreadsheets import UNSAVED_FORMULA
from finlib.reading.layouts.blocks import CHOSEN, Block, Column, Findings, russian_codes
from finlib.reading.values.numbers import Parsed, parse_numbers
from finlib.reading.words.vocabulary import Term
from finlib.statements.forms import FORM_LINES, LINE_CODES, UNSIGNED_LINES, zero_blank_lines
from finlib.statements.items import ITEMS

# A copy of a form may lack a whole page, such as the analysis of costs. That page is missing, not zero.
_PARTS_OF_FORMS = ("1400", "2000", "2500", "3000")


@dataclass
class Table:
    """`values` and `cells` have a row for each record and a column for each target.

    `sources` says which of `columns` each value came from.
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


def is_amount(target: str) -> bool:
    return target in ITEMS or (target in LINE_CODES and not "2600" <= target < "3000")


def read_values(file: str, block: Block, style: str, findings: Findings) -> Table:
    parsed = parse_numbers(block.sheet, block.cells, style)
    _report_unreadable(block, parsed.unreadable, findings)
    columns = _with_gross_profit(block.columns, parsed)
    records, values = block.records, parsed.values
    _close_split_brackets(block, values)
    stated = findings.corrections.unit
    if unit := stated or next((c.unit for c in columns if c.unit and is_amount(c.term.target)), None):
        records = records.assign(unit=float(unit) if stated else records["unit"].fillna(unit))
    for position, column in enumerate(columns):
        values[:, position] = _as_stored(block, position, column, parsed, findings)
        if column.unit and is_amount(column.term.target) and not stated:
            values[:, position] *= column.unit / records["unit"].to_numpy()
    targets, sources = _best_sources(columns, values, findings)
    values, cells, unreadable = (_picked(matrix, sources) for matrix in (values, block.cells, parsed.unreadable))
    _refuse_russian_totals(dict(zip(targets, values.T, strict=True)))
    if style == "comma":
        _report_lost_zeros(block, values, cells, findings)
    lists_firms = block.layout == "firms_in_rows"
    table = Table(file, block.sheet, block.tagged, lists_firms, records, targets, columns, values, cells, sources)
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


def _close_split_brackets(block: Block, values: Floats) -> None:
    """Forms and web pages put the brackets of a negative figure in cells of their own."""
    if block.layout in ("printed_form", "periods_in_columns") and (lone := matching(block.sheet.cells, r"^\($")).any():
        bracketed = lone[np.maximum(block.cells - 1, 0)]
        values[bracketed] = -np.abs(values[bracketed])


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


def _as_stored(block: Block, position: int, column: Column, parsed: Parsed, findings: Findings) -> Floats:
    """Costs positive, losses negative and ratios as fractions."""
    values, target = parsed.values[:, position], column.term.target
    if target in UNSIGNED_LINES or (target in ITEMS and ITEMS[target].unsigned):
        return np.abs(values)
    if target == "2300" and block.layout == "printed_form":
        return np.where(block.records["form"].isin(["small", "micro"]), np.abs(values), values)
    if column.term.loss and not (values < 0).any():
        return -values
    if column.term.loss and (values > 0).any():
        text = Text(
            "“{heading}” has figures of both signs; those without a minus were taken as profits.",
            heading=column.heading,
        )
        findings.remark("loss_signs", text, "warning")
    if target not in CATALOGUE or np.isnan(values).all():
        return values
    if "%" in column.heading:
        if block.sheet.typed[block.cells[:, position]].any() and np.nanmax(np.abs(values)) <= 1:
            text = Text("“{heading}” was taken to hold fractions, so 0.1 is 10%.", heading=column.heading)
            findings.remark("percent", text, "warning")
            return values
        return np.where(parsed.percent[:, position], values, values / 100)
    if (target.startswith("return_on") or target.endswith("_margin")) and np.nanmedian(np.abs(values)) > 2:
        text = Text("“{heading}” looks like percentages. If so, add % to its heading.", heading=column.heading)
        findings.remark("percent", text, "warning")
    return values


def _best_sources(columns: list[Column], values: Floats, findings: Findings) -> tuple[list[str], Addresses]:
    """For each record and target, the best-ranked column that has a value."""
    rivals: dict[str, list[int]] = {column.term.target: [] for column in columns}
    for position in sorted(range(len(columns)), key=lambda n: columns[n].term.rank):
        rivals[columns[position].term.target].append(position)
    contested: dict[int, Addresses] = {}
    rows = np.arange(len(values))
    for index, (target, (first, *others)) in enumerate(rivals.items()):
        best = np.full(len(values) if others else 0, first)
        for other in others:
            held, offered, rival = values[rows, best], values[:, other], columns[other]
            if rival.term.rank == columns[first].term.rank:
                if (np.abs(held - offered) > 0).any():
                    _report_repeat(columns[first], rival, findings)
                if not np.isnan(values[:, first]).all():
                    continue  # a repeat may be a segment or a part, so it fills no gaps
            elif columns[first].term.rank == CHOSEN:
                continue
            best[(np.isnan(held) | ((held == 0) & rival.term.loss)) & ~np.isnan(offered)] = other
        if (best != first).any():
            contested[index] = best
        for position in np.unique(best) if others else (first,):
            if listed := findings.headings.get(place := columns[position].place):
                findings.headings[place] = Heading(listed.text, place, target)
    firsts = np.array([positions[0] for positions in rivals.values()], np.int32)
    sources = np.broadcast_to(firsts, (len(values), len(rivals)))  # takes no memory
    if contested:
        sources = sources.copy()
        sources[:, list(contested)] = np.transpose(list(contested.values()))
    return list(rivals), sources


def _report_repeat(first: Column, repeat: Column, findings: Findings) -> None:
    reported = [notice.text.values["first"] for notice in findings.notices if notice.kind == "repeated_heading"]
    if first.place not in reported and len(reported) < 10:
        text = Text(
            "“{heading}” comes again in {again} with other figures; the one in {first} was used.",
            heading=repeat.heading,
            again=repeat.place,
            first=first.place,
        )
        findings.remark("repeated_heading", text, "warning")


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
