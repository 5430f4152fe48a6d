"""Which sheets of a file hold statements. Every other sheet and table is named."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from finlib.locale import Text
from finlib.notices import InputError, Notice
from finlib.reading.cells.document import Document
from finlib.reading.cells.sheet import Sheet
from finlib.reading.layouts.blocks import CHOSEN, Block, Findings
from finlib.reading.layouts.firm_names import name_firms
from finlib.reading.layouts.titles import Title, has_firms
from finlib.reading.proof.choice import best_reading
from finlib.reading.proof.leftovers import name_unused_tables
from finlib.reading.proof.shares import drop_columns_of_shares, tables_of_shares
from finlib.reading.proof.trial import likely_style
from finlib.reading.words.dates import UNDATED, split_period
from finlib.reading.words.vocabulary import PATTERNS
from finlib.statements.dataset import OWN_COLUMN


def find_blocks(document: Document, findings: Findings) -> list[Block]:
    stem = re.sub(r"(\.[a-zA-Z]{2,4})+( \(\d+\))?$", "", PurePosixPath(document.name).name)
    several = len(document.sheets) > 1
    by_sheet: dict[Sheet, list[Block]] = {}
    refusals: dict[Sheet, InputError] = {}
    remarks: dict[Sheet, list[Notice]] = {}
    for sheet in document.sheets:
        if not sheet.width or (several and PATTERNS["notes_sheet"].search(f"{sheet.name} {sheet.text(0)[:300]}")):
            continue
        findings.period_in_names = split_period(sheet.name)[0] or split_period(stem)[0]
        told = len(findings.notices)
        try:
            by_sheet[sheet] = best_reading(sheet, findings)
        except InputError as error:
            if not several or error.notice.kind == "limit":
                raise
            refusals[sheet] = error
        remarks[sheet] = findings.notices[told:]
        del findings.notices[told:]  # what is odd about a sheet matters only if it is used
        for block in by_sheet.get(sheet, ()):
            block.records = Title(when=findings.period_in_names).fill(block.records)

    _drop_shares(by_sheet, findings)
    weights = {sheet: _weight(blocks) for sheet, blocks in by_sheet.items() if blocks}
    if not weights:
        text = Text(
            "No statement items or indicators were found in it, whether its headings are taken to run across or down. "
            "Choose its layout or map its headings on the Statements page, or in a corrections file."
        )
        raise next(iter(refusals.values()), InputError("no_items", text))
    used = [sheet for sheet, weight in weights.items() if weight == max(weights.values())]
    findings.notices += dict.fromkeys(notice for sheet in used for notice in remarks[sheet])
    for sheet, refusal in refusals.items():
        text = Text("The sheet “{sheet}” was not read. {cause}", sheet=sheet.name, cause=refusal.notice.text)
        findings.remark(refusal.notice.kind, text, "warning")
    if unused := [sheet for sheet in document.sheets if sheet not in used and sheet not in refusals]:
        names = [sheet.name for sheet in unused]
        findings.remark("unused_sheets", Text("These sheets were not used: {sheets}.", sheets=names))
    blocks = [block for sheet in used for block in by_sheet[sheet]]
    for sheet in used:
        name_unused_tables(sheet, by_sheet[sheet], findings)
    findings.layout = blocks[0].layout
    name_firms(blocks, unused, stem, findings)
    return blocks


def _drop_shares(by_sheet: dict[Sheet, list[Block]], findings: Findings) -> None:
    blocks = [block for found in by_sheet.values() for block in found]
    if findings.corrections.layout or not blocks:
        return
    style = likely_style([replace(block, cells=block.cells[:100]) for block in blocks], findings)
    places = [block.sheet.place(cell) for block in blocks for cell in drop_columns_of_shares(block, style)]
    shares = tables_of_shares(blocks, style)
    if len(shares) == len(blocks):
        text = Text("Its figures are shares of a total, not amounts. If they are amounts, choose its layout by hand.")
        raise InputError("shares", text)
    for sheet, found in by_sheet.items():
        by_sheet[sheet] = [block for block in found if not any(block is share for share in shares)]
    places += [block.sheet.place(block.cells.max(axis=0).min()) for block in shares]
    if places:
        findings.remark(
            "shares", Text("The tables at {cells} hold shares, not amounts, and were not used.", cells=places)
        )


def _weight(blocks: list[Block]) -> int:
    """2 for statements, less for notes and workings, which mention an item or none."""
    if any(column.term.rank == CHOSEN for block in blocks for column in block.columns):
        return 2
    known = {target for block in blocks for target in block.targets if not target.startswith(OWN_COLUMN)}
    lists_firms = blocks[0].layout in ("firms_in_rows", "long") and has_firms(blocks[0].records)
    dated = any((block.records["end"] != UNDATED.end).any() for block in blocks)
    return 2 if known and dated and (len(known) > 1 or lists_firms) else min(len(known), 1)
