"""The period of each row of a table, from whichever of its columns say something about it."""

from datetime import date

import numpy as np
import pandas as pd

from finlib.arrays import Mask
from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.layouts.blocks import Findings, has_flows
from finlib.reading.layouts.grid import Grid
from finlib.reading.words.dates import UNDATED, When, month_comes_first, parse_period
from finlib.reading.words.lengths import Part, is_trailing, part_of_year
from finlib.reading.words.vocabulary import key, ungrouped

_QUARTERS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "1": 1, "2": 2, "3": 3, "4": 4}
_MONTH_HEADINGS = (key("місяць"), key("звітний місяць"), key("месяц"))
_YEAR_KINDS = {"FY", "12M", "TTM", "LTM"}
_INTERIM_KINDS = {"Q1", "Q2", "Q3", "Q4", "H1", "H2", "3M", "6M", "9M"}
_NOT_SAID = When(-1, 0)


def read_periods(
    grid: Grid, roles: dict[str, int], firms: "pd.Series[str]", kept: Mask, findings: Findings
) -> tuple[pd.DataFrame, Mask]:
    """The fields `end, months, length, closing` of each row's record, and the rows to keep."""
    if not (present := [role for role in ("period", "date") if role in roles]):
        return _fields([findings.stated_period() or UNDATED], np.zeros(len(kept), int)), kept
    periods = _required_dates(grid, roles[present[0]], kept, findings)
    dates = _fields(*_dates(grid, roles["date"], findings)) if len(present) == 2 else periods
    dated = (dates["months"] == 0) & (dates["end"] >= 0)
    periods["closing"] = dates["end"].where(dated, -1)
    parts = _parts(grid, roles, findings)
    if parts is None and len(present) == 2:
        spans = pd.DataFrame({"firm": firms, "year": periods["end"], "date": dates["end"]})[kept].drop_duplicates()
        if spans.duplicated(["firm", "year"]).mean() > 0.3:  # the dates divide the years
            periods = _required_dates(grid, roles["date"], kept, findings)
    if parts is not None:
        periods = _with_parts(periods, parts)
    if "start" in roles:
        periods = _with_opening_dates(periods, grid, roles["start"], roles[present[-1]], findings)
    columns = [roles[role] for role in ("period", "date", "quarter") if role in roles]
    return _without_trailing(periods, grid, columns, firms, kept, findings)


def date_order(texts: list[str], findings: Findings) -> bool:
    """Whether the month comes first in these dates, with a warning if nothing shows it."""
    month_first = month_comes_first(texts)
    if month_first is None:
        text = Text("Its dates can be read either way; the day was taken to come before the month.")
        findings.remark("date_order", text, "warning")
    return bool(month_first)


def marks_quarters(grid: Grid, column: int, heading: str) -> bool:
    """Whether a column headed "Місяць" holds quarters by their last months, or any column holds kinds of period."""
    if key(heading) in _MONTH_HEADINGS:
        return counts_months(heading, set(grid.texts(column).unique()))
    kinds = {text.upper() for text in grid.cells(column, 300).to_pylist() if text}
    return bool(kinds & _YEAR_KINDS) and kinds <= _YEAR_KINDS | _INTERIM_KINDS  # "Q1" alone may be a quartile


def quarter_number(text: str) -> int:
    return _QUARTERS.get(text.lower().replace("і", "i").removesuffix(".0"), 0)


def counts_months(heading: str, cells: set[str]) -> bool:
    """Whether a column names each quarter by its last month, as Ukrainian filings do."""
    return cells <= {"3", "6", "9", "12"} and (cells != {"3"} or key(heading) in _MONTH_HEADINGS)


def _fields(distinct: list[When], codes: np.ndarray) -> pd.DataFrame:
    fields = pd.DataFrame(
        [(when.end, when.months, when.length) for when in distinct], None, ["end", "months", "length"]
    )
    return fields.iloc[codes].reset_index(drop=True).assign(closing=-1)


def _dates(grid: Grid, column: int, findings: Findings) -> tuple[list[When], np.ndarray]:
    """The distinct periods of a column, and which of them each row has."""
    codes, distinct = pd.factorize(grid.texts(column))
    texts = distinct.tolist()
    month_first = date_order(texts, findings)
    return [parse_period(ungrouped(text), month_first=month_first) or _NOT_SAID for text in texts], codes


def _required_dates(grid: Grid, column: int, kept: Mask, findings: Findings) -> pd.DataFrame:
    whens, codes = _dates(grid, column, findings)
    texts = grid.texts(column).unique().tolist()
    if all(text[4:10] == "-01-01" for text in texts if text):  # as programs write a year
        whens = [When.of(when.day.year) if when.day else when for when in whens]
    unread = np.array([bool(t) and w == _NOT_SAID and not is_trailing(t) for t, w in zip(texts, whens, strict=True)])
    if (faulty := kept & unread[codes]).any():
        row = int(faulty.argmax())
        text = Text("“{text}” in {cell} is not a year or a date.", text=texts[codes[row]], cell=grid.place(column, row))
        raise InputError("period", text)
    fallback = findings.stated_period() or UNDATED
    if fallback == UNDATED and (blank := kept & np.array([not text for text in texts])[codes]).any():
        cell = grid.place(column, int(blank.argmax()))
        findings.remark("no_period", Text("Some rows have no period, the first at {cell}.", cell=cell), "warning")
    return _fields(
        [w if w != _NOT_SAID else UNDATED if t else fallback for t, w in zip(texts, whens, strict=True)], codes
    )


