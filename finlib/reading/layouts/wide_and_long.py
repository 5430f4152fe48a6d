"""Tables with one row of headings: a row for each firm and period, or a row for each value."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading import limits
from finlib.reading.layouts.blocks import (
    CHOSEN,
    Block,
    Column,
    Findings,
    refuse_foreign_codes,
    without_movements,
)
from finlib.reading.layouts.grid import Grid
from finlib.reading.layouts.old_codes import old_columns
from finlib.reading.layouts.roles import SAMPLE_ROWS, Roles, find_roles, read_records
from finlib.reading.layouts.table_rows import (
    name_rows_without_figures,
    refuse_shifted_rows,
    rows_with_values,
    without_repeated_headings,
)
from finlib.reading.layouts.titles import Title, has_firms
from finlib.reading.values.numbers import is_blank, looks_numeric
from finlib.reading.words.dates import When, dated_term, other_words, parse_period, split_period
from finlib.reading.words.vocabulary import (
    Term,
    bare_code,
    is_mnemonic,
    recognise,
    role_of,
    ungrouped,
    unit_in,
    without_units,
)
from finlib.statements.dataset import OWN_COLUMN


def read_wide(grid: Grid, title: Title, findings: Findings) -> list[Block]:
    layout = "firms_in_columns" if grid.turned else "firms_in_rows"
    grid = without_repeated_headings(_with_subheadings(grid))
    headings = grid.headings()
    if not len(grid.rows):
        return []
    roles, taken = find_roles(grid, findings)
    if grid.turned and "item" in roles:  # the corner cell heads the names of the firms
        roles.setdefault("company", roles["item"])
    roles.pop("item", None)
    if "value" in roles:
        taken.remove(roles.pop("value"))
    _list_headings(grid, roles, findings)
    old = old_columns([Column(Term(""), text, grid.place(n)) for n, text in enumerate(headings)], findings)
    taken |= old.coded
    undated = roles.keys().isdisjoint({"period", "date"})
    found: dict[When | None, dict[int, Column]] = {}
    terms = [findings.term(ungrouped(text), grid.place(position)) for position, text in enumerate(headings)]
    if sum(is_mnemonic(term) for term in terms) == 1:  # alone, "PI" or "RE" may mean anything
        terms = [None if is_mnemonic(term) else term for term in terms]
    for position, (text, term) in enumerate(zip(headings, terms, strict=True)):
        if position not in taken and (column := _column(grid, position, text, term, undated, findings)):
            found.setdefault(column[0], {})[position] = column[1]
    _date_the_undated(found, findings)
    parts = {when: list(columns.items()) for when, columns in found.items()}
    if old.columns:
        parts.setdefault(None, []).extend(old.columns)
    listed = grid
    grid = rows_with_values(grid, [position for columns in parts.values() for position, _column in columns])
    if not len(grid.rows):
        return []
    name_rows_without_figures(listed, grid, roles, findings)
    if len(grid.rows) > 2 * limits.current().firm_periods:
        limits.check_firm_periods(len(grid.rows))
    refuse_shifted_rows(grid)
    records, kept = read_records(grid, roles, findings)
    if grid.turned and len(records) == 1 and role_of(records["company"].iloc[0]):  # headed just "Value"
        records = records.assign(company="")
    records = title.fill(records[kept].reset_index(drop=True))
    if grid.turned and records["company"].str.fullmatch(r"[34]\d{4}").all():
        raise InputError(
            "no_period", Text("Its columns are headed by numbers. If they are dates, format them as dates.")
        )
    if not has_firms(records) and records.duplicated(["end", "months"]).sum() * 2 >= len(records) > 0:
        raise InputError("no_firms", Text("No column names the firms. Add one, or choose it in the mapping."))
    blocks = []
    negative = tuple(grid.addresses(old.subtracted).ravel().tolist())
    for when, pairs in parts.items():
        positions, columns = [position for position, _column in pairs], [column for _position, column in pairs]
        used = without_movements(columns, headings)
        dated = records.assign(end=when.end, months=when.months, length=when.length) if when else records
        cells = replace(grid, rows=grid.rows[kept]).addresses([positions[n] for n in used])
        blocks.append(
            Block(grid.sheet, layout, dated, [columns[n] for n in used], cells, title.free, negative=negative)
        )
    return blocks


def _date_the_undated(found: dict[When | None, dict[int, Column]], findings: Findings) -> None:
    """Beside "Revenue 2023" and "Revenue 2024", a column without a year goes with the latest."""
    if len(found) < 2 or None not in found:
        return
    undated = {}
    for position, column in found.pop(None).items():
        when, rest = split_period(column.heading)
        if when and column.term.rank != CHOSEN and column.term.target.startswith(OWN_COLUMN) and other_words(rest):
            found.setdefault(when, {})[position] = replace(column, term=Term(OWN_COLUMN + other_words(rest)))
        else:
            undated[position] = column
    if undated:
        found[max(filter(None, found), key=lambda when: when.end)] |= undated
        names = [column.heading for column in undated.values()]
        text = Text("These columns name no period, so they were taken to be of the latest: {columns}.", columns=names)
        is_own = all(column.term.target.startswith(OWN_COLUMN) for column in undated.values())
        findings.remark("undated_columns", text, "info" if is_own else "warning")


def _column(
    grid: Grid, position: int, text: str, term: Term | None, undated: bool, findings: Findings
) -> tuple[When | None, Column] | None:
    """What a column holds, and its period if the heading has one, as in "Revenue 2023"."""
    place, when = grid.place(position), None
    if not term and undated:
        period, rest = split_period(text)
        if period and (term := findings.term(other_words(rest)) or dated_term(text)):
            when = period
    if not term:
        cells = grid.cells(position)
        if len(cells) > SAMPLE_ROWS:
            cells = cells.filter(~is_blank(cells))[:SAMPLE_ROWS]
        numbers = looks_numeric(cells).sum()
        if not numbers or numbers * 2 < (~is_blank(cells)).sum():
            return None
        if not text:
            notice = Text("The figures under {cell} have no heading and were not used.", cell=place)
            findings.remark("no_heading", notice, "warning")
            return None
        term = Term(OWN_COLUMN + text)
    return when, Column(term, text, place, None if text.isdecimal() else unit_in(text))


def _list_headings(grid: Grid, roles: Roles, findings: Findings) -> None:
    role_at = {column: role for role, column in roles.items()}
    for position, text in enumerate(grid.headings()):
        if text or position in role_at:
            findings.heading(text, grid.place(position), role_at.get(position))


def _with_subheadings(grid: Grid) -> Grid:
    """Take in a second row of headings: years, line codes or units, with nothing under the first heading."""
    first, *below = grid.line(grid.rows[0]) if len(grid.rows) > 1 else [""]
    texts = [text for text in below if text]
    for is_heading in (parse_period, recognise, lambda text: not re.search(r"\w", without_units(text))):
        if texts and not first and grid.line(grid.head)[0] and all(map(is_heading, texts)):
            if is_heading is recognise:  # beside a name, a bare 2000 would be a year
                below = [f"р.{text}" if text.isdecimal() else text for text in below]
            return replace(grid, rows=grid.rows[1:], subheadings=(first, *below))
    return grid


def read_long(grid: Grid, title: Title, findings: Findings) -> list[Block]:
    grid = without_repeated_headings(grid)
    roles, _taken = find_roles(grid, findings)
    _find_item_column(grid, roles, findings)
    _list_headings(grid, roles, findings)
    if "item" not in roles or "value" not in roles:
        raise InputError("no_roles", Text("Choose the column of item names and the column of values."))
    grid = replace(grid, rows=grid.rows[(grid.texts(roles["item"]) != "").to_numpy()])
    if not len(grid.rows):
        return []
    refuse_shifted_rows(grid)
    records, kept = read_records(grid, roles, findings)
    codes, names = pd.factorize(grid.texts(roles["item"]))
    refuse_foreign_codes(map(bare_code, names))
    columns: dict[int, Column] = {}
    for code, (name, row) in enumerate(zip(names, np.unique(codes, return_index=True)[1], strict=True)):
        place = grid.place(roles["item"], row)
        if code < limits.COLUMNS:
            findings.heading(name, place)
        if term := findings.term(name, place):
            columns[code] = Column(term, name, place, unit_in(name))
    wanted = [list(columns)[n] for n in without_movements(list(columns.values()), names)]
    positions = pd.Index(wanted).get_indexer(pd.Index(codes))
    firms, labels = pd.factorize(records["company"].where(records["company"] != "", records["company_id"]))
    listed, kept = firms[kept], kept & (positions >= 0)
    if kept.any() and len(unread := np.setdiff1d(listed, firms[kept])):
        text = Text("These firms have none of the items that finlib knows: {names}.", names=labels[unread].tolist())
        findings.remark("no_known_items", text, "warning")
    records, positions = records[kept], positions[kept]

    # A value given twice goes into a second record, so that it is reported like any other conflict.
    keys = records[["company", "company_id", "lasting_id", "currency", "end", "months", "closing"]]
    keys = keys.assign(unit=records["unit"].fillna(0))
    repeat = keys.assign(position=positions).groupby([*keys, "position"], sort=False).cumcount()
    rows = keys.assign(repeat=repeat).groupby([*keys, "repeat"], sort=False).ngroup().to_numpy()
    firsts = np.unique(rows, return_index=True)[1]
    limits.check_cells(len(firsts) * len(wanted))
    cells = np.full((len(firsts), len(wanted)), -1, np.int32)
    cells[rows, positions] = grid.addresses([roles["value"]])[kept, 0]
    records = title.fill(records.iloc[firsts].reset_index(drop=True))
    return [Block(grid.sheet, "long", records, [columns[code] for code in wanted], cells, title.free)]


def _find_item_column(grid: Grid, roles: Roles, findings: Findings) -> None:
    """Whatever it is headed, the column with the most known names or codes holds the items."""
    if "item" in roles and findings.chosen(grid.headings()[roles["item"]], grid.place(roles["item"])):
        return
    figures = [roles.get(role) for role in ("value", "period", "date", "start", "quarter", "months", "weeks")]
    samples = {n: set(grid.cells(n, SAMPLE_ROWS).to_pylist()) for n in range(len(grid.columns)) if n not in figures}
    known = {n: sum(findings.term(text) is not None for text in sample) for n, sample in samples.items()}
    best = max(known, key=lambda n: (known[n], n == roles.get("item")), default=None)
    if best is not None and known[best] * 2 > len(samples[best]):
        for role in [role for role, column in roles.items() if column == best]:
            del roles[role]
        roles["item"] = best
