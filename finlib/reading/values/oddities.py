"""Figures that are not what their headings promise."""

import numpy as np

from finlib.arrays import Floats, Mask
from finlib.locale import Text, plural
from finlib.notices import InputError
from finlib.reading.cells.sheet import Addresses
from finlib.reading.cells.spreadsheets import UNSAVED_FORMULA
from finlib.reading.layouts.blocks import CHOSEN, Block, Column, Findings, russian_codes
from finlib.reading.values.numbers import Parsed
from finlib.reading.values.scales import is_amount


def report_unreadable(block: Block, unreadable: Mask, findings: Findings) -> None:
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


def drop_percentages(columns: list[Column], parsed: Parsed, findings: Findings) -> None:
    """An item with a percent sign, in its cell or its heading, is a share or a rate of growth."""
    headed = np.array(["%" in column.heading and column.term.rank != CHOSEN for column in columns])
    if not (parsed.percent.any() or any(is_amount(columns[n].term.target) for n in np.flatnonzero(headed))):
        return
    amounts = np.array([is_amount(column.term.target) for column in columns]) & ~np.isnan(parsed.values)
    if (shares := (parsed.percent | headed) & amounts).any() and (amounts & ~shares).any():
        parsed.values[shares] = np.nan
        names = [columns[position].place for position in np.flatnonzero(shares.any(axis=0))]
        findings.remark(
            "shares", Text("Percentages under these headings are not amounts, and were not used: {cells}.", cells=names)
        )


def report_lost_zeros(block: Block, values: Floats, cells: Addresses, findings: Findings) -> None:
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


def refuse_russian_totals(lines: dict[str, Floats]) -> None:
    """There line 1600 is total assets: it equals line 1700, and lines 1100 and 1200 together."""
    if "1600" not in lines or not lines.keys().isdisjoint({"1095", "1195", "1495", "1695", "1900"}):
        return
    total = lines["1600"]
    for parts in (("1700",), ("1100", "1200"), ("1300", "1400", "1500"), ("1300", "1500")):
        if all(code in lines for code in parts):
            holds = np.abs(np.nansum([lines[code] for code in parts], axis=0) - total) <= 1
            if (holds & (total > 1)).sum() * 2 > max((total > 1).sum(), 1):
                raise russian_codes()
