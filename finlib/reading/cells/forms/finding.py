"""Following the tables of codes from page to page, and telling the forms among them."""

import re
from bisect import bisect
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from finlib.reading.cells.forms.codes import code_lines, halves
from finlib.reading.cells.forms.columns import Column, figures_of, fitted, read_headings, sorted_into, unheaded
from finlib.reading.cells.forms.page import Line, Page, Piece, squeezed
from finlib.reading.cells.forms.stored import (
    ASSUMED,
    CURRENT,
    OCR,
    PREVIOUS,
    UNKNOWN,
    UNREADABLE,
    Form,
    FormLine,
    has_totals,
)
from finlib.reading.cells.forms.title import TITLE_LINES, FormTitle, read_title
from finlib.reading.words.dates import When
from finlib.statements.periods import period_label

_CASH_FLOW_TOTALS = ("3195", "3295", "3395", "3400")
_LINES_OF_A_TORN_FORM = 15
_STRAY = 6  # how far from its code a figure may stand, in font sizes


@dataclass
class _Row:
    code: Piece
    line: Line
    figures: list[Piece]
    above: list[Line]


@dataclass
class _Table:
    """The lines of one statement so far, over however many pages."""

    above: list[Line]
    columns: list[Column] = field(default_factory=list)
    headed: bool = False
    recognised: bool = False
    lines: dict[str, tuple[int, list[tuple[Column, str]]]] = field(default_factory=dict)
    words: str = ""

    def ends_before(self, code: str, above: Sequence[Line]) -> bool:
        last = next(reversed(self.lines))
        if len(code) != len(last) or code in self.lines:
            return True
        if len(code) == 4 and code[0] != last[0]:
            return True
        return code < last and (len(above) > 3 or last in ("640", "1900"))

    def add(self, page: Page, rows: list[_Row], headings: list[Column]) -> None:
        figures = [row.figures for row in rows]
        self.headed |= bool(headings) and not self.lines
        columns = headings or self.columns or unheaded(figures)
        self.columns = fitted(columns, figures, carried_over=not headings) if columns else []
        self.recognised |= page.recognised
        for row in rows:
            texts = sorted_into(self.columns, row.figures) if self.columns else []
            self.lines[row.code.text] = page.number, list(zip(self.columns, texts, strict=True))
            if len(row.code.text) == 3:
                self.words += "".join(line.letters for line in (*row.above[-2:], row.line))

    @property
    def statement(self) -> str:
        first = next(iter(self.lines))
        if len(first) == 4:
            return first[0]
        # Today's notes (form 5) and the old forms 3 and 4 have three-digit codes too.
        if re.search("залишокна|надійшлозарік|рухкоштів", "".join(line.letters for line in self.above[-12:])):
            return ""
        if "баланс" in self.words and "640" in self.lines:
            return "1"
        return "2" if re.search("чист(?:ийдохід|ыйдоход)", self.words) else ""

    @property
    def is_whole(self) -> bool:
        return has_totals(self.statement, self.lines)


def find_forms(pages: Iterable[Page], source: str) -> list[Form]:
    """The statements, in order. A large part of one is kept too, so that it can be named as incomplete."""
    tables = [
        table
        for table in _tables(pages)
        if table.columns
        and (table.is_whole or (table.statement in ("1", "2") and len(table.lines) >= _LINES_OF_A_TORN_FORM))
    ]
    proper = {table.statement for table in tables if table.headed and table.is_whole}
    forms: list[Form] = []
    title = FormTitle()
    for table in tables:
        if (table.headed and table.is_whole) or table.statement not in proper:
            title = _completed(read_title(table.above), title)
            forms.append(_form(table, title, OCR if table.recognised else source))
    return [form for form in forms if form.columns]


def _tables(pages: Iterable[Page]) -> list[_Table]:
    tables: list[_Table] = []
    since: deque[Line] = deque(maxlen=TITLE_LINES)
    last: Piece | None = None
    for page in (half for whole in pages for half in halves(whole)):
        rows = _rows(page, last, since)
        last = rows[-1].code if rows else last if len(since) < TITLE_LINES else None
        for headings, run in _runs(rows):
            if not tables or tables[-1].ends_before(run[0].code.text, run[0].above):
                tables.append(_Table(run[0].above))
            tables[-1].add(page, run, headings)
    return tables


def _rows(page: Page, carried_over: Piece | None, since: deque[Line]) -> list[_Row]:
    """The lines that have codes. `since` gathers the lines that follow the last of them."""
    codes, rows = code_lines(page, carried_over), []
    for line in page.lines:
        if code := codes.get(line):
            rows.append(_Row(code, line, list(figures_of(line.pieces, code)), list(since)))
            since.clear()
        else:
            since.append(line)
    if rows and rows[0].line.size:
        _gather_strays(rows, [line for line in page.lines if line not in codes])
    return rows


