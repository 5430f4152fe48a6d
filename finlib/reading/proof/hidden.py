"""What a workbook hides. It never beats what is shown, and it is named whether or not it is used."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pandas as pd

from finlib.arrays import Mask
from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.document import Document
from finlib.reading.cells.sheet import Addresses, column_name
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.proof.sheets import find_blocks
from finlib.statements.dataset import OWN_COLUMN

_WHOSE = ["company", "company_id", "end", "months"]


def shown_blocks(document: Document, findings: Findings) -> list[Block]:
    blocks = _of_shown_sheets(document, findings)
    for sheet in dict.fromkeys(block.sheet for block in blocks):
        if sheet.hidden_rows or sheet.hidden_columns:
            _settle_hidden_cells([block for block in blocks if block.sheet is sheet], findings)
    return [block for block in blocks if block.cells.size]


def _of_shown_sheets(document: Document, findings: Findings) -> list[Block]:
    """Hidden sheets are read only where the others hold no statements."""
    shown = tuple(sheet for sheet in document.sheets if not sheet.hidden)
    hidden = [sheet.name for sheet in document.sheets if sheet.hidden]
    if shown and hidden:
        trial = deepcopy(findings)
        try:
            blocks = find_blocks(replace(document, sheets=shown), trial)
        except InputError:
            blocks = []
        if _hold_statements(blocks):
            vars(findings).update(vars(trial))
            text = Text("These hidden sheets were not used: {sheets}. Unhide any that should be.", sheets=hidden)
            findings.remark("hidden_sheets", text, "warning")
            return blocks
    blocks = find_blocks(replace(document, sheets=(*shown, *(s for s in document.sheets if s.hidden))), findings)
    if used := list(dict.fromkeys(block.sheet.name for block in blocks if block.sheet.hidden)):
        text = Text("The figures were taken from hidden sheets: {sheets}.", sheets=used)
        findings.remark("hidden_sheets", text, "warning")
    return blocks


def _hold_statements(blocks: list[Block]) -> bool:
    known = {target for block in blocks for target in block.targets if not target.startswith(OWN_COLUMN)}
    return len(known) > 1 or any(len(block.records) > 1 and len(block.columns) > 1 for block in blocks)


def _settle_hidden_cells(blocks: list[Block], findings: Findings) -> None:
    """Drop a hidden record or heading that a shown one repeats, and keep the rest."""
    sheet = blocks[0].sheet
    covered = np.zeros((sheet.height, sheet.width), bool)
    covered[list(sheet.hidden_rows)] = covered[:, list(sheet.hidden_columns)] = True
    filled = sheet.filled()
    hidden, shown = (covered & filled).ravel(), (~covered & filled).ravel()
    used, dropped, firms = [], [], []
    for block in blocks:
        is_hidden, is_shown = (mask[block.cells] & (block.cells >= 0) for mask in (hidden, shown))
        records = _unrivalled(pd.MultiIndex.from_frame(block.records[_WHOSE]), is_hidden, is_shown)
        targets = pd.Index([column.term.target for column in block.columns])
        columns = _unrivalled(targets, is_hidden.T, is_shown.T)
        kept = records[:, None] & columns
        used.append(block.cells[is_hidden & kept])
        dropped.append(block.cells[is_hidden & ~kept])
        whole = block.records[records & is_hidden.any(1) & ~is_shown.any(1)]
        firms += whole["company"].where(whole["company"] != "", whole["company_id"]).tolist()
        block.records, block.cells = block.records[records].reset_index(drop=True), block.cells[records][:, columns]
        block.columns = [column for column, keep in zip(block.columns, columns, strict=True) if keep]
    if places := _places(blocks[0], np.concatenate(used)):
        text = Text("Hidden or filtered-out figures were used like the rest: {places}.", places=places)
        if firms and blocks[0].layout != "periods_in_columns" and blocks[0].layout != "printed_form":
            text = Text("{said} They are those of: {firms}.", said=text, firms=list(dict.fromkeys(firms)))
        findings.remark("hidden_cells", text, "warning")
    if places := _places(blocks[0], np.concatenate(dropped)):
        text = Text("Hidden figures were not used, as visible ones take their place: {places}.", places=places)
        findings.remark("hidden_cells", text, "warning")


def _unrivalled(keys: pd.Index, hidden: Mask, shown: Mask) -> Mask:
    """`hidden` and `shown` have a row of cells for each key."""
    has_shown = np.asarray(shown.any(axis=1))
    return np.asarray(has_shown | ~hidden.any(axis=1) | ~keys.isin(keys[has_shown]))


def _places(block: Block, addresses: Addresses) -> list[Text]:
    sheet = block.sheet
    rows, columns = np.divmod(addresses, sheet.width)
    in_rows = np.isin(rows, sheet.hidden_rows)
    return [
        *(Text("row {n} of “{sheet}”", n=str(row + 1), sheet=sheet.name) for row in np.unique(rows[in_rows])),
        *(
            Text("column {letter} of “{sheet}”", letter=column_name(column), sheet=sheet.name)
            for column in np.unique(columns[~in_rows]).tolist()
        ),
    ]
