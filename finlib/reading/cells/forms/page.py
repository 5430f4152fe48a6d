"""A page of a PDF, or a table of a Word file, as lines of text that know where they stand."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

TOUCHING, SPACE, APART = "", " ", "\t"
MOST_PIECES = 100  # on one line; no form has so many, and they are compared in pairs
_CYRILLIC = str.maketrans("aceiopxyABCEHIKMOPTX", "асеіорхуАВСЕНІКМОРТХ")
_CELL_MARGIN = 1.0


@dataclass(frozen=True, slots=True)
class Piece:
    """A word, a figure or a cell. `gap` is what divides it from the piece before."""

    text: str
    left: float
    right: float
    gap: str = APART

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def measured_from(self, other: "Piece") -> "Piece":
        return Piece(self.text, self.left - other.middle, self.right - other.middle)

    def distance(self, other: "Piece") -> float:
        """Negative where the two overlap."""
        return max(self.left, other.left) - min(self.right, other.right)


@dataclass(eq=False)
class Line:
    """`y` grows down the page and `size` is the font's. A table's rows have neither: their cells cannot stray."""

    pieces: list[Piece]
    y: float = 0
    size: float = 0

    def __post_init__(self) -> None:
        del self.pieces[MOST_PIECES:]

    @cached_property
    def text(self) -> str:
        return "".join(piece.gap + piece.text for piece in self.pieces).strip()

    @cached_property
    def letters(self) -> str:
        return squeezed(self.text)

    def phrases(self) -> list[Piece]:
        phrases: list[Piece] = []
        for piece in self.pieces:
            if phrases and piece.gap != APART:
                before = phrases.pop()
                piece = Piece(before.text + piece.gap + piece.text, before.left, piece.right)
            phrases.append(piece)
        return phrases


@dataclass
class Page:
    """A `recognised` page has its text from OCR."""

    number: int
    lines: list[Line] = field(default_factory=list)
    recognised: bool = False


def cyrillic(text: str) -> str:
    """Typists and old programs put Latin letters into Cyrillic words."""
    return unicodedata.normalize("NFC", text).translate(_CYRILLIC)


def mended(name: str) -> str:
    """Latin letters are put right only inside Cyrillic words: a firm may have a Latin name."""
    return re.sub(r"\w+", lambda word: cyrillic(word[0]) if re.search("[Ѐ-ӿ]", word[0]) else word[0], name)


def squeezed(text: str) -> str:
    """Letters and digits alone, so that a spaced-out word equals the word."""
    return re.sub(r"[\W_]+", "", cyrillic(text).lower())


def paragraph_lines(text: str) -> Iterator[Line]:
    """Text outside tables, whose tabs or bars may still divide it into columns."""
    for line in text.splitlines():
        cells = re.split(r"[\t|│¦]", line)
        yield from row_lines([(cell, 100 * n, 100 * n + 100) for n, cell in enumerate(cells)])


def row_lines(cells: Sequence[tuple[str, float, float]]) -> Iterator[Line]:
    """A row of `text, left, right`. One that stacks several codes in a cell is a line for each."""
    stacked = any(re.fullmatch(r"\s*\d{3,4}(?:\s*\n\s*\d{3,4})+\s*", text) for text, _left, _right in cells)
    columns = [[part for part in text.splitlines() if part.strip()] if stacked else [text] for text, *_ in cells]
    for texts in zip_longest(*columns, fillvalue=""):
        if pieces := list(_cells(texts, cells)):
            yield Line(pieces)


def _cells(texts: Iterable[str], cells: Sequence[tuple[str, float, float]]) -> Iterator[Piece]:
    for text, (_whole, left, right) in zip(texts, cells, strict=True):
        if words := text.split():
            yield Piece(" ".join(words), left + _CELL_MARGIN, right - _CELL_MARGIN)
