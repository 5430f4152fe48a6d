"""From the scattered words of a PDF page to its lines."""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import mean, median
from typing import NamedTuple

from finlib.reading.cells.forms.page import APART, SPACE, TOUCHING, Line, Piece

_CYRILLIC_BYTES = bytes(range(0xC0, 0x100)) + "ЄЇІі№єї".encode("cp1251")
_AS_WINDOWS_1251 = dict(zip(_CYRILLIC_BYTES, _CYRILLIC_BYTES.decode("cp1251"), strict=True))
_FIGURE = re.compile(r"[-−–]?\d[\d ,.]{0,30}")
_GROUP = re.compile(r"\d{3}(?:[.,]\d*)?")


class Word(NamedTuple):
    """`spaced` says that the file has a space before it, and not just room."""

    text: str
    left: float
    right: float
    y: float
    size: float
    spaced: bool


def lines_of(words: list[Word]) -> list[Line]:
    rows: list[list[Word]] = []
    for word in sorted(_decoded(words), key=lambda word: word.y):
        if rows and word.y - rows[-1][0].y < 0.45 * max(word.size, rows[-1][0].size):
            rows[-1].append(word)
        else:
            rows.append([word])
    rows = [sorted(row, key=lambda word: word.left) for row in rows]
    spacing = _spacing(rows)
    return [Line(list(_pieces(row, *spacing)), min(word.y for word in row), row[len(row) // 2].size) for row in rows]


def _spacing(rows: list[list[Word]]) -> tuple[float, bool]:
    """The widest room between the page's words, as a share of the font's size, and whether it has spaces in it."""
    pairs = (pair for row in rows for pair in pairwise(row) if all(word.text[1:].islower() for word in pair))
    rooms = [(room, word.spaced) for last, word in pairs if 0.15 < (room := (word.left - last.right) / word.size) < 0.8]
    if not rooms:
        return 0.5, False
    return max(0.5, 1.2 * median(room for room, _spaced in rooms)), mean(spaced for _room, spaced in rooms) > 0.8


def _decoded(words: list[Word]) -> list[Word]:
    """Old fonts give Cyrillic letters the numbers of accented Latin ones."""
    text = "".join(word.text for word in words)
    if len(re.findall("[À-ÿ]{3}", text)) <= len(re.findall("[А-яA-z]{3}", text)):
        return words
    return [word._replace(text=word.text.translate(_AS_WINDOWS_1251)) for word in words]


def _pieces(row: list[Word], widest: float, has_spaces: bool) -> Iterator[Piece]:
    last, *others = row
    piece = Piece(last.text, last.left, last.right)
    for word in others:
        if word.text == last.text and word.left - last.left < 0.15 * word.size:
            continue  # printed twice, to look bold
        room = (word.left - last.right) / word.size
        if word.spaced:  # a substituted font's letters may be wider than their room
            gap = SPACE if -0.4 < room < max(widest, 0.75) else APART
        else:
            gap = TOUCHING if abs(room) < 0.15 else SPACE if 0 < room < widest else APART
        if gap != APART and (joint := _joint(piece.text, last.text, word.text, gap)) is not None:
            piece = Piece(piece.text + joint + word.text, piece.left, word.right, piece.gap)
        else:
            yield piece
            # Cells may stand as close as words do.
            new_cell = gap == SPACE and not word.spaced and (has_spaces or _ends_heading(last.text, word.text))
            piece = Piece(word.text, word.left, word.right, APART if new_cell else gap)
        last = word
    yield piece


def _ends_heading(last: str, following: str) -> bool:
    return last in ("рядка", "Примітки") or following in ("На", "За", "Примітки")


def _joint(figure: str, last: str, following: str, gap: str) -> str | None:
    """What joins the next word to a figure, if it is more of that figure."""
    if figure in ("-", "−", "–"):
        return "" if following[0].isdigit() else None
    if not (_FIGURE.fullmatch(figure) and re.fullmatch(r"[\d.,]+", following)):
        return None
    if gap == TOUCHING or len(last) == len(following) == 1:
        return ""
    if figure.endswith(","):
        return " "  # a list of notes
    return " " if _GROUP.fullmatch(following) and re.fullmatch(r"\D?[1-9]\d{0,2}(?: \d{3})*", figure) else None
