"""Several tables of firms on one sheet, one under another or side by side, each with its own headings."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from finlib.reading.cells.sheet import Sheet
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.layouts.grid import Grid
from finlib.reading.layouts.titles import Title, has_firms
from finlib.reading.layouts.wide_and_long import read_wide
from finlib.reading.values.numbers import looks_numeric
from finlib.statements.dataset import OWN_COLUMN

_LONGEST_SEARCHED = 20_000  # rows; a longer sheet is one table
_KEY_COLUMNS = 3
_FIRM_ROLES = ("company", "company_id")


def read_tables_of_firms(sheet: Sheet, header: int, findings: Findings) -> list[Block]:
    whole = Grid.below(sheet, header)
    title = Title().updated(_caption(sheet, 0, header))
    if len(whole.rows) > _LONGEST_SEARCHED:
        return read_wide(whole, title, findings)
    grids = [
        (part, own)
        for grid, own in _one_under_another(whole, title, findings)
        for part in _side_by_side(grid, findings)
    ]
    blocks = read_wide(*grids[0], findings)
    for grid, own in grids[1:]:
        found = read_wide(grid, own, trial := findings.blank())
        is_known = any(not target.startswith(OWN_COLUMN) for block in found for target in block.targets)
        # Anything else is some other table, and is named as unused.
        if found and has_firms(found[0].records) and (is_known or _firm_columns(grid, findings)):
            findings.adopt(trial)
            blocks += found
    return blocks


def _caption(sheet: Sheet, start: int, header: int) -> list[list[str]]:
    """The rows above a table's headings, back to the last row of figures."""
    rows = [sheet.row(number) for number in range(start, header)]
    figures = looks_numeric(sheet.cells.slice(start * sheet.width, len(rows) * sheet.width))
    counts = figures.reshape(len(rows), sheet.width).sum(axis=1)
    in_a_table = np.flatnonzero((counts[1:] > 1) & (counts[:-1] > 1))
    return rows[in_a_table[-1] + 2 :] if len(in_a_table) else rows


def _firm_columns(grid: Grid, findings: Findings) -> list[int]:
    roles = map(findings.role, grid.line(grid.head))
    return [column for column, role in enumerate(roles) if role and role.target in _FIRM_ROLES]


def _one_under_another(grid: Grid, title: Title, findings: Findings) -> Iterator[tuple[Grid, Title]]:
    """A new table repeats a heading of a key column, and has other headings or a title of its own."""
    sheet, headings = grid.sheet, grid.line(grid.head)
    repeats = np.zeros(len(grid.rows), bool)
    for column in [column for column, text in enumerate(headings) if findings.role(text)][:_KEY_COLUMNS]:
        repeats |= (grid.texts(column) == headings[column]).to_numpy()
    heads, first = [(grid.head, title, 0)], 0
    for row in map(int, np.flatnonzero(repeats)):
        cells = sheet.at(grid.rows[row] + grid.columns)
        if not all(map(findings.term, cells.filter(looks_numeric(cells)).to_pylist())):
            continue  # it has figures that are not line codes, so its firm happens to be named like the heading
        start = row
        while start > first and sum(map(bool, grid.line(grid.rows[start - 1]))) == 1:
            start -= 1
        own = heads[-1][1].updated(grid.line(above) for above in grid.rows[start:row])
        is_retitled = (own.when, own.unit) != (heads[-1][1].when, heads[-1][1].unit)
        if is_retitled or grid.line(grid.rows[row]) != grid.line(heads[-1][0]):
            heads.append((int(grid.rows[row]), own, first := row + 1))
    if len(heads) == 1:
        yield grid, title
        return
    filled = sheet.filled().ravel()
    for (head, own, start), stop in zip(
        heads, [*(row - 1 for _head, _own, row in heads[1:]), len(grid.rows)], strict=True
    ):
        rows = grid.rows[start:stop]
        used = filled[np.append(rows, head)[:, None] + grid.columns].any(axis=0)
        yield replace(grid, head=head, rows=rows, columns=grid.columns[used]), own


def _side_by_side(grid: Grid, findings: Findings) -> Iterator[Grid]:
    """A second column of firms, under the same heading as the first, starts a second table."""
    headings, firms = grid.line(grid.head), _firm_columns(grid, findings)
    starts = [column - firms[0] for column in firms if headings[column] == headings[firms[0]]]
    for start, stop in pairwise([*(starts or [0]), len(headings)]):
        yield replace(grid, columns=grid.columns[start:stop])
