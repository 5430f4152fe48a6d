"""The likeliest layout of a sheet, judged by where the known names stand. The proof may overrule it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.sheet import Sheet
from finlib.reading.corrections import IGNORE
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.layouts.grid import Grid
from finlib.reading.layouts.splitting import read_tables_of_firms
from finlib.reading.layouts.statements import read_statements
from finlib.reading.layouts.titles import Title
from finlib.reading.layouts.views import labels_first
from finlib.reading.layouts.wide_and_long import read_long, read_wide
from finlib.reading.words.dates import dated_term, parse_period
from finlib.reading.words.vocabulary import PATTERNS, RUSSIAN_CODES, bare_code, is_year
from finlib.statements.forms import LINE_CODES

TITLE_ROWS = 40
LABEL_ROWS = 250
_LABEL_COLUMNS = 10
_CODES = LINE_CODES | RUSSIAN_CODES
_KEY_ROLES = frozenset(("company", "company_id", "period", "date"))
_WORD = re.compile(r"[^\W\d]")

Reader = Callable[[Sheet, Findings], list[Block]]


@dataclass(frozen=True)
class _Line:
    """A row or column that may hold the headings, with how many targets and which roles it names."""

    number: int = 0
    targets: int = 0
    roles: frozenset[str] = frozenset()


def read_sheet(sheet: Sheet, findings: Findings) -> list[Block]:
    top = list(sheet.rows(TITLE_ROWS))
    across = _heading_row(top, findings)
    if _heads_two_sides(sheet, top[across.number], findings):
        across = _Line(across.number, roles=across.roles - {"company_id"})
    layout = findings.corrections.layout or _plain_layout(across, top[across.number])
    if layout in ("long", "firms_in_rows"):
        return _read_rows(sheet, top, across, layout, findings)
    down, *beside = _label_columns(sheet, findings)
    only_own = not down.targets and "item" not in across.roles and not any(map(parse_period, top[across.number]))
    lists_firms = only_own and not across.roles.isdisjoint(("company", "company_id"))
    if not layout and (lists_firms or across.targets >= max(down.targets, 1)):
        return _read_rows(sheet, top, across, "firms_in_rows", findings)
    if not (turned := _lists_firms_across(top, down.number, findings)):
        listed = dict(findings.headings)
        if blocks := _read_side_by_side(sheet, [down, *beside], findings):
            findings.layout = blocks[0].layout
            return blocks
        findings.headings = listed
    if layout in ("periods_in_columns", "printed_form"):
        if down.number and (blocks := read_statements(*labels_first(sheet, down.number), findings)):
            return blocks
        findings.layout = layout
        raise InputError("no_period", Text("No row of years or dates was found above the figures."))
    if not (layout or down.targets > 1 or "item" in across.roles or (down.targets and (turned or not across.roles))):
        return _read_rows(sheet, top, across, "firms_in_rows", findings)
    findings.layout = "firms_in_columns"
    header = first_full_row(top, down.number + 1)
    codes = (n for n, text in enumerate(top[header]) if PATTERNS["code_column"].search(text))
    labels = next((n for n in codes if count_targets(sheet.column(n, LABEL_ROWS), findings) > 1), down.number)
    return read_wide(Grid.beside(sheet, labels, header), Title().updated(top[:header]), findings)


def _heads_two_sides(sheet: Sheet, headings: list[str], findings: Findings) -> bool:
    """In "Assets, Code, …, Liabilities, Code, …" the codes are those of lines, and not of firms."""
    codes = [n for n, text in enumerate(headings) if PATTERNS["code_column"].search(text)]
    return len(codes) > 1 and all(count_targets(sheet.column(n, LABEL_ROWS), findings) > 1 for n in codes)


def _plain_layout(across: _Line, headings: list[str]) -> str | None:
    """The layout, if one row of headings settles it."""
    if across.roles.isdisjoint(_KEY_ROLES):
        return None
    is_panel = {"company", "period"} <= across.roles and across.roles.isdisjoint(("item", "value"))
    if across.targets > 1 or (across.targets and is_panel and not any(map(parse_period, headings))):
        return "firms_in_rows"
    names_items = "item" in across.roles or {"company", "company_id"} <= across.roles
    is_long = "value" in across.roles and names_items and not across.targets
    return "long" if is_long and not any(map(parse_period, headings)) else None


def _read_rows(sheet: Sheet, top: list[list[str]], across: _Line, layout: str, findings: Findings) -> list[Block]:
    findings.layout = layout
    header = across.number if across.targets or across.roles else first_full_row(top, 1)
    above = top[header - 1] if header else []
    if any(findings.role(text) and not below for text, below in zip(above, top[header], strict=False)):
        header -= sum(map(bool, above)) > 2  # names above, line codes below
    if layout != "long":
        return read_tables_of_firms(sheet, header, findings)
    return read_long(Grid.below(sheet, header), Title().updated(top[:header]), findings)


def _read_side_by_side(sheet: Sheet, labels: list[_Line], findings: Findings) -> list[Block]:
    """Read each statement on its own, where assets stand on the left and liabilities on the right."""
    if len(labels) == 1:
        return read_statements(sheet, labels[0].number, findings)
    edges = [0, *(line.number for line in labels[1:]), sheet.width]
    columns = np.broadcast_to(np.arange(sheet.width), (sheet.height, sheet.width))
    top = list(sheet.rows(TITLE_ROWS))
    divided = np.arange(sheet.height) >= first_full_row(top, 1)
    for number in np.flatnonzero(~divided):
        # A title spans all the statements, unless it names a firm over each.
        titles = [Title().updated([top[number][start:stop]]) for start, stop in pairwise(edges)]
        divided[number] = len({title.company or title.company_id or title.free for title in titles} - {""}) > 1
    blocks = []
    for line, start, stop in zip(labels, edges, edges[1:], strict=False):
        others = ((columns < start) | (columns >= stop)) & divided[:, None]
        blocks += [replace(b, sheet=sheet) for b in read_statements(sheet.without(others), line.number, findings)]
    return blocks


def count_targets(texts: list[str], findings: Findings) -> int:
    """How many lines, items and indicators these cells name. Amounts and years may look like line codes."""
    numbers = [text for text in texts if text and not _WORD.search(text)]
    terms = (findings.term(text) or dated_term(text) for text in set(texts).difference(numbers))
    named = {term.target for term in terms if term}
    codes = [code for text in numbers if (code := bare_code(text)) and code in _CODES]
    are_years = all(map(is_year, codes)) and numbers != ["2000"]
    return len(named if are_years or len(codes) <= 0.6 * len(numbers) else named.union(codes))


def count_targets_down(sheet: Sheet, column: int, findings: Findings) -> int:
    """Under the name of a period or an item, 1200 is an amount and not a line code."""
    texts = sheet.column(column, LABEL_ROWS)
    for row, text in enumerate(texts[:TITLE_ROWS]):
        if bare_code(text) in _CODES:
            break
        is_heading = text and sum(map(bool, sheet.row(row))) > 1
        if is_heading and (parse_period(text) or dated_term(text) or findings.term(text)):
            return count_targets([text for text in texts if _WORD.search(text)], findings)
    return count_targets(texts, findings)


def _heading_row(top: list[list[str]], findings: Findings) -> _Line:
    best = _Line()
    for number, row in enumerate(top):
        cells = [text for text in row if text]
        if len(cells) < 2:
            continue
        roles = frozenset(term.target for text in cells if (term := findings.role(text))) - {IGNORE}
        targets = count_targets(cells, findings)
        # "Total assets, 1000, 1100" is a line of a statement, not three headings, and so is that twice over.
        alone = all(text == row[0] for text in cells[1:] if _WORD.search(text))
        if not roles and row[0] and len(cells) < 8 * row.count(row[0]) and alone:
            targets *= number == 0 and not findings.term(row[0])
        if targets + len(roles) > best.targets + len(best.roles):
            best = _Line(number, targets, roles)
        if best.targets > 1 and best.roles:
            break
    return best


def _label_columns(sheet: Sheet, findings: Findings) -> list[_Line]:
    """The column of item names, then any others that start a second statement to the right."""
    used = np.flatnonzero(sheet.filled()[:LABEL_ROWS].any(axis=0))[:_LABEL_COLUMNS]
    columns = {int(n): [text for text in sheet.column(n, LABEL_ROWS) if text] for n in used}
    counts = {n: count_targets_down(sheet, n, findings) for n in columns}
    words = {n: len({text for text in texts if _WORD.search(text)}) for n, texts in columns.items()}
    if not any(counts.values()):
        return [_Line(max(words, key=words.__getitem__, default=0))]
    worded = [n for n in columns if sum(map(bool, map(_WORD.search, columns[n]))) * 2 > len(columns[n])]
    named = [n for n in worded if counts[n] > 1]
    if len(named) > 1 and all(set(range(a + 1, b)) - set(worded) for a, b in pairwise(named)):
        return [_Line(n, counts[n]) for n in named]
    best = max(counts, key=counts.__getitem__)
    if best in worded:
        return [_Line(best, counts[best])]
    # These are line codes; their names, if they have any, stand to the left.
    names = [n for n in worded if n < best and words[n] * 2 >= counts[best] and not _lists_firms(columns[n], findings)]
    return [_Line(max(names, key=words.__getitem__, default=best), counts[best])]


def _lists_firms(column: list[str], findings: Findings) -> bool:
    role = findings.role(column[0])
    is_firm = role is not None and role.target == "company" and not PATTERNS["plain_name"].search(column[0])
    return is_firm and not count_targets(column, findings)


def _lists_firms_across(top: list[list[str]], labels: int, findings: Findings) -> bool:
    """Whether a row labelled as firms or their ids runs across the sheet, as in a table turned on its side."""
    if any(PATTERNS["code_column"].search(text) for row in top for text in row[labels + 1 :]):
        return False
    for row in top:
        role = findings.role(row[labels])
        cells = [text for text in row[labels + 1 :] if text]
        if role and role.target in ("company", "company_id") and len(cells) > 1:
            return not any(findings.role(text) or parse_period(text) for text in cells)
    return False


def first_full_row(top: list[list[str]], start: int) -> int:
    """The first row that is about as wide as the table: titles are shorter."""
    widths = [sum(map(bool, row[start:])) for row in top]
    return next(number for number, width in enumerate(widths) if width * 2 >= max(widths))
