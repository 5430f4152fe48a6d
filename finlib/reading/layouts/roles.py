"""The columns of a table that say whose figures a row holds, and for which period."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from finlib.arrays import Ints, Mask
from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.corrections import IGNORE
from finlib.reading.layouts.blocks import CHOSEN, Findings, make_records
from finlib.reading.layouts.grid import Grid
from finlib.reading.values.numbers import is_blank, looks_numeric
from finlib.reading.words.dates import UNDATED, month_comes_first, parse_period, quarter_in, stated_length
from finlib.reading.words.vocabulary import FORMS, OUTCOMES, PATTERNS, ungrouped, unit_in

Roles = dict[str, int]
SAMPLE_ROWS = 300
_LEADING_COLUMNS = 4


def find_roles(grid: Grid, findings: Findings) -> tuple[Roles, set[int]]:
    """The column that plays each role, and all the columns that hold something other than values."""
    headings = grid.headings()
    named = [(term, c) for c, text in enumerate(headings) if (term := findings.role(text, grid.place(c)))]
    roles: Roles = {}
    for term, column in sorted(named, key=lambda pair: pair[0].rank):
        role, sample = term.target, _sample(grid, column)
        if term.rank != CHOSEN and role == "period" and sample and all(map(_is_part_of_year, sample)):
            role = "quarter"
        if sample or term.rank == CHOSEN or role == "outcome":
            roles.setdefault(role, column)
    roles.pop(IGNORE, None)
    taken = {column for _term, column in named}
    for column, text in enumerate(headings[:_LEADING_COLUMNS]):
        if column in taken or findings.term(text, grid.place(column)) or not (sample := _sample(grid, column)):
            continue
        worded = looks_numeric(grid.cells(column, SAMPLE_ROWS)).sum() * 2 < len(sample)
        if roles.keys().isdisjoint({"period", "date"}) and all(map(parse_period, sample)):
            roles["period"] = column
        elif worded and "company" not in roles and _may_be_names(grid, column, roles):
            roles["company"] = column
        elif column == 0 and _counts_rows(grid, column):
            taken.add(column)
    ids = roles.get("company_id")
    if ids is not None and "company" in roles and headings[ids].lower() == "id" and _counts_rows(grid, ids):
        del roles["company_id"]
    return roles, taken | set(roles.values())


def _may_be_names(grid: Grid, column: int, roles: Roles) -> bool:
    """Beside ids, a column under an unknown heading holds names only if each id has its own."""
    if "company_id" not in roles:
        return True
    pairs = set(zip(*(grid.cells(n, SAMPLE_ROWS).to_pylist() for n in (column, roles["company_id"])), strict=True))
    return 1 < len(pairs) == len(dict(pairs))


def _sample(grid: Grid, column: int) -> list[str]:
    return [text for text in grid.cells(column, SAMPLE_ROWS).to_pylist() if text]


def _is_part_of_year(text: str) -> bool:
    return bool(stated_length(text)) and not parse_period(text)


def _counts_rows(grid: Grid, column: int) -> bool:
    """Whether a column numbers the rows. As an id, it would split a firm into one for each period."""
    sample = _sample(grid, column)
    return len(sample) > 1 and any(sample == [str(first + n) for n in range(len(sample))] for first in (0, 1))


def _each(texts: "pd.Series[str]", read: Callable[[str], Any]) -> np.ndarray:
    """Read each distinct text once."""
    codes, distinct = pd.factorize(texts)
    return np.array([read(text) for text in distinct])[codes]


def read_records(grid: Grid, roles: Roles, findings: Findings) -> tuple[pd.DataFrame, Mask]:
    """A record for each row of the grid, and which of them are firms rather than totals or norms."""
    texts = {role: grid.texts(column) for role, column in roles.items()}
    company, company_id, kept = _firms(grid, roles, findings)
    ends, months = _periods(grid, roles, texts, company + company_id, kept, findings)
    records = make_records(
        len(kept),
        company=company,
        company_id=company_id,
        industry=texts.get("industry"),
        form=_each(texts["form"], lambda text: FORMS.get(text.lower(), "")) if "form" in texts else None,
        unit=_each(texts["unit"], _unit) if "unit" in texts else None,
        outcome=_outcomes(grid, roles["outcome"], kept, findings) if "outcome" in roles else None,
        end=ends,
        months=months,
    )
    return records, kept & (months >= 0)


def _firms(grid: Grid, roles: Roles, findings: Findings) -> "tuple[pd.Series[str], pd.Series[str], Mask]":
    none = pd.Series("", index=range(len(grid.rows)), dtype="str")
    columns = [roles.get(role) for role in ("company", "company_id")]
    names, ids = (none if column is None else grid.texts(column) for column in columns)
    if "company_id" in roles:
        ids = _ids(ids, grid.headings()[roles["company_id"]])
    named = ((names != "") | (ids != "")).to_numpy()
    if not named.any():
        return names, ids, ~named
    kept = named
    if not named.all():
        # A name merged over several periods stands in the first of them only.
        source = np.maximum.accumulate(np.where(named, np.arange(len(named)), -1))
        names, ids = (texts.iloc[source].reset_index(drop=True) for texts in (names, ids))
        if key := next((role for role in ("period", "date", "item") if role in roles), None):
            kept = named | ((source >= 0) & (grid.texts(roles[key]) != "").to_numpy())
        column = next(column for column in columns if column is not None)
        if (filled := kept & ~named).any():
            cell = grid.place(column, int(filled.argmax()))
            text = Text("Rows that name no firm were given the one above, the first at {cell}.", cell=cell)
            findings.remark("firm_from_above", text)
        if not kept.all():
            cell = grid.place(column, int(kept.argmin()))
            text = Text("Rows that name no firm were left out, the first at {cell}.", cell=cell)
            findings.remark("no_firm", text, "warning")
    only_name = (names + ids).where((names == "") | (ids == ""), "")
    if (summary := _each(only_name, lambda name: bool(PATTERNS["not_a_firm"].search(name)))).any():
        text = Text(
            "These were taken for totals or norms and left out: {names}.", names=list(only_name[summary].unique())
        )
        findings.remark("not_firms", text, "warning")
    return names, ids, kept & ~summary


def _unit(text: str) -> float:
    return float(text if text in ("1", "1000", "1000000") else unit_in(text) or np.nan)


def _ids(ids: "pd.Series[str]", heading: str) -> "pd.Series[str]":
    ids = ids.str.replace(r'^(?:\'|=")?(\d+)(?:\.0|")?$', r"\1", regex=True)
    if any(word in heading.lower() for word in ("рпоу", "edrpou")):  # Excel drops the leading zeros
        return ids.where(~ids.str.fullmatch(r"\d{5,7}"), ids.str.zfill(8))
    return ids


def _outcomes(grid: Grid, column: int, kept: Mask, findings: Findings) -> np.ndarray:
    texts = grid.texts(column)
    outcomes = _each(texts, lambda text: OUTCOMES.get(text.lower(), np.nan))
    if (unknown := kept & np.isnan(outcomes) & ~is_blank(grid.cells(column))).any():
        row = int(unknown.argmax())
        text = Text(
            "The outcome “{text}” in {cell} is neither 1 nor 0, so it and others like it were left blank.",
            text=texts[row],
            cell=grid.place(column, row),
        )
        findings.remark("outcome", text, "warning")
    return outcomes


def _periods(
    grid: Grid,
    roles: Roles,
    texts: "dict[str, pd.Series[str]]",
    firms: "pd.Series[str]",
    kept: Mask,
    findings: Findings,
) -> tuple[Ints, Ints]:
    """Each row's closing month and length; the length is −1 for a row to leave out."""
    if not (present := [role for role in ("period", "date") if role in roles]):
        when = findings.stated_period() or UNDATED
        return np.full(len(kept), when.end), np.full(len(kept), when.months)
    ends, months = _dates(grid, roles[present[0]], kept, findings)
    quarters = _each(texts["quarter"], quarter_in) if "quarter" in roles else np.zeros(len(kept), int)
    if "item" not in roles and pd.DataFrame({"firm": firms, "end": ends})[kept].duplicated().mean() > 0.3:
        # A year that repeats is divided by its quarter or date. Alone, either may just mark the year's end.
        if "quarter" in roles and not quarters.any():
            quarters = _each(texts["quarter"], lambda text: int(text) if text in ("1", "2", "3", "4") else 0)
        elif len(present) == 2 and not quarters.any():
            return _dates(grid, roles["date"], kept, findings)
    if quarters.any():
        closing = _dates(grid, roles["date"], kept, findings)[0] if "date" in roles else None
        by_quarter = (quarters > 0) & (ends >= 0)
        ends = np.where(by_quarter, ends - ends % 12 + quarters * 3 - 1 if closing is None else closing, ends)
        months = np.where(by_quarter, 3, months)
    elif "quarter" in roles:
        lengths = _each(texts["quarter"], stated_length)
        months = np.where((months == 0) & (lengths > 0), lengths, months)
    return ends, months


