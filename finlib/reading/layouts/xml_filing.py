"""The fixed layout of a Ukrainian XML filing."""

from dataclasses import dataclass

import numpy as np

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.document import Document
from finlib.reading.cells.sheet import Sheet
from finlib.reading.cells.tagged import LINE_TAG
from finlib.reading.layouts.blocks import Block, Column, Findings, make_records, no_period, old_codes
from finlib.reading.words.dates import When


@dataclass(frozen=True)
class Form:
    name: Text
    size: str
    statements: str  # the first digits of its line codes


_BALANCE = Form(Text("XML filing: balance sheet (form 1)"), "full", "1")
_INCOME = Form(Text("XML filing: income statement (form 2)"), "full", "2")
_SMALL = Form(Text("XML filing: statements of a small firm"), "small", "12")
_MICRO = Form(Text("XML filing: statements of a micro firm"), "micro", "12")
FILING_FORMS = {
    "S01 001": _BALANCE,
    "S01 002": _INCOME,
    "S01 003": Form(Text("XML filing: cash-flow statement (form 3)"), "full", "3"),
    "S01 100": _SMALL,
    "S01 110": _MICRO,
    "J09 001": _BALANCE,
    "J09 002": _INCOME,
    "J09 011": _SMALL,
    "J09 012": _MICRO,
}


class Filing:
    """A Ukrainian XML filing, from the rows of `tag, value` that were kept of it."""

    def __init__(self, document: Document) -> None:
        self._sheet = only_sheet(document, width=2)
        self._fields = {row[0]: row[1] for row in self._sheet.rows()}
        self.code = f"{self._field('C_DOC').upper()} {self._field('C_DOC_SUB').zfill(3)}"
        self.form = FILING_FORMS.get(self.code)

    def _field(self, *tags: str) -> str:
        return next((self._fields[tag] for tag in tags if tag in self._fields), "")

    @property
    def subject(self) -> tuple[object, ...]:
        """What the versions of one filing have in common."""
        firm = self._field("TIN", "FIRM_NAME", "HNAME").lstrip("0")
        return firm, self.form, self._field("PERIOD_YEAR"), self._field("PERIOD_MONTH").lstrip("0")

    @property
    def version(self) -> tuple[str, ...]:
        """Later versions sort last: by day, then original, new or corrected, then by the filer's own counters."""
        day = self._field("D_FILL").replace(".", "").zfill(8)
        counters = (self._field(tag).zfill(9) for tag in ("C_DOC_STAN", "C_DOC_TYPE", "C_DOC_CNT"))
        return day[4:] + day[2:4] + day[:2], *counters

    def _period(self, findings: Findings) -> When:
        if stated := findings.stated_period():
            return stated
        year, month = self._field("PERIOD_YEAR"), self._field("PERIOD_MONTH")
        if not (len(year) == 4 and year.isdecimal() and month.lstrip("0") in map(str, range(1, 13))):
            raise no_period()
        return When.of(int(year), int(month), int(month))

    def blocks(self, findings: Findings) -> list[Block]:
        assert self.form is not None
        lines: dict[str, list[int]] = {}
        for row, tag in enumerate(self._sheet.column(0)):
            if found := LINE_TAG.fullmatch(tag):
                letter, code, column = found.groups()
                second = column == "4" if column else letter == "B"
                lines.setdefault(code, [-1, -1])[second] = row * self._sheet.width + 1
        if sum(len(code) == 3 for code in lines) * 2 > len(lines):
            raise old_codes()
        when, blocks = self._period(findings), []
        tin = findings.corrections.company_id or self._field("TIN")
        for statement in self.form.statements:
            periods = (when.opening, when) if statement == "1" else (when, when.year_before)
            columns, cells = [], []
            for code in sorted(code for code in lines if code[0] == statement):
                findings.heading(code, code)
                if term := findings.term(code):
                    columns.append(Column(term, code, code))
                    cells.append(lines[code])
            records = make_records(
                2,
                company=findings.corrections.company or self._field("FIRM_NAME", "HNAME") or tin or "?",
                company_id=tin.zfill(8) if tin.isdecimal() else tin,
                industry=self._field("FIRM_KVED", "HKVED", "KVED"),
                form=self.form.size,
                unit=1000.0,
                currency="UAH",
                end=[period.end for period in periods],
                months=[period.months for period in periods],
                comparative=[period != when for period in periods],
            )
            if columns:
                blocks.append(Block(self._sheet, None, records, columns, np.array(cells).T, "", True, True))
        return blocks


def only_sheet(document: Document, width: int) -> Sheet:
    if len(document.sheets) != 1 or document.sheets[0].width < width:
        raise InputError("no_values", Text("It holds no figures."))
    return document.sheets[0]
