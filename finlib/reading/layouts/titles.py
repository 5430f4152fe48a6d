"""What the lines above a table say about it: the firm, the period, the unit and the form."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from finlib.reading.words.currencies import currency_in
from finlib.reading.words.dates import UNDATED, When, other_words, split_period, without_days
from finlib.reading.words.vocabulary import PATTERNS, recognise, role_of, unit_in

_EDRPOU = re.compile(r"[ЄЕ][ДГ]РПОУ\D{0,5}(\d{5,10})", re.IGNORECASE)
_KVED = re.compile(r"КВЕД\D{0,5}(\d\d[.,]\d\d?)", re.IGNORECASE)
_DATE_BOX = re.compile(r"\bдата\b\D*(20\d\d)\D+(\d\d?)\D+(\d\d?)\b", re.IGNORECASE)
_NAMES_CURRENCY = re.compile(r"\bcurrency\b|\bвалют[аі]\b|\b(?:in|[ув]) |[,(] ?(?-i:[A-Z]{3})\b", re.IGNORECASE)
_NOT_THE_PERIOD = re.compile(
    r"\bдата\b|наказ|положення|стандарт|затвердж|редакці|export|generated|download|created", re.I
)


@dataclass(frozen=True)
class Title:
    """`free` is a line that may be the firm's name, to be used if nothing surer names it."""

    company: str = ""
    company_id: str = ""
    industry: str = ""
    form: str = ""
    unit: int | None = None
    currency: str = ""
    when: When | None = None
    free: str = ""
    official: bool = False

    def updated(self, rows: Iterable[list[str]]) -> "Title":
        """This title with whatever further lines add. Naming another firm starts afresh."""
        new = Title()
        boxed = None
        for row in rows:
            cells = [" ".join(cell.split()) for cell in row if cell and len(cell) < 300]
            line = " ".join(cells)
            if box := _DATE_BOX.search(line):
                boxed = _boxed_date(box)
            elif cells:
                new = _read_line(cells, line)._overlaid(new)
        new = replace(new, when=new.when or boxed)
        renamed = self.company and new.company and self.company != new.company
        return (Title(unit=self.unit, currency=self.currency, when=self.when) if renamed else self)._overlaid(new)

    def _overlaid(self, other: "Title") -> "Title":
        return replace(self, **{name: value for name, value in vars(other).items() if value})

    def fill(self, records: pd.DataFrame) -> pd.DataFrame:
        """Give the records what they do not state themselves."""
        if self.unit:
            records = records.assign(unit=records["unit"].fillna(self.unit))
        if self.currency:
            records = records.assign(currency=records["currency"].replace("", self.currency))
        if self.when and (records["end"] == UNDATED.end).all():
            records = records.assign(end=self.when.end, months=self.when.months, length=self.when.length)
        if (self.company or self.company_id) and not has_firms(records):
            records = records.assign(company=self.company, company_id=self.company_id, industry=self.industry)
        return records


def has_firms(records: pd.DataFrame) -> bool:
    return bool(len(records) and (records["company"].iloc[0] or records["company_id"].iloc[0]))


def name_within(text: str) -> str:
    """What is left of a title, a sheet's name or a file's without the words that any statement might have."""
    text = re.sub(r"(?<=[a-z])(?=Balance|Income|Cash)|_", " ", text)
    for _date in range(2):
        text = split_period(text)[1]
    text = other_words(PATTERNS["title_words"].sub(" ", without_days(text)))
    words = [word for word in re.sub(r"\(\s*\d*\s*\)|\s-+|-+\s", " ", text).split() if re.search(r"\w", word)]
    return "" if all(word.isdecimal() and len(word) < 3 for word in words) else " ".join(words).strip(" -,.")


def _boxed_date(box: re.Match[str]) -> When | None:
    """The box holds the closing date or the day after it; any other day is just when the form was filled."""
    try:
        day = date(*map(int, box.groups()))
    except ValueError:
        return None
    when = When.closing(day)
    return when if when.end % 3 == 2 and (day.day == 1 or day.day >= 30) else None


def _read_line(cells: list[str], line: str) -> Title:
    company, company_id = _labelled_firm(cells)
    if not company and (found := PATTERNS["legal_form"].search(cells[0])):
        company = found[0]
    edrpou, kved = _EDRPOU.search(re.sub(r"(?<=\b\d) (?=\d\b)", "", line)), _KVED.search(line)
    if company and not company_id:  # the box for the code may have lost its label
        company_id = next((cell for cell in cells[1:] if re.fullmatch(r"\d{8}", cell)), "")
    dated = re.sub(r"\b20 (\d\d) ?(?=р)", r"20\1 ", line.replace(company, " ") if company else line)
    is_caption = len(cells) == 1 and ":" not in line and not role_of(line) and not recognise(line)
    free = name_within(line) if is_caption else ""
    return Title(
        company=company,
        company_id=edrpou[1].zfill(8) if edrpou else company_id,
        industry=kved[1].replace(",", ".") if kved else "",
        form=next((form for form in ("micro", "small") if PATTERNS[f"{form}_form"].search(line)), ""),
        unit=unit_in(line),
        currency=currency_in(dated) if unit_in(line) or _NAMES_CURRENCY.search(dated) else "",
        when=None if _NOT_THE_PERIOD.search(line) else split_period(dated)[0],
        free=free if free[:1].isupper() and len(free.split()) <= 4 else "",
        official=bool(PATTERNS["form_title"].search(line)),
    )


def _labelled_firm(cells: list[str]) -> tuple[str, str]:
    """The name or id after a label, which may share its cell."""
    if len(cells) == 1 or not role_of(cells[0]):
        cells = re.split(r"\s*:\s*|(?<=^Підприємство)[\s_]+", cells[0], maxsplit=1)
    role = role_of(cells[0])
    if not role or len(cells) < 2 or role_of(cells[1]):
        return "", ""
    value = re.split(r"\s+за ЄДРПОУ", cells[1])[0].strip("_ ")
    return value if role.target == "company" else "", value if role.target == "company_id" else ""
