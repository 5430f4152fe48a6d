"""The lines of a page that have codes, each with its figures."""

import re
from bisect import bisect
from collections import Counter, deque
from dataclasses import dataclass

from finlib.reading.cells.forms.codes import code_lines
from finlib.reading.cells.forms.columns import figures_of
from finlib.reading.cells.forms.page import Line, Page, Piece
from finlib.reading.cells.forms.stored import (
    UNREADABLE,
)

_STRAY = 6  # how far from its code a figure may stand, in font sizes


@dataclass
class Row:
    code: Piece
    line: Line
    figures: list[Piece]
    above: list[Line]


def rows_of(page: Page, carried_over: Piece | None, since: deque[Line]) -> list[Row]:
    """The lines that have codes. `since` gathers the lines that follow the last of them."""
    codes, rows = code_lines(page, carried_over), []
    for line in page.lines:
        if code := codes.get(line):
            rows.append(Row(code, line, list(figures_of(line.pieces, code)), list(since)))
            since.clear()
        else:
            since.append(line)
    if rows and rows[0].line.size:
        _gather_strays(rows, [line for line in page.lines if line not in codes])
    return rows


def _gather_strays(rows: list[Row], others: list[Line]) -> None:
    """In a tall cell, the figures may stand higher or lower than their code."""
    heights = [row.line.y for row in rows]
    strays = []
    for line in others:
        below = bisect(heights, line.y)
        near = [row for row in rows[max(below - 1, 0) : below + 1] if abs(row.line.y - line.y) < _STRAY * line.size]
        figures = list(figures_of(line.pieces, near[0].code)) if near else []
        if figures and not _is_heading(line, figures) and not _has_unknown_code(line, near[0].code):
            free = [row for row in near if all(a.distance(b) > 0 for a in figures for b in row.figures)]
            strays += [(line, figures, free)] if free else []
    sides = Counter(line.y > row.line.y for line, _figures, free in strays if (row := _sure_row(line, free)))
    for line, figures, free in strays:
        # Otherwise only the page's habit tells whose they are. Left out, they fail the form's sums.
        habit = (row for row in free if sides[line.y > row.line.y] > sides[line.y < row.line.y])
        row = _sure_row(line, free) or next(habit, None)
        is_page_number = len(figures) == 1 and line.y > heights[-1] + 2 * line.size
        if row and not is_page_number:
            row.figures = sorted([*row.figures, *figures], key=lambda figure: figure.left)


def _sure_row(line: Line, free: list[Row]) -> Row | None:
    """The only row that has room for these figures, or one no further off than a name's next line."""
    nearest = min(free, key=lambda row: abs(line.y - row.line.y))
    return nearest if len(free) == 1 or abs(line.y - nearest.line.y) < 1.25 * line.size else None


def _has_unknown_code(line: Line, code: Piece) -> bool:
    return any(piece.text.isdecimal() and piece.distance(code) < 0 for piece in line.pieces)


def _is_heading(line: Line, figures: list[Piece]) -> bool:
    texts = [figure.text for figure in figures]
    numbers_columns = len(line.pieces) > 2 and re.fullmatch("12345?6?|124", line.letters)
    dates = len(texts) > 1 and all(re.fullmatch(r"(?:\d\d\.\d\d\.)?20\d\d", text) for text in texts)
    return bool(numbers_columns or dates or UNREADABLE in texts)
