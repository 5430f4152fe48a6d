"""Which rows of a printed statement add up to which, by arithmetic rather than by name."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from finlib.arrays import Floats
from finlib.reading.layouts.blocks import Line
from finlib.reading.words.vocabulary import PATTERNS

_MOST_DETAILS = 8  # "of which" rows under one line
_LONGEST_RUN = 100


@dataclass(frozen=True)
class Run:
    """The rows that add up to a total. With their own parts, they stand from `start` to just above it."""

    start: int
    parts: list[int]


def are_equal(first: Floats, second: Floats) -> bool:
    """In every period, but for rounding."""
    size = np.abs(first)
    return bool(size.any() and (np.abs(first - second) <= np.maximum(1e-3 * size, np.minimum(1, size / 100))).all())


def find_runs(lines: list[Line], values: Floats, sections: Container[str]) -> dict[int, Run]:
    """By row of the total. Each total takes the place of the nearest rows above it that add up to it.

    `values` has a column for each line, and `sections` are the items that are totals of others.
    """
    runs: dict[int, Run] = {}
    loose: list[int] = []
    resume = 0
    for row, line in enumerate(lines):
        if row < resume or PATTERNS["of_which"].search(line.label):
            continue
        is_worded = bool(PATTERNS["total_word"].search(line.label)) or line.column.term.target in sections
        # The fewer words say that a row is a total, the more parts it takes to show it.
        follows_heading = bool(loose and lines[loose[-1]].opens)
        fewest = 1 if is_worded or (line.is_total and follows_heading) else 2 if line.is_total else 3
        if count := _count_parts(values[:, row], values[:, loose[-_LONGEST_RUN:]], fewest):
            first = len(loose) - count
            while first and not lines[loose[first]].opens and not values[:, loose[first - 1]].any():
                first -= 1
            parts, loose = loose[first:], loose[:first]
            runs[row] = Run(runs[parts[0]].start if parts[0] in runs else parts[0], parts)
        elif not (line.is_total or is_worded):
            resume = row + 1 + _count_details(row, lines, values, sections)
        loose.append(row)
    return runs


def _count_parts(total: Floats, above: Floats, fewest: int) -> int:
    running = np.cumsum(above[:, ::-1], axis=1)
    near = (np.abs(running - total[:, None]) <= np.maximum(1e-3 * np.abs(total), 1)[:, None]).all(axis=0)
    counts = map(int, np.flatnonzero(near) + 1)
    return next((count for count in counts if count >= fewest and are_equal(total, running[:, count - 1])), 0)


def _count_details(row: int, lines: list[Line], values: Floats, sections: Container[str]) -> int:
    """How many rows below only explain this one: its parts, or its cost and depreciation."""
    total, below = values[:, row], values[:, row + 1 : row + 1 + _MOST_DETAILS]
    for count, line in enumerate(lines[row + 1 : row + 1 + _MOST_DETAILS], 1):
        if line.is_total or line.opens or line.column.term.target in sections:
            break
        if count > 1 and are_equal(total, below[:, :count].sum(axis=1)):
            return count
        if count == 2 and are_equal(total, below[:, 0] - np.abs(below[:, 1])):
            return count
    return 0
