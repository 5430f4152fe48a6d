"""A rectangle of cells, kept as one Arrow array so that a cell costs bytes rather than an object."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from math import isfinite
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from finlib.arrays import Mask
from finlib.reading import limits

Cell = str | float
Addresses = NDArray[np.integer[Any]]
Strings = Any  # a pyarrow string array

_CHUNK_CELLS = 100_000
_INVISIBLE = "\u200b\u200e\u200f\ufeff"
_PADDING = " \t\r\n\u00a0\u2007\u2009\u202f" + _INVISIBLE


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

    @classmethod
    def from_rows(cls, name: str, rows: Iterable[Sequence[Cell]], *, all_text: bool = False) -> "Sheet":
        texts, typed, lengths = [], [], []
        width = 0
        for chunk in _chunks(rows):
            lengths.append(np.fromiter(map(len, chunk), np.int32, len(chunk)))
            width = max(width, int(lengths[-1].max()))
            limits.check_shape(sum(map(len, lengths)), width)
            flat = list(chain.from_iterable(chunk))
            if all_text:
                typed.append(np.zeros(len(flat), bool))
            else:
                typed.append(np.array([not isinstance(c, str) and isfinite(c) for c in flat], bool))
                flat = [cell if isinstance(cell, str) else _spelled(cell) for cell in flat]
            texts.append(pc.utf8_trim(pa.array(flat, pa.string()), _PADDING))
        if not width:
            return cls(name, 0, 0, pa.array([], pa.string()), np.zeros(0, bool))
        cells, is_typed, length = pa.concat_arrays(texts), np.concatenate(typed), np.concatenate(lengths)
        if (length < width).any():
            present = (np.arange(width) < length[:, None]).ravel()
            source = np.cumsum(present, dtype=np.int32) - 1
            cells = cells.take(pa.array(source, mask=~present)).fill_null("")
            is_typed = is_typed[source] & present
        return cls(name, len(length), width, cells, is_typed)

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
        return as_mask(pc.not_equal(self.cells, "")).reshape(self.height, self.width)

    def without(self, cells: Mask) -> "Sheet":
        gone = cells.ravel()
        return replace(self, cells=pc.if_else(gone, "", self.cells), typed=self.typed & ~gone)

    def stored_rows(self) -> Iterator[list[Cell]]:
        """Rows as `from_rows` takes them, without their trailing blanks."""
        for texts, typed in zip(self.rows(), self.typed.reshape(self.height, self.width), strict=True):
            while texts and not texts[-1]:
                texts.pop()
            yield [float(text) if number else text for text, number in zip(texts, typed, strict=False)]

    def cell_name(self, address: int) -> str:
        row, column = divmod(int(address), self.width)
        letters = ""
        while column >= 0:
            column, letter = divmod(column, 26)
            letters, column = chr(ord("A") + letter) + letters, column - 1
        return f"{letters}{row + 1}"

    def place(self, address: int) -> str:
        return f"{self.name}!{self.cell_name(address)}" if self.name else self.cell_name(address)


def release_memory() -> None:
    """Arrow keeps what it has freed, which on a shared server is as good as a leak."""
    pa.default_memory_pool().release_unused()


def as_mask(flags: Any) -> Mask:
    return flags.to_numpy(zero_copy_only=False)


def matching(texts: Strings, pattern: str) -> Mask:
    return as_mask(pc.match_substring_regex(texts, pattern))


def _spelled(number: float) -> str:
    return repr(float(number)).removesuffix(".0")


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