def _gather_strays(rows: list[_Row], others: list[Line]) -> None:
    """In a tall cell, the figures may stand higher or lower than their code."""
    heights = [row.line.y for row in rows]
    strays = []
    for line in others:
        below = bisect(heights, line.y)
        near = [row for row in rows[max(below - 1, 0) : below + 1] if abs(row.line.y - line.y) < _STRAY * line.size]
        figures = list(figures_of(line.pieces, near[0].code)) if near else []
        if figures and not _is_heading(line, figures):
            free = [row for row in near if all(a.distance(b) > 0 for a in figures for b in row.figures)]
            strays += [(line, figures, free)] if free else []
    sides = Counter(line.y > free[0].line.y for line, _figures, free in strays if len(free) == 1)
    for line, figures, free in strays:
        row = min(free, key=lambda row: abs(line.y - row.line.y))
        if abs(line.y - row.line.y) > line.size:
            # So far off, only the page's habit tells whose they are. Left out, they fail the form's sums.
            habit = [row for row in free if sides[line.y > row.line.y] > sides[line.y < row.line.y]]
            if not habit or (len(strays) == 1 and abs(line.y - row.line.y) > 2 * line.size and line.y > heights[-1]):
                continue
            row = habit[0]
        row.figures = sorted([*row.figures, *figures], key=lambda figure: figure.left)


def _is_heading(line: Line, figures: list[Piece]) -> bool:
    texts = [figure.text for figure in figures]
    numbers_columns = len(line.pieces) > 2 and re.fullmatch("12345?6?|124", line.letters)
    dates = len(texts) > 1 and all(re.fullmatch(r"(?:\d\d\.\d\d\.)?20\d\d", text) for text in texts)
    return bool(numbers_columns or dates or UNREADABLE in texts)


def _runs(rows: list[_Row]) -> Iterator[tuple[list[Column], list[_Row]]]:
    """The rows of a page, cut wherever headings come or the codes start again."""
    headings: list[Column] = []
    run: list[_Row] = []
    for row in rows:
        found = read_headings(row.above, row.code) if row.above else []
        if run and (found or _starts_again(run[-1].code.text, row.code.text)):
            yield headings, run
            run = []
        headings = headings if run else found
        run.append(row)
    if run:
        yield headings, run


def _starts_again(last: str, code: str) -> bool:
    return code <= last or len(code) != len(last) or (len(code) == 4 and code[0] != last[0])


def _completed(title: FormTitle, earlier: FormTitle) -> FormTitle:
    """A form that does not name another firm goes on from the form before it."""
    renamed = title.company and earlier.company and squeezed(title.company) != squeezed(earlier.company)
    if title.company_id != earlier.company_id if title.company_id and earlier.company_id else renamed:
        return title
    return replace(
        title,
        company=earlier.company or title.company,
        company_id=title.company_id or earlier.company_id,
        industry=title.industry or earlier.industry,
        when=title.when or (None if title.company else earlier.when),
        unit=title.unit or earlier.unit,
    )


def _form(table: _Table, title: FormTitle, source: str) -> Form:
    statement, when = table.statement, title.when
    dates = {c.meaning for _page, cells in table.lines.values() for c, _text in cells if isinstance(c.meaning, When)}
    labels: dict[object, str] = {CURRENT: CURRENT, PREVIOUS: PREVIOUS}
    if dates:
        latest = max(dates, key=lambda date: date.end)
        dated = {date: _dated(date, when, is_flow=statement != "1") for date in dates}
        when = dated[latest] if len(dates) > 1 or when is None else when
        labels |= {date: _label(period) for date, period in dated.items()}
    form = Form(
        source,
        statement,
        title.company,
        title.company_id,
        title.industry,
        period=_label(when) if when else "",
        unit=str(title.unit or ""),
        size=title.size,
        consolidated="yes" if title.consolidated else "",
    )
    for code, (page, cells) in table.lines.items():
        if cells and all(column.meaning is None for column, _text in cells):
            # Dates that could not be matched to the columns may put them in either order.
            has_dates = any(len(re.findall(r"20\d\d", line.text)) > 1 for line in table.above[-6:])
            form.order = UNKNOWN if has_dates else ASSUMED
            order = (PREVIOUS, CURRENT) if statement == "1" else (CURRENT, PREVIOUS)
            cells = [(replace(column, meaning=label), text) for label, (column, text) in zip(order, cells, strict=True)]
        if statement != "3" or code in _CASH_FLOW_TOTALS:
            form.lines[code] = FormLine(str(page), _by_period(cells, labels))
    return form


def _dated(date: When, titled: When | None, *, is_flow: bool) -> When:
    """Under an interim title a bare year means those months of it, though last year's balance is at its end."""
    if date.months:
        return date
    if titled and (is_flow or titled.end // 12 == date.end // 12):
        return When.of(date.end // 12, titled.months, titled.months)
    return When(date.end, 12)


def _label(when: When) -> str:
    return period_label(when.end // 12, when.end % 12 + 1, when.months)


def _by_period(cells: list[tuple[Column, str]], labels: dict[object, str]) -> dict[str, str]:
    """Form 3-н has inflows and outflows side by side. Otherwise two figures for one period leave it unknown."""
    figures = {}
    meant = sorted(((labels[c.meaning], c, text) for c, text in cells if c.meaning), key=lambda cell: cell[0])
    for label, group in groupby(meant, key=lambda cell: cell[0]):
        texts = {f"({text.strip('()-')})" if c.outflow else text for _label, c, text in group if text not in ("", "0")}
        figures[label] = UNREADABLE if len(texts) > 1 else "".join(texts)
    return figures