def _dates(grid: Grid, column: int, kept: Mask, findings: Findings) -> tuple[Ints, Ints]:
    codes, distinct = pd.factorize(grid.texts(column))
    texts = list(distinct)
    month_first = date_order(texts, findings)
    # Programs write the year 2019 as 2019-01-01.
    closing = not all(text[4:10] == "-01-01" for text in texts if text)
    read = [parse_period(ungrouped(text), month_first=month_first, closing=closing) for text in texts]
    trailing = np.array([text.upper() in ("TTM", "LTM") for text in texts])[codes]
    blank = np.array([not text for text in texts])[codes]
    if (unread := kept & ~blank & ~trailing & np.array([when is None for when in read])[codes]).any():
        row = int(unread.argmax())
        text = Text("“{text}” in {cell} is not a year or a date.", text=texts[codes[row]], cell=grid.place(column, row))
        raise InputError("period", text)
    fallback = findings.stated_period() or UNDATED
    if fallback == UNDATED and (kept & blank).any():
        cell = grid.place(column, int((kept & blank).argmax()))
        findings.remark("no_period", Text("Some rows have no period, the first at {cell}.", cell=cell), "warning")
    ends, months = np.array([((when or fallback).end, (when or fallback).months) for when in read])[codes].T
    return ends, np.where(trailing, -1, months)


def date_order(texts: list[str], findings: Findings) -> bool:
    """Whether the month comes first in these dates, with a warning if nothing shows it."""
    month_first = month_comes_first(texts)
    if month_first is None:
        text = Text("Its dates can be read either way; the day was taken to come before the month.")
        findings.remark("date_order", text, "warning")
    return bool(month_first)
