"""Which rows under a table's headings are records."""

from dataclasses import replace

import numpy as np

from finlib.arrays import Mask
from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.sheet import matching
from finlib.reading.layouts.blocks import Findings, shifted_row
from finlib.reading.layouts.grid import Grid
from finlib.reading.layouts.roles import SAMPLE_ROWS, Roles
from finlib.reading.values.numbers import looks_numeric


def without_repeated_headings(grid: Grid) -> Grid:
    """Drop the headings where they come again, and the row that numbers the columns."""
    headings = grid.line(grid.head)
    named = [position for position, text in enumerate(headings) if text][:3]
    repeated = np.ones(len(grid.rows), bool)
    for position in named:
        repeated[repeated] = replace(grid, rows=grid.rows[repeated]).texts(position) == headings[position]
    for row in np.flatnonzero(repeated) if named else ():
        if grid.line(grid.rows[row]) != headings:
            text = Text(
                "A second table with other headings starts at {cell}. Put it on a sheet of its own.",
                cell=grid.place(0, int(row)),
            )
            raise InputError("second_table", text)
    if len(grid.rows) and len(headings) > 2:
        repeated[0] |= _numbers_the_columns(grid.line(grid.rows[0]))
    return replace(grid, rows=grid.rows[~repeated]) if named else grid


def _numbers_the_columns(cells: list[str]) -> bool:
    """Its numbers survive when columns are moved, dropped or added at the end."""
    if cells == [str(number + 1) for number in range(len(cells))]:
        return True
    numbers = [int(text) for text in cells if text.isdecimal() and len(text) < 4]
    if len(set(numbers)) < max(len(numbers), 4) or not 0 < min(numbers) < max(numbers) <= len(numbers) + 1:
        return False
    return sum(map(bool, cells[:-1])) == len(numbers) - cells[-1].isdecimal()


def rows_with_values(grid: Grid, positions: list[int]) -> Grid:
    """Drop footnotes and captions. A firm with no figures stays, to be shown as unranked."""
    has_value: Mask = np.zeros(len(grid.rows), bool)
    filled = grid.sheet.filled().ravel()
    fullest_first = np.argsort(-filled[grid.rows[:SAMPLE_ROWS, None] + grid.columns[positions]].sum(axis=0))
    for position in np.array(positions, int)[fullest_first]:
        waiting = np.flatnonzero(~has_value)
        if len(waiting := waiting[filled[grid.rows[waiting] + grid.columns[position]]]):
            cells = grid.sheet.at(grid.rows[waiting] + grid.columns[position])
            has_value[waiting] = looks_numeric(cells) | matching(cells, r"^=\?$")
    if has_value.any() and not grid.turned:
        has_value[~has_value] = filled[grid.rows[~has_value, None] + grid.columns].sum(axis=1) > 1
    return replace(grid, rows=grid.rows[has_value])


def refuse_shifted_rows(grid: Grid) -> None:
    beyond = max((position + 1 for position, text in enumerate(grid.headings()) if text), default=0)
    if grid.sheet.name or grid.turned or beyond in (0, len(grid.columns)):
        return
    if (spilled := looks_numeric(grid.cells(beyond))).any():
        raise shifted_row(grid.place(beyond, int(spilled.argmax())))


def name_rows_without_figures(listed: Grid, kept: Grid, roles: Roles, findings: Findings) -> None:
    """A name with nothing beside it may be a caption or a footnote, but may be a firm."""
    column = roles.get("company", roles.get("company_id"))
    if column is None or len(kept.rows) == len(listed.rows):
        return
    texts = replace(listed, rows=np.setdiff1d(listed.rows, kept.rows)).texts(column)
    if names := [text[:60] for text in texts.unique().tolist() if text]:
        findings.remark("no_figures", Text("These have no figures and were left out: {names}.", names=names))
