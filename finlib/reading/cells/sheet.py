"""A rectangle of cells, kept as one Arrow array so that a cell costs bytes rather than an object."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from math import isfinite
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from finlib.arrays import Mask
from finlib.reading import limits

Cell = str | float
Addresses = NDArray[np.integer[Any]]
Strings = Any  # a pyarrow string array

BETWEEN_CELLS, ROW_END = "\0", "\x1a"
_CHUNK_CELLS = 100_000
_INVISIBLE = "\u200b\u200e\u200f\ufeff"
_PADDING = " \t\r\n\u00a0\u2007\u2009\u202f" + _INVISIBLE


class _Piece(NamedTuple):
    """The cells of some rows, and how many each row has."""

    texts: Strings
    typed: Mask | None
    lengths: Addresses

    def padded(self, width: int) -> "_Piece":
        if (self.lengths == width).all():
            return self
        present = (np.arange(width) < self.lengths[:, None]).ravel()
        source = np.cumsum(present, dtype=np.int32) - 1
        typed = None if self.typed is None else self.typed[source] & present if len(self.typed) else present
        return self._replace(texts=self.texts.take(pa.array(source, mask=~present)).fill_null(""), typed=typed)


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cells row by row; a cell's address is `row * width + column`.

    `typed` marks the cells that a workbook stored as numbers, to which no number style applies.
    """

    name: str
    height: int
    width: int
    cells: Strings
    typed: Mask
    hidden: bool = False
    hidden_rows: tuple[int, ...] = ()
    hidden_columns: tuple[int, ...] = ()

    @classmethod
    def from_rows(cls, name: str, rows: Iterable[Sequence[Cell]], *, all_text: bool = False) -> "Sheet":
        return cls._from_pieces(name, (_piece(chunk, all_text) for chunk in _chunks(rows)))

    @classmethod
    def from_text(cls, name: str, parts: Iterable[str]) -> "Sheet":
        """From whole rows marked by `BETWEEN_CELLS` and `ROW_END`, which never makes an object of a cell."""
        return cls._from_pieces(name, map(_split_piece, parts))

    @classmethod
    def _from_pieces(cls, name: str, pieces: Iterable[_Piece]) -> "Sheet":
        held: list[_Piece] = []
        height = width = 0
        for piece in pieces:
            height, width = height + len(piece.lengths), max(width, int(piece.lengths.max()))
            limits.check_shape(height, width)
            held.append(piece)
        if not width:
            return cls(name, 0, 0, pa.array([], pa.string()), np.zeros(0, bool))
        held = [piece.padded(width) for piece in held]
        typed = np.zeros(height * width, bool)  # costs no memory until it is written to
        if marked := [piece.typed for piece in held if piece.typed is not None]:
            np.concatenate(marked, out=typed)
        return cls(name, height, width, pa.concat_arrays([piece.texts for piece in held]), typed)

    def row(self, row: int) -> list[str]:
        return self.cells.slice(row * self.width, self.width).to_pylist()

    def rows(self, stop: int | None = None) -> Iterator[list[str]]:
        return map(self.row, range(self.height if stop is None else min(stop, self.height)))

    def column(self, column: int, stop: int | None = None) -> list[str]:
        height = self.height if stop is None else min(stop, self.height)
        return self.at(np.arange(height) * self.width + column).to_pylist()

    def at(self, addresses: Addresses) -> Strings:
        return self.cells.take(addresses)

    def text(self, address: int) -> str:
        return self.cells[int(address)].as_py()

    def filled(self) -> Mask:
        return self._filled

    @cached_property
    def _filled(self) -> Mask:
        offsets = text_buffers(self.cells)[0]
        filled = (offsets[1:] != offsets[:-1]).reshape(self.height, self.width)
        filled.flags.writeable = False
        return filled

    def worded(self) -> Addresses:
        """The cells that start with neither a digit nor a minus."""
        offsets, text = text_buffers(self.cells)
        found = [np.zeros(0, np.intp)]
        for start in range(0, len(self.cells), 2 * _CHUNK_CELLS):
            starts = offsets[start : start + 2 * _CHUNK_CELLS + 1]
            filled = np.flatnonzero(starts[1:] != starts[:-1])
            first = text[starts[filled]]
            found.append(start + filled[((first < ord("0")) | (first > ord("9"))) & (first != ord("-"))])
        return np.concatenate(found)

    def hiding(self, whole: bool, rows: Iterable[int], columns: Iterable[int]) -> "Sheet":
        """Note what the workbook hides. A row or column with nothing in it hides nothing."""
        rows, columns = set(rows), set(columns)
        if rows or columns:
            filled = self.filled()
            rows &= set(np.flatnonzero(filled.any(axis=1)).tolist())
            columns &= set(np.flatnonzero(filled.any(axis=0)).tolist())
        return replace(self, hidden=whole, hidden_rows=tuple(sorted(rows)), hidden_columns=tuple(sorted(columns)))

    def without(self, cells: Mask) -> "Sheet":
        gone = cells.ravel()
        left = replace(self, cells=pc.if_else(gone, "", self.cells), typed=self.typed & ~gone)
        return left.hiding(self.hidden, self.hidden_rows, self.hidden_columns)

    def stored_rows(self) -> Iterator[list[Cell]]:
        """Rows as `from_rows` takes them, without their trailing blanks."""
        for texts, typed in zip(self.rows(), self.typed.reshape(self.height, self.width), strict=True):
            while texts and not texts[-1]:
                texts.pop()
            yield [float(text) if number else text for text, number in zip(texts, typed, strict=False)]

    def cell_name(self, address: int) -> str:
        return cell_name(*divmod(int(address), self.width))

    def place(self, address: int) -> str:
        return f"{self.name}!{self.cell_name(address)}" if self.name else self.cell_name(address)


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def cell_name(row: int, column: int) -> str:
    return f"{column_name(column)}{row + 1}"


