"""Following the tables of codes from page to page."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from finlib.reading.cells.forms.codes import halves
from finlib.reading.cells.forms.columns import placed, sorted_into
from finlib.reading.cells.forms.headings import Column, read_headings
from finlib.reading.cells.forms.page import Line, Page, Piece
from finlib.reading.cells.forms.rows import Row, rows_of
from finlib.reading.cells.forms.stored import (
    has_totals,
)
from finlib.reading.cells.forms.title import TITLE_LINES, names_a_form
from finlib.reading.words.old_lines import old_form_of

_LINES_OF_A_NOTE = 10

Cells = list[tuple[Column, str]]


@dataclass
class _Part:
    """The rows under one row of headings, page by page."""

    headings: list[Column]
    pages: list[tuple[Page, list[Row]]] = field(default_factory=list)


@dataclass
class Table:
    """The lines of one statement so far. `lines` has their names, which only three-digit codes need."""

    above: list[Line]
    parts: list[_Part] = field(default_factory=list)
    lines: dict[str, str] = field(default_factory=dict)

    def ends_before(self, code: str, above: Sequence[Line]) -> bool:
        last = next(reversed(self.lines))
        if len(code) != len(last) or (len(code) == 4 and code[0] != last[0]):
            return True
        if code > last:  # a note that quotes a few early lines may come just before the form
            return len(self.lines) < _LINES_OF_A_NOTE and len(above) > 6 and any(map(names_a_form, above))
        if code == "2050" and code not in self.lines:  # the short forms once listed all income before costs
            return False
        # Without a break in the table, a code out of order is a misprint.
        return len(above) > 3 or last in ("640", "1900") or code <= next(iter(self.lines))

    def add(self, page: Page, rows: list[Row], headings: list[Column]) -> None:
        if headings or not self.parts:
            self.parts.append(_Part(headings))
        self.parts[-1].pages.append((page, rows))
        for row in rows:
            wrapped = row.above[-2:] if row.line.size else []
            self.lines[row.code.text] = " ".join(line.text for line in (*wrapped, row.line))

    def cells(self) -> dict[str, tuple[int, Cells]]:
        """By code, a line's page and what it has in each column."""
        found: dict[str, tuple[int, Cells]] = {}
        for part in self.parts:
            places = placed(part.headings, [[row.figures for row in rows] for _page, rows in part.pages])
            for (page, rows), columns in zip(part.pages, places, strict=True):
                for row in rows if columns else ():
                    if not any(text for _column, text in found.get(row.code.text, (0, []))[1]):
                        texts = sorted_into(columns, row.figures)
                        found[row.code.text] = page.number, list(zip(columns, texts, strict=True))
        return found

    @property
    def headed(self) -> bool:
        return bool(self.parts[0].headings)

    @property
    def recognised(self) -> bool:
        return any(page.recognised for part in self.parts for page, _rows in part.pages)

    @cached_property
    def statement(self) -> str:
        first = next(iter(self.lines))
        if len(first) == 4:
            return first[0]
        form = old_form_of(self.lines)
        return form.statement if form else ""

    @property
    def is_whole(self) -> bool:
        return has_totals(self.statement, self.lines)


def tables_in(pages: Iterable[Page]) -> list[Table]:
    tables: list[Table] = []
    since: deque[Line] = deque(maxlen=TITLE_LINES)
    last: Piece | None = None
    for page in (half for whole in pages for half in halves(whole)):
        rows = rows_of(page, last, since)
        last = rows[-1].code if rows else last if len(since) < TITLE_LINES else None
        for headings, run in _runs(rows):
            if not tables or tables[-1].ends_before(run[0].code.text, run[0].above):
                tables.append(Table(run[0].above))
            tables[-1].add(page, run, headings)
    return tables


def _runs(rows: list[Row]) -> Iterator[tuple[list[Column], list[Row]]]:
    """The rows of a page, cut wherever headings come or the codes start again."""
    headings: list[Column] = []
    run: list[Row] = []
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
