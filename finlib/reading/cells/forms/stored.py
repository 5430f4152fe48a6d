"""A form as it is kept: whose it is, and its codes and figures. No other word of the document survives."""

from collections.abc import Collection
from dataclasses import dataclass, field, fields

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.sheet import Sheet

CURRENT, PREVIOUS = "current", "previous"
UNREADABLE = "?"
PDF, OCR, WORD, ISSUER = "pdf", "ocr", "word", "issuer"
ASSUMED, UNKNOWN = "assumed", "unknown"
_COLUMNS = "columns"
_TOTALS = {
    "1": ({"1300", "280"}, {"1900", "640"}, {"1495", "380"}),
    "2": ({"2350", "2355", "220", "225", "150"}, {"2000", "2010", "2290", "2295", "035", "030"}),
    "3": ({"3195"}, {"3400"}),
}


def has_totals(statement: str, codes: Collection[str]) -> bool:
    """Notes quote some lines too, but a form runs from its first total to its last."""
    return statement in _TOTALS and all(not group.isdisjoint(codes) for group in _TOTALS[statement])


@dataclass
class FormLine:
    """`place` is a page's or a table's number, or an XML attribute's stem."""

    place: str
    figures: dict[str, str]


@dataclass
class Form:
    """`statement` is the first digit of today's codes. A figure is kept under CURRENT, PREVIOUS or a period's label."""

    source: str
    statement: str
    company: str = ""
    company_id: str = ""
    industry: str = ""
    period: str = ""
    unit: str = ""
    size: str = ""
    consolidated: str = ""
    order: str = ""  # of its columns, where their headings could not be read
    lines: dict[str, FormLine] = field(default_factory=dict)

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(column for line in self.lines.values() for column in line.figures))

    def to_sheet(self) -> Sheet:
        columns = self.columns
        rows = [[name, text] for name in _FIELDS if (text := getattr(self, name))]
        rows.append([_COLUMNS, "", *columns])
        for code, line in self.lines.items():
            rows.append([code, line.place, *(line.figures.get(column, "") for column in columns)])
        return Sheet.from_rows("", rows, all_text=True)

    @classmethod
    def from_sheet(cls, sheet: Sheet) -> "Form":
        rows = list(sheet.rows()) if sheet.width > 2 else []
        said = {row[0]: row[1] for row in rows if row[0] in _FIELDS}
        columns = next((row[2:] for row in rows if row[0] == _COLUMNS), [])
        lines = {
            code: FormLine(place, dict(zip(columns, figures, strict=False)))
            for code, place, *figures in rows
            if code.isdecimal()
        }
        known = said.get("source") in (PDF, OCR, WORD, ISSUER) and said.get("statement") in ("1", "2", "3")
        if not (known and columns and lines):
            raise InputError("bad_document", Text("The saved copy of a file is damaged."))
        return cls(**said, lines=lines)


_FIELDS = tuple(each.name for each in fields(Form) if each.name != "lines")