def release_memory() -> None:
    """Arrow keeps what it has freed, which on a shared server is as good as a leak."""
    pa.default_memory_pool().release_unused()


def text_buffers(texts: Strings) -> tuple[Addresses, NDArray[np.uint8]]:
    """Where each text starts and the last one ends, and the UTF-8 that these offsets point into."""
    _validity, offsets, text = texts.buffers()
    starts = np.frombuffer(offsets, np.int32, len(texts) + 1, 4 * texts.offset) if len(texts) else np.zeros(1, np.int32)
    return starts, np.frombuffer(text or b"", np.uint8)


def as_mask(flags: Any) -> Mask:
    return flags.to_numpy(zero_copy_only=False)


def matching(texts: Strings, pattern: str) -> Mask:
    return as_mask(pc.match_substring_regex(texts, pattern))


def _spelled(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


def _piece(rows: list[Sequence[Cell]], all_text: bool) -> _Piece:
    flat = list(chain.from_iterable(rows))
    typed = np.zeros(len(flat), bool)
    if not all_text:
        typed[:] = [not isinstance(cell, str) and isfinite(cell) for cell in flat]
        flat = [cell if isinstance(cell, str) else _spelled(cell) for cell in flat]
    lengths = np.fromiter(map(len, rows), np.int32, len(rows))
    return _Piece(pc.utf8_trim(pa.array(flat, pa.string()), _PADDING), typed, lengths)


def _split_piece(rows: str) -> _Piece:
    encoded = rows.encode()
    codes = np.frombuffer(encoded, np.uint8)
    row_ends = codes == ord(ROW_END)
    marks = np.flatnonzero(row_ends | (codes == ord(BETWEEN_CELLS)))
    lengths = np.diff(np.searchsorted(marks, np.flatnonzero(row_ends)), prepend=-1)
    if lengths.max() > limits.COLUMNS:  # a spreadsheet may write a separator for every column that it has
        trimmed = "".join(row.rstrip(BETWEEN_CELLS + " ") + ROW_END for row in rows.split(ROW_END)[:-1])
        if trimmed != rows:
            return _split_piece(trimmed)
    offsets = np.zeros(len(marks) + 1, np.int32)
    offsets[1:] = marks
    offsets[1:] -= np.arange(len(marks), dtype=np.int32)
    text = encoded.translate(None, (BETWEEN_CELLS + ROW_END).encode())
    texts = pa.StringArray.from_buffers(len(marks), pa.py_buffer(offsets), pa.py_buffer(text))
    if any(space in rows for space in _PADDING):
        texts = pc.utf8_trim(texts, _PADDING)
    return _Piece(texts, None, lengths)


def _chunks(rows: Iterable[Sequence[Cell]]) -> Iterator[list[Sequence[Cell]]]:
    chunk: list[Sequence[Cell]] = []
    size = 0
    for row in rows:
        if len(row) > limits.COLUMNS and all(cell == "" for cell in row[limits.COLUMNS :]):
            row = row[: max((place + 1 for place, cell in enumerate(row) if cell != ""), default=0)]
        chunk.append(row)
        size += len(row) + 1
        if size >= _CHUNK_CELLS:
            yield chunk
            chunk, size = [], 0
    if chunk:
        yield chunk
