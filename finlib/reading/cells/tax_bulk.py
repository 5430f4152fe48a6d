"""The tax office's bulk tables: a row for each filing, and a column for each of its cells, such as `R1300G4`."""

import re

import numpy as np

from finlib.reading.cells.sheet import Sheet

LINE_HEADING = re.compile(r"R([123]\d{3})G([34])")
FIELDS = {
    "company_id": ("TIN", "HTIN", "EDRPOU"),
    "company": ("FULL_NAME", "HNAME", "FIRM_NAME", "NAME"),
    "industry": ("KVED", "HKVED", "FIRM_KVED"),
    "form": ("FORM_CODE", "C_DOC_FULL"),
    "year": ("PERIOD_YEAR",),
    "month": ("PERIOD_MONTH",),
    "filled": ("D_FILL",),
}
_TITLE_ROWS = 5


def heading_row(sheet: Sheet) -> int | None:
    for number, row in enumerate(sheet.rows(_TITLE_ROWS)):
        names = {text.upper() for text in row}
        if "PERIOD_YEAR" in names and not names.isdisjoint(FIELDS["company_id"]):
            return number if any(map(LINE_HEADING.fullmatch, names)) else None
    return None


def without_officers(sheet: Sheet) -> Sheet:
    """Such a table repeats each filing's fields, and with them its signatories' names and tax numbers."""
    if (head := heading_row(sheet)) is None:
        return sheet
    pattern = r"(?i)H?K?(?:BOS|BUH|LOC|TEL|FAX|ZIP|EMAIL)|.*(?:RUK|BUH|BOS|ADR|ADDR|TEL|PHONE|MAIL|PIB|FIO|SIGN).*"
    personal = np.array([re.fullmatch(pattern, text) is not None for text in sheet.row(head)])
    return sheet.without(np.broadcast_to(personal, (sheet.height, sheet.width))) if personal.any() else sheet
