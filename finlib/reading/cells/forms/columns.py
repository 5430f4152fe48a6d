"""Which column a figure stands in. Thousands are split by a space, so only its place can tell."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf
from statistics import median

from finlib.reading.cells.forms.headings import Column
from finlib.reading.cells.forms.page import Piece
from finlib.reading.cells.forms.stored import UNREADABLE

_FIGURE = re.compile(r"[-−–+]? ?\d[\d .,'’]{0,24}")
_BLANK = re.compile(r"[-−–—‑_.xхXХ ]*")

Rows = list[list[Piece]]


def figures_of(pieces: Sequence[Piece], code: Piece) -> Iterator[Piece]:
    """The figures and dashes to the right of a code. Brackets may stand far from theirs, at the cell's edges."""
    bracketed = False
    for piece in pieces:
        if piece.middle <= code.right:
            continue
        bracketed |= "(" in piece.text
        if text := piece.text.strip("()* "):
            if _BLANK.fullmatch(text):
                text = ""
            elif not _FIGURE.fullmatch(text):
                text = UNREADABLE  # words are not kept: they may name a person
            elif bracketed:
                text = f"({text})"
            yield replace(piece.measured_from(code), text=text)
        bracketed &= ")" not in piece.text and not text


def placed(headings: list[Column], pages: list[Rows]) -> list[list[Column]]:
    """For each page of a table, the columns where its figures stand. A heading is seldom right over them."""
    pages = [[[piece for piece in row if piece.text != UNREADABLE] for row in rows] for rows in pages]
    everywhere = [row for rows in pages for row in rows]
    columns = _fitted(headings, everywhere) if headings else _unheaded(everywhere)
    # A later page may have other widths, which its full rows show.
    full = [[row for row in rows if len(row) == len(columns)] for rows in pages]
    return [
        _over(columns, own) if number and len(own) * 2 > sum(map(bool, rows)) else columns
        for number, (rows, own) in enumerate(zip(pages, full, strict=True))
    ]


def _over(columns: list[Column], full: Rows) -> list[Column]:
    return [replace(column, place=_usual([row[n] for row in full])) for n, column in enumerate(columns)]


def _fitted(columns: list[Column], rows: Rows) -> list[Column]:
    full = [row for row in rows if len(row) == len(columns)]
    if full := [row for row in full if all(n in _possible(columns, piece) for n, piece in enumerate(row))]:
        return _over(columns, full)
    figures = [piece for row in rows for piece in row]
    lefts, rights = {round(piece.left) for piece in figures}, {round(piece.right) for piece in figures}
    places: dict[int, Piece] = {}
    for band in sorted(_bands(figures), key=lambda band: len(_possible(columns, band))):
        if free := [n for n in _possible(columns, band) if n not in places]:
            # Between two headings, figures set to the left are the second's, and those set to the right the first's.
            nearest = min(free, key=lambda n: abs(columns[n].place.middle - band.middle))
            places[free[-1] if len(lefts) < len(rights) else free[0] if len(rights) < len(lefts) else nearest] = band
    return [replace(column, place=places.get(n, column.place)) for n, column in enumerate(columns)]


def _bands(figures: list[Piece]) -> list[Piece]:
    bands: list[Piece] = []
    for piece in sorted(figures, key=lambda piece: piece.left):
        if bands and piece.left < bands[-1].right:
            bands[-1] = replace(bands[-1], right=max(bands[-1].right, piece.right))
        else:
            bands.append(piece)
    return bands


def _possible(columns: list[Column], figure: Piece) -> list[int]:
    rights = [-inf, *(column.place.right for column in columns)]
    lefts = [*(column.place.left for column in columns), inf]
    return [n for n in range(len(columns)) if rights[n] < figure.middle < lefts[n + 1]]


def _unheaded(rows: Rows) -> list[Column]:
    """The two columns of a table whose headings cannot be read, with the form's own order taken on trust."""
    pairs = [row for row in rows if len(row) == 2]
    if not pairs or len(pairs) < sum(len(row) > 2 for row in rows) * 10:
        return []
    return [Column(_usual([row[n] for row in pairs]), None) for n in range(2)]


def _usual(pieces: list[Piece]) -> Piece:
    return Piece("", median(piece.left for piece in pieces), median(piece.right for piece in pieces))


def sorted_into(columns: list[Column], figures: list[Piece]) -> list[str]:
    """A text for each column."""
    found: list[list[str]] = [[] for _column in columns]
    for piece in figures:
        nearest = min(range(len(columns)), key=lambda n: columns[n].place.distance(piece))
        found[nearest].append(piece.text)
    # A stamp's words may lie over a figure.
    numbers = [[text for text in texts if text not in ("", UNREADABLE)] for texts in found]
    return [
        UNREADABLE if len(each) > 1 or (texts and all(text == UNREADABLE for text in texts)) else "".join(each)
        for each, texts in zip(numbers, found, strict=True)
    ]
