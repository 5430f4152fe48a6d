"""What a layout finds: the address of every value, by firm, period and heading."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from finlib.locale import Text
from finlib.notices import InputError, Notice, Severity
from finlib.reading.cells.sheet import Addresses, Sheet
from finlib.reading.corrections import IGNORE, OWN, ROLES, FileCorrections
from finlib.reading.file_report import Heading
from finlib.reading.words.dates import UNDATED, When, parse_period
from finlib.reading.words.vocabulary import PATTERNS, RUSSIAN_CODES, Term, recognise, role_of
from finlib.statements.dataset import OWN_COLUMN
from finlib.statements.forms import LINE_CODES
from finlib.statements.items import ITEMS

CHOSEN = -2
"""The rank of a target that the user chose, which beats any recognised name."""

CASH_FLOW_ITEMS = ("depreciation", "operating_cash_flow", "fixed_asset_additions")
_RECORD_DEFAULTS = {
    "company": "",
    "company_id": "",
    "lasting_id": "",  # beside a ticker, as "cik:320193"
    "industry": "",
    "form": "",
    "outcome": np.nan,
    "unit": np.nan,
    "currency": "",
    "end": UNDATED.end,
    "months": UNDATED.months,
    "length": 0.0,
    "closing": -1,  # like `end`, but only where a date gives it; a fiscal year may close in the next
    "comparative": False,
}


@dataclass(frozen=True)
class Column:
    term: Term
    heading: str
    place: str
    unit: int | None = None


@dataclass(frozen=True)
class Line:
    """A row of a printed statement. Its column's target is empty if the row is not recognised.

    `opens` holds the sections whose headings stand just above it. `is_total` marks a bare "Total", or no label.
    """

    column: Column
    label: str
    opens: tuple[str, ...] = ()
    is_total: bool = False


@dataclass(frozen=True)
class Listing:
    """Every row of a statement, since the unrecognised ones help to prove its totals."""

    lines: list[Line]
    cells: Addresses

    def recognised(self) -> tuple[list[Column], Addresses]:
        used = [place for place, line in enumerate(self.lines) if line.column.term.target]
        return [self.lines[place].column for place in used], self.cells[:, used]


@dataclass
class Block:
    """`cells` has a row for each of `records` and a column for each of `columns`; −1 is no cell.

    A `whole_form` lists a statement in full, so that its absent lines are zero. In a `tagged` sheet a value
    is known by the first cell of its row rather than by its address. `negative` lists the cells whose sign
    stands outside them, as brackets in the next cell or an "outflow" heading.
    """

    sheet: Sheet
    layout: str | None
    records: pd.DataFrame
    columns: list[Column]
    cells: Addresses
    title: str = ""
    whole_form: bool = False
    tagged: bool = False
    listing: Listing | None = None
    negative: tuple[int, ...] = ()

    @property
    def targets(self) -> set[str]:
        return {column.term.target for column in self.columns}


def make_records(count: int, **known: Any) -> pd.DataFrame:
    """Whose values these are. A `comparative` is an earlier period repeated in a later filing."""
    fields = _RECORD_DEFAULTS | {name: value for name, value in known.items() if value is not None}
    return pd.DataFrame(fields, index=pd.RangeIndex(count))


def period_fields(periods: Sequence[When]) -> dict[str, Any]:
    return {
        "end": [when.end for when in periods],
        "months": [when.months for when in periods],
        "length": [when.length for when in periods],
        "closing": [when.end if when.day else -1 for when in periods],
    }


@dataclass
class Findings:
    """The user's corrections to one file, and the headings and remarks gathered while it is read."""

    corrections: FileCorrections
    headings: dict[str, Heading] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    layout: str | None = None
    period_in_names: When | None = None  # of the sheet being read, or else of the file
    _terms: dict[str, Term | None] = field(default_factory=dict)

    def blank(self) -> "Findings":
        """A fresh page for a reading that may not be kept."""
        return replace(self, headings={}, notices=[])

    def adopt(self, other: "Findings") -> None:
        self.headings |= other.headings
        self.notices += [notice for notice in other.notices if notice not in self.notices]
        self.layout = other.layout

    def chosen(self, text: str, place: str = "") -> Term | None:
        target = self.corrections.mapping.get(place) or self.corrections.mapping.get(text)
        return Term(OWN_COLUMN + text if target == OWN else target, CHOSEN) if target else None

    def term(self, text: str, place: str = "") -> Term | None:
        """The column of the dataset that a heading stands for."""
        if chosen := self.chosen(text, place):
            return None if chosen.target in ROLES else chosen
        if text not in self._terms:
            self._terms[text] = recognise(text)
        return self._terms[text]

    def role(self, text: str, place: str = "") -> Term | None:
        if chosen := self.chosen(text, place):
            return chosen if chosen.target in ROLES else None
        return Term(IGNORE) if text in ("№", "#") else role_of(text)

    def heading(self, text: str, place: str, role: str | None = None) -> None:
        """List a heading. It gets a column as its target later, once a value has come from it."""
        self.headings[place] = Heading(text, place, role)

    def remark(self, kind: str, text: Text, severity: Severity = "info") -> None:
        if (notice := Notice(kind, text, severity)) not in self.notices:
            self.notices.append(notice)

    def stated_period(self) -> When | None:
        if not (text := self.corrections.period):
            return None
        if when := parse_period(text):
            return when
        raise InputError("period", Text("“{text}” is not a period. Write a year, such as 2023.", text=text))


def has_flows(targets: Iterable[str]) -> bool:
    return any(ITEMS[target].kind == "flow" if target in ITEMS else target[0] in "23" for target in targets)


def is_movement(term: Term) -> bool:
    """On a cash-flow statement, "Inventories" is the change in them."""
    return term.rank != CHOSEN and term.target in ITEMS and term.target not in CASH_FLOW_ITEMS


def without_movements(columns: list[Column], headings: Iterable[str]) -> list[int]:
    """The columns to keep of a table that may be a cash-flow statement with no title to say so."""
    targets = {column.term.target for column in columns}
    cash_flow = targets.isdisjoint({"total_assets", "current_assets", "equity", "revenue"}) and any(
        PATTERNS["investing"].search(heading) for heading in headings
    )
    return [place for place, column in enumerate(columns) if not (cash_flow and is_movement(column.term))]


def no_period() -> InputError:
    return InputError("no_period", Text("It does not say which year it is for. Choose the period."))


def shifted_row(cell: str) -> InputError:
    """In a text file, a stray separator pushes the rest of its row under the wrong headings."""
    text = Text("The row of {cell} has more cells than there are headings. Look for a stray separator.", cell=cell)
    return InputError("shifted_row", text)


def russian_codes() -> InputError:
    text = Text("Its line codes are those of the Russian forms, which mean other things. Use item names.")
    return InputError("russian_codes", text)


def old_codes() -> InputError:
    text = Text(
        "Its three-digit line codes could not be matched to a form used before 2013. "
        "Give them as a printed form, write the form before each code, as in “ф1 260”, or use item names."
    )
    return InputError("old_codes", text)


def are_old(codes: Iterable[str | None]) -> bool:
    found = {code for code in codes if code}
    return sum(len(code) == 3 for code in found) > max(len(found & LINE_CODES), 1)


def refuse_foreign_codes(codes: Iterable[str | None]) -> None:
    found = {code for code in codes if code}
    if are_old(found):
        raise old_codes()
    if len(found & RUSSIAN_CODES) > 1 and found.isdisjoint({"1095", "1195", "1495", "1695", "1900"}):
        raise russian_codes()
