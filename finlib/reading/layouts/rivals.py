"""The other ways to read a sheet, for the proof to try when the likeliest is not borne out."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from finlib.reading.cells.sheet import Sheet
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.layouts.detection import (
    LABEL_ROWS,
    TITLE_ROWS,
    Reader,
    count_targets,
    count_targets_down,
    first_full_row,
)
from finlib.reading.layouts.grid import Grid
from finlib.reading.layouts.splitting import read_tables_of_firms
from finlib.reading.layouts.statements import read_statements
from finlib.reading.layouts.titles import Title
from finlib.reading.layouts.views import labels_first
from finlib.reading.layouts.wide_and_long import read_long, read_wide

_MOST_TRIED = 3  # rows, and as many columns
_COLUMNS_SEARCHED = 40


def rival_readers(sheet: Sheet, findings: Findings) -> Iterator[Reader]:
    """A reader for each row and each column that names two or more items."""
    top = list(sheet.rows(TITLE_ROWS))
    for row in _fullest({number: count_targets(texts, findings) for number, texts in enumerate(top)}):
        yield partial(_below, row)
    used = map(int, np.flatnonzero(sheet.filled()[:LABEL_ROWS].any(axis=0))[:_COLUMNS_SEARCHED])
    for column in _fullest({n: count_targets_down(sheet, n, findings) for n in used}):
        yield partial(_statements, column)
        yield partial(_beside, column)
        for row, texts in enumerate(top):
            if any((role := findings.role(text)) and role.target == "value" for text in texts):
                yield partial(_long, row)
                break


def _fullest(counts: dict[int, int]) -> list[int]:
    return [line for line in sorted(counts, key=lambda n: -counts[n])[:_MOST_TRIED] if counts[line] > 1]


def _title(sheet: Sheet, header: int) -> Title:
    return Title().updated(sheet.rows(header))


def _below(header: int, sheet: Sheet, findings: Findings) -> list[Block]:
    findings.layout = "firms_in_rows"
    return read_tables_of_firms(sheet, header, findings)


def _long(header: int, sheet: Sheet, findings: Findings) -> list[Block]:
    findings.layout = "long"
    return read_long(Grid.below(sheet, header), _title(sheet, header), findings)


def _beside(labels: int, sheet: Sheet, findings: Findings) -> list[Block]:
    findings.layout = "firms_in_columns"
    sheet, labels = labels_first(sheet, labels)
    if read_statements(sheet, labels, findings.blank()):
        return []  # its columns are periods, and as a statement its lines are read within their sections
    header = first_full_row(list(sheet.rows(TITLE_ROWS)), labels + 1)
    return read_wide(Grid.beside(sheet, labels, header), _title(sheet, header), findings)


def _statements(labels: int, sheet: Sheet, findings: Findings) -> list[Block]:
    findings.layout = "periods_in_columns"
    return read_statements(*labels_first(sheet, labels), findings)
