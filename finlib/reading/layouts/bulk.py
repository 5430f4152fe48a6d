"""The tax office's bulk tables. Each row is a filing, and so gives two periods."""

import numpy as np
import pandas as pd

from finlib.arrays import Mask
from finlib.locale import Text, plural
from finlib.notices import InputError
from finlib.reading import limits
from finlib.reading.cells.document import Document
from finlib.reading.cells.tax_bulk import FIELDS, LINE_HEADING, heading_row
from finlib.reading.layouts.blocks import Block, Column, Findings, make_records
from finlib.reading.layouts.grid import Grid
from finlib.reading.layouts.xml_filing import FILING_FORMS

BULK = Text("The tax office's bulk table of filings")
_ROLES = {"year": "period", "month": "period", "filled": "date"}


def is_bulk(document: Document, findings: Findings) -> bool:
    is_plain = document.kind == "table" and len(document.sheets) == 1 and not findings.corrections.layout
    return is_plain and heading_row(document.sheets[0]) is not None


def bulk_blocks(document: Document, findings: Findings) -> list[Block]:
    (sheet,) = document.sheets
    grid = Grid.below(sheet, heading_row(sheet) or 0)
    filings, lines = _filings(grid, findings), _lines(grid, findings)
    end, months, is_dated = _periods(grid, filings, findings)
    kept = is_dated & _of_known_forms(filings, findings) & _latest(filings, findings)
    limits.check_firm_periods(len(filings[kept].drop_duplicates(["company_id", "year", "month"])))
    forms = filings["form"].map(lambda code: FILING_FORMS.get(code))
    records = make_records(
        len(filings),
        company=filings["company"].where(filings["company"] != "", filings["company_id"]),
        company_id=filings["company_id"],
        industry=filings["industry"],
        form=forms.map(lambda form: form.size if form else ""),
        currency="UAH",
        unit=1000.0,
    )
    blocks = []
    for (statement, column), found in lines.items():
        rows = kept & forms.map(lambda form, digit=statement: not form or digit in form.statements).to_numpy(bool)
        if column == ("4" if statement == "1" else "3"):
            dated = records.assign(end=end, months=months)
        elif statement == "1":
            dated = records.assign(end=end - months, months=12, comparative=True)
        else:
            dated = records.assign(end=end - 12, months=months, comparative=True)
        if rows.any():
            cells = grid.addresses(list(found))[rows]
            blocks.append(Block(sheet, None, dated[rows].reset_index(drop=True), list(found.values()), cells))
    return sorted(blocks, key=lambda block: block.records["comparative"].iloc[0])


def _filings(grid: Grid, findings: Findings) -> pd.DataFrame:
    headings = [text.upper() for text in grid.headings()]
    for position, text in enumerate(grid.headings()):
        findings.heading(text, grid.place(position))
    fields = pd.DataFrame("", index=pd.RangeIndex(len(grid.rows)), columns=list(FIELDS), dtype="str")
    for field, names in FIELDS.items():
        for position in [headings.index(name) for name in names if name in headings][:1]:
            fields[field] = grid.texts(position)
            findings.heading(grid.headings()[position], grid.place(position), _ROLES.get(field, field))
    codes = fields["company_id"].str.removesuffix(".0")
    fields["company_id"] = codes.where(~codes.str.isdecimal(), codes.str.zfill(8))
    fields["form"] = (fields["form"].str[:3].str.upper() + " " + fields["form"].str[3:6]).str.strip()
    return fields


def _lines(grid: Grid, findings: Findings) -> dict[tuple[str, str], dict[int, Column]]:
    """By statement and by the form's column, 3 or 4."""
    lines: dict[tuple[str, str], dict[int, Column]] = {}
    for position, text in enumerate(grid.headings()):
        if found := LINE_HEADING.fullmatch(text.upper()):
            place = grid.place(position)
            if term := findings.term(text if findings.chosen(text, place) else found[1], place):
                lines.setdefault((found[1][0], found[2]), {})[position] = Column(term, text, place)
    return lines


def _of_known_forms(filings: pd.DataFrame, findings: Findings) -> Mask:
    known = filings["form"].isin(["", *FILING_FORMS]).to_numpy()
    if not known.all():
        text = plural(
            "{n} row was skipped, as finlib does not use these forms: {codes}.",
            "{n} rows were skipped, as finlib does not use these forms: {codes}.",
            (~known).sum(),
            codes=list(filings["form"][~known].unique()),
        )
        findings.remark("skipped_filing", text, "warning")
    return known


def _latest(filings: pd.DataFrame, findings: Findings) -> Mask:
    """Versions that are filled on one day, or undated, are all kept: where they differ, that is a conflict."""
    digits = filings["filled"].str[:10].str.replace(r"\D", "", regex=True).str.zfill(8)
    is_iso = filings["filled"].str.match(r"\d{4}-")
    days = pd.to_numeric(digits.where(is_iso, digits.str[4:] + digits.str[2:4] + digits.str[:2]), errors="coerce")
    subjects = [filings[field] for field in ("company_id", "form", "year", "month")]
    earlier = (days < days.groupby(subjects).transform("max")).to_numpy()
    if earlier.any():
        text = plural(
            "{n} row was skipped, as the table has a later version of its filing.",
            "{n} rows were skipped, as the table has later versions of their filings.",
            earlier.sum(),
        )
        findings.remark("skipped_filing", text)
    return ~earlier


def _periods(grid: Grid, filings: pd.DataFrame, findings: Findings) -> tuple[np.ndarray, np.ndarray, Mask]:
    years = pd.to_numeric(filings["year"], errors="coerce")
    months = pd.to_numeric(filings["month"].replace("", "12"), errors="coerce")
    valid = (years.isin(range(2013, 2050)) & months.isin(range(1, 13)) & (filings["company_id"] != "")).to_numpy()
    if not valid.all():
        cells = [grid.place(0, int(row)) for row in np.flatnonzero(~valid)[:100]]
        text = Text("These rows lack a firm's code, a year or a month, and were skipped: {cells}.", cells=cells)
        if not valid.any():
            raise InputError("period", text)
        findings.remark("skipped_filing", text, "warning")
    lengths = months.where(valid, 12).to_numpy(int)
    return years.where(valid, 0).to_numpy(int) * 12 + lengths - 1, lengths, valid
