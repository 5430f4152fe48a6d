"""The columns of a table that say whose figures a row holds, and for which period."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from finlib.arrays import Mask
from finlib.locale import Text
from finlib.reading.corrections import IGNORE
from finlib.reading.layouts.blocks import CHOSEN, Findings, make_records
from finlib.reading.layouts.grid import Grid
from finlib.reading.layouts.row_periods import marks_quarters, quarter_number, read_periods
from finlib.reading.values.numbers import is_blank, looks_numeric
from finlib.reading.words.currencies import currency_in, currency_of
from finlib.reading.words.dates import parse_period, split_period
from finlib.reading.words.lengths import is_trailing, part_of_year
from finlib.reading.words.vocabulary import FORMS, OUTCOMES, PATTERNS, key, unit_in

Roles = dict[str, int]
SAMPLE_ROWS = 300
_LEADING_COLUMNS = 4
_TICKERS = ("ticker", "symbol", "tickersymbol", "tic", key("тікер"))
_REGISTERS = {"cik": "cik", "entitycentralindexkey": "cik", "gvkey": "gvkey", "simfinid": "simfin"}


def find_roles(grid: Grid, findings: Findings) -> tuple[Roles, set[int]]:
    """The column that plays each role, and all the columns that hold something other than values."""
    headings = grid.headings()
    named = [(term, c) for c, text in enumerate(headings) if (term := findings.role(text, grid.place(c)))]
    roles: Roles = {}
    others = set()
    dated = sum(term.target in ("period", "date") for term, _column in named) > 1
    for term, column in sorted(named, key=lambda pair: pair[0].rank):
        role, sample = term.target, _sample(grid, column)
        if term.rank != CHOSEN and role == "period" and sample and all(_is_part_of_year(t, dated) for t in sample):
            role = "quarter"
        if term.rank != CHOSEN and role in ("months", "weeks") and not all(_is_length(t, role) for t in sample):
            others.add(column)  # such as the months since a firm was founded
        elif sample or term.rank == CHOSEN or role == "outcome":
            roles.setdefault(role, column)
    roles.pop(IGNORE, None)
    for column, text in enumerate(headings):
        if not findings.chosen(text, grid.place(column)) and marks_quarters(grid, column, text):
            roles.setdefault("quarter", column)
    taken = {column for _term, column in named} - others
    for column, text in enumerate(headings[:_LEADING_COLUMNS]):
        if column in taken or findings.term(text, grid.place(column)) or not (sample := _sample(grid, column)):
            continue
        worded = looks_numeric(grid.cells(column, SAMPLE_ROWS)).sum() * 2 < len(sample)
        # Under "Assets 2022", 1962 is an amount.
        is_amount = column > 0 and split_period(text)[0] and all(map(str.isdecimal, sample))
        if roles.keys().isdisjoint({"period", "date"}) and all(map(parse_period, sample)) and not is_amount:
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


def _is_part_of_year(text: str, beside_years: bool) -> bool:
    is_number = beside_years and (quarter_number(text) or text in ("6", "9", "12"))
    return bool(part_of_year(text) or is_trailing(text) or is_number) and not parse_period(text)


def _is_length(text: str, unit: str) -> bool:
    return bool(part_of_year(text) or part_of_year(f"{text.removesuffix('.0')} {unit}"))


def _counts_rows(grid: Grid, column: int) -> bool:
    """Whether a column numbers the rows. As an id, it would split a firm into one for each period."""
    sample = _sample(grid, column)
    return len(sample) > 1 and any(sample == [str(first + n) for n in range(len(sample))] for first in (0, 1))


def _each(texts: "pd.Series[str]", read: Callable[[str], Any]) -> np.ndarray:
    """Read each distinct text once."""
    codes, distinct = pd.factorize(texts)
    return np.array([read(text) for text in distinct.tolist()])[codes]


def read_records(grid: Grid, roles: Roles, findings: Findings) -> tuple[pd.DataFrame, Mask]:
    """A record for each row of the grid, and which of them are firms rather than totals or norms."""
    texts = {role: grid.texts(column) for role, column in roles.items()}
    lasting = _lasting_ids(grid, roles, findings)
    company, company_id, kept = _firms(grid, roles, lasting, findings)
    periods, kept = read_periods(grid, roles, company + company_id + lasting, kept, findings)
    currency = _each(texts["currency"], currency_of) if "currency" in texts else None
    records = make_records(
        len(kept),
        company=company,
        company_id=company_id,
        lasting_id=lasting,
        industry=texts.get("industry"),
        form=_each(texts["form"], lambda text: FORMS.get(text.lower(), "")) if "form" in texts else None,
        unit=_each(texts["unit"], _unit) if "unit" in texts else None,
        currency=_each(texts["unit"], currency_in) if currency is None and "unit" in texts else currency,
        outcome=_outcomes(grid, roles["outcome"], kept, findings) if "outcome" in roles else None,
        **{str(name): values for name, values in periods.items()},
    )
    if "currency" in texts and "unit" not in texts:  # as in "UAH thousands"
        records["unit"] = _each(texts["currency"], lambda text: unit if (unit := _unit(text)) > 1 else np.nan)
    return records, kept


def _lasting_ids(grid: Grid, roles: Roles, findings: Findings) -> "pd.Series[str]":
    """Beside a ticker, the id that a firm keeps for good, after the name of its register."""
    headings = [key(text) for text in grid.headings()]
    ticker = roles.get("company_id")
    if ticker is not None and headings[ticker] in _TICKERS and not findings.chosen(grid.headings()[ticker]):
        for column, heading in enumerate(headings):
            if heading in _REGISTERS and not findings.chosen(grid.headings()[column], grid.place(column)):
                ids = grid.texts(column).str.removesuffix(".0").str.lstrip("0")
                return (f"{_REGISTERS[heading]}:" + ids).where(ids.str.isdecimal(), "")
    return pd.Series("", index=range(len(grid.rows)), dtype="str")


def _firms(
    grid: Grid, roles: Roles, lasting: "pd.Series[str]", findings: Findings
) -> "tuple[pd.Series[str], pd.Series[str], Mask]":
    none = pd.Series("", index=range(len(grid.rows)), dtype="str")
    columns = [roles.get(role) for role in ("company", "company_id")]
    names, ids = (none if column is None else grid.texts(column) for column in columns)
    if "company_id" in roles:
        ids = _ids(ids, grid.headings()[roles["company_id"]])
        ids = ids.where(ids != "", lasting.str.replace(r"^\w+:", "", regex=True))  # a delisted firm has no ticker
    named = ((names != "") | (ids != "")).to_numpy()
    if not named.any():
        return names, ids, ~named
    kept = named
    if not named.all():
        # A name merged over several periods stands in the first of them only.
        source = np.maximum.accumulate(np.where(named, np.arange(len(named)), -1))
        names, ids = (texts.iloc[source].reset_index(drop=True) for texts in (names, ids))
        if marker := next((role for role in ("period", "date", "item") if role in roles), None):
            kept = named | ((source >= 0) & (grid.texts(roles[marker]) != "").to_numpy())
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
    worded = only_name.mask(only_name.str.fullmatch(r"[A-Z]?\d+"), "")  # spares a register's serial numbers the search
    if (summary := _each(worded, lambda name: bool(PATTERNS["not_a_firm"].search(name)))).any():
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