def _parts(grid: Grid, roles: dict[str, int], findings: Findings) -> pd.DataFrame | None:
    """What part of its year each row covers: `end` is the month of the year that the part ends in, from 0."""
    parts = None
    for role in ("quarter", "months", "weeks"):
        if role not in roles:
            continue
        codes, distinct = pd.factorize(grid.texts(roles[role]))
        texts = [text.removesuffix(".0") for text in distinct.tolist()]
        numbers = {text for text in texts if text.isdecimal()}
        if role == "quarter" and counts_months(grid.headings()[roles[role]], numbers):
            texts = [str(int(text) // 3) if text in numbers else text for text in texts]
        if role == "quarter":
            texts = _spelled_quarters(texts, grid, roles, findings)
        else:
            texts = [f"{text} {role}" if text in numbers else text for text in texts]
        said = [part_of_year(text) or Part(0) for text in texts]
        found = _fields([When(part.last_month - 1, part.months, part.length) for part in said], codes)
        if parts is not None:  # a quarter's number says when it ends, and this how long it lasts
            found["end"] = parts["end"].where(parts["months"] > 0, found["end"])
            found = found.where(found["months"] > 0, parts)
        parts = found
    return parts if parts is not None and (parts["months"] > 0).any() else None


def _spelled_quarters(texts: list[str], grid: Grid, roles: dict[str, int], findings: Findings) -> list[str]:
    """A table of nothing but fourth quarters may be one of years, each marked by the quarter that closes it."""
    spelled = [f"Q{number}" if (number := quarter_number(text)) else text for text in texts]
    if {part_of_year(text) for text in spelled if text} != {Part(3)}:
        return spelled
    names = grid.texts(roles["item"]).unique().tolist() if "item" in roles else grid.headings()
    targets = {term.target for name in names if (term := findings.term(name))}
    if not has_flows(targets) or any(target.isdecimal() for target in targets):
        return [text and "FY" for text in texts]
    is_compustat = grid.headings()[roles["quarter"]].lower() == "fqtr"
    if is_compustat or spelled == texts:
        text = Text("Every row is marked as a fourth quarter, so its flows were taken to cover three months.")
    else:
        text = Text("Every row is marked as a fourth quarter, which was taken to mean the whole year.")
        spelled = [text and "FY" for text in texts]
    findings.remark("fourth_quarter", text, "info" if is_compustat else "warning")
    return spelled


def _with_parts(periods: pd.DataFrame, parts: pd.DataFrame) -> pd.DataFrame:
    end, closing = periods["end"], periods["closing"]
    said = (parts["months"] > 0) & (end >= 0) & ~(periods["months"].between(1, 11) & (parts["length"] == 0))
    within_year = said & (periods["months"] == 12) & (parts["months"] < 12)
    return periods.assign(
        end=end.mask(within_year, closing.where(closing >= 0, end - end % 12 + parts["end"])),
        months=periods["months"].mask(said, parts["months"]),
        length=periods["length"].mask(said, parts["length"]),
    )


def _with_opening_dates(periods: pd.DataFrame, grid: Grid, start: int, end: int, findings: Findings) -> pd.DataFrame:
    (firsts, opening), (lasts, closing) = _dates(grid, start, findings), _dates(grid, end, findings)
    pairs, codes = np.unique(opening * len(lasts) + closing, return_inverse=True)
    days = [(firsts[pair // len(lasts)].day, lasts[pair % len(lasts)].day) for pair in pairs]
    spans = _fields([_span(*pair) for pair in days], codes)
    said = spans["months"] > 0
    if said.sum() < 0.9 * (grid.texts(start) != "").sum():  # these are other dates, such as the firms' founding
        return periods
    return periods.assign(
        end=periods["end"].mask(said & (spans["months"] < 12), spans["end"]),
        months=periods["months"].mask(said, spans["months"]),
        length=periods["length"].mask(said, spans["length"]),
    )


def _span(first: date | None, last: date | None) -> When:
    return (first and last and When.spanning(first, last)) or _NOT_SAID


def _without_trailing(
    periods: pd.DataFrame, grid: Grid, columns: list[int], firms: "pd.Series[str]", kept: Mask, findings: Findings
) -> tuple[pd.DataFrame, Mask]:
    """Trailing twelve months overlap a firm's years. Its latest are used only where it has nothing else."""
    trailing = np.zeros(len(kept), bool)
    for column in columns:
        texts = grid.texts(column)
        trailing |= texts.isin([text for text in texts.unique().tolist() if is_trailing(text)]).to_numpy()
    if not (trailing := trailing & kept).any():
        return periods, kept
    end = periods["end"].where(periods["closing"] < 0, periods["closing"])
    latest = end == end.where(trailing).groupby(firms).transform("max")
    has_others = pd.Series(kept & ~trailing).groupby(firms).transform("any")
    used = trailing & (latest & ~has_others).to_numpy()
    if (left_out := trailing & ~used).any():
        cells = [grid.place(columns[-1], row) for row in np.flatnonzero(left_out).tolist()]
        text = Text(
            "Rows of trailing twelve months were not used, as they overlap other periods: {cells}.", cells=cells
        )
        findings.remark("trailing_rows", text, "warning")
    if used.any():
        cells = [grid.place(columns[-1], row) for row in np.flatnonzero(used).tolist()]
        findings.remark(
            "trailing_rows", Text("Trailing twelve months stand for a year in: {cells}.", cells=cells), "warning"
        )
    return periods.assign(end=periods["end"].mask(used, end), months=periods["months"].mask(used, 12)), kept & ~left_out
