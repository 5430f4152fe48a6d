"""The column of line codes on a page. A code counts by its place: the same digits also stand in names and amounts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from finlib.reading.cells.forms.page import APART, Line, Page, Piece
from finlib.statements.forms import LINE_CODES
from finlib.statements.old_forms import OLD_CODES

_CODES = LINE_CODES | OLD_CODES
_FEWEST = 3
_FEWEST_BESIDE = 5
_HEADING = re.compile("(?:Код )?рядка")
_PROSE = re.compile(r"[^\W\d]|[),;]")
_WORD = re.compile(r"[^\W\d]{3}")


@dataclass(frozen=True)
class Coded:
    line: Line
    piece: Piece

    @property
    def code(self) -> str:
        return self.piece.text


Stack = list[Coded]


def code_lines(page: Page, carried_over: Piece | None) -> dict[Line, Piece]:
    """The code of each line that has one.

    A page may have only a table's first lines, known by their heading, or its last, by where the codes last stood.
    """
    headings = [p for line in page.lines for p in line.pieces if "ряд" in p.text and _HEADING.fullmatch(p.text)]
    stacks = [
        stack
        for stack in _stacks(page.lines)
        if _rises(stack, _FEWEST)
        or (carried_over and _carries_on(stack, carried_over))
        or (len(stack) < _FEWEST and any(heading.distance(stack[0].piece) < 0 for heading in headings))
    ]
    order = {line: number for number, line in enumerate(page.lines)}
    found: dict[Line, Piece] = {}
    for stack in sorted(stacks, key=len, reverse=True):
        # Amounts that look like codes stand beside the real ones, or between their lines.
        beside = {order[line] + step for line in found for step in (-1, 0, 1)}
        if sum(order[coded.line] in beside for coded in stack) * 2 <= len(stack):
            found = {coded.line: coded.piece for coded in stack} | found
    return found


def halves(page: Page) -> Iterator[Page]:
    """The page, or its left and then its right side where two tables stand side by side."""
    stacks = [stack for stack in _stacks(page.lines) if _rises(stack, _FEWEST_BESIDE)]
    for left, right in pairwise(stacks):
        after = left[0].piece.right
        shared = {coded.line for coded in left} & {coded.line for coded in right}
        names = [p.left for c in right for p in c.line.pieces if after < p.left < c.piece.left and _WORD.search(p.text)]
        if shared and len(names) >= _FEWEST_BESIDE:
            for is_right in (False, True):
                sides = ([p for p in line.pieces if (p.middle > min(names)) == is_right] for line in page.lines)
                lines = [Line(side, line.y, line.size) for line, side in zip(page.lines, sides, strict=True) if side]
                yield replace(page, lines=lines)
            return
    yield page


def _stacks(lines: list[Line]) -> list[Stack]:
    """Figures that might be codes, gathered by where they stand; from left to right, each from the top."""
    found = [
        Coded(line, piece)
        for line in lines
        for piece, following in zip_longest(line.pieces, line.pieces[1:])
        if piece.text in _CODES and not (following and following.gap != APART and _PROSE.match(following.text))
    ]
    order = {coded: number for number, coded in enumerate(found)}
    stacks: list[Stack] = []
    for coded in sorted(found, key=lambda coded: coded.piece.middle):
        if stacks and _in_line(coded.piece, stacks[-1][-1].piece):
            stacks[-1].append(coded)
        else:
            stacks.append([coded])
    return [sorted(stack, key=order.__getitem__) for stack in stacks]


def _in_line(one: Piece, other: Piece) -> bool:
    return abs(one.middle - other.middle) < 0.4 * min(one.right - one.left, other.right - other.left)


def _rises(stack: Stack, fewest: int) -> bool:
    steps = [len(a.code) == len(b.code) and a.code < b.code for a, b in pairwise(stack)]
    return sum(steps) >= max(fewest - 1, 0.6 * len(steps))


def _carries_on(stack: Stack, last: Piece) -> bool:
    first = stack[0].piece
    # Facing pages may have mirrored margins.
    near = first.distance(last) < 2 * (first.right - first.left)
    worded = any(_WORD.search(piece.text) for piece in stack[0].line.pieces if piece.left > first.right)
    return near and not worded and len(first.text) == len(last.text) and 0 < int(first.text) - int(last.text) <= 600
