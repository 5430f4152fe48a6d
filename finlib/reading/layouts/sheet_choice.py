"""Which sheets of a file hold statements, and whose they are when no column says."""

import re
from collections.abc import Callable
from pathlib import PurePosixPath

from finlib.locale import Text
from finlib.notices import InputError
from finlib.reading.cells.document import Document
from finlib.reading.cells.sheet import Sheet
from finlib.reading.layouts.blocks import CHOSEN, Block, Findings
from finlib.reading.layouts.detection import TITLE_ROWS, read_sheet
from finlib.reading.layouts.titles import Title, has_firms, name_within
from finlib.reading.words.dates import UNDATED, split_period
from finlib.reading.words.vocabulary import PATTERNS
from finlib.statements.dataset import OWN_COLUMN

UNNAMED_FIRM = "?"


def find_blocks(document: Document, findings: Findings) -> list[Block]:
    stem = re.sub(r"(\.[a-zA-Z]{2,4})+( \(\d+\))?$", "", PurePosixPath(document.name).name)
    several = len(document.sheets) > 1
    by_sheet: dict[Sheet, list[Block]] = {}
    refusals: dict[Sheet, InputError] = {}
    for sheet in document.sheets:
        if not sheet.width or (several and PATTERNS["notes_sheet"].search(f"{sheet.name} {sheet.text(0)[:300]}")):
            continue
        findings.period_in_names = split_period(sheet.name)[0] or split_period(stem)[0]
        try:
            by_sheet[sheet] = [block for block in read_sheet(sheet, findings) if block.cells.size]
        except InputError as error:
            if not several or error.notice.kind == "limit":
                raise
            refusals[sheet] = error
        for block in by_sheet.get(sheet, ()):
            block.records = Title(when=findings.period_in_names).fill(block.records)

    weights = {sheet: _weight(blocks) for sheet, blocks in by_sheet.items() if blocks}
    if not weights:
        text = Text("No statement items or indicators were found in it. Map its headings or choose a layout.")
        raise next(iter(refusals.values()), InputError("no_items", text))
    used = [sheet for sheet, weight in weights.items() if weight == max(weights.values())]
    for sheet, refusal in refusals.items():
        text = Text("The sheet “{sheet}” was not read. {cause}", sheet=sheet.name, cause=refusal.notice.text)
        findings.remark(refusal.notice.kind, text, "warning")
    if unused := [sheet for sheet in document.sheets if sheet not in used and sheet not in refusals]:
        names = [sheet.name for sheet in unused]
        findings.remark("unused_sheets", Text("These sheets were not used: {sheets}.", sheets=names))
    blocks = [block for sheet in used for block in by_sheet[sheet]]
    findings.layout = blocks[0].layout
    _name_firms(blocks, unused, stem, findings)
    return blocks


def _weight(blocks: list[Block]) -> int:
    """2 for statements, less for notes and workings, which mention an item or none."""
    if any(column.term.rank == CHOSEN for block in blocks for column in block.columns):
        return 2
    known = {target for block in blocks for target in block.targets if not target.startswith(OWN_COLUMN)}
    lists_firms = blocks[0].layout in ("firms_in_rows", "long") and has_firms(blocks[0].records)
    dated = any((block.records["end"] != UNDATED.end).any() for block in blocks)
    return 2 if known and dated and (len(known) > 1 or lists_firms) else min(len(known), 1)


def _name_firms(blocks: list[Block], covers: list[Sheet], stem: str, findings: Findings) -> None:
    firms = {
        (str(company), str(company_id))
        for block in blocks
        if has_firms(block.records)
        for company, company_id in block.records[["company", "company_id"]].drop_duplicates().head(2).to_numpy()
    }
    stated = findings.corrections.model_dump(include={"company", "company_id"})
    if len(firms) < 2 and any(stated.values()):
        for block in blocks:
            block.records = block.records.assign(**{field: text for field, text in stated.items() if text})
    unnamed = [block for block in blocks if not has_firms(block.records)]
    if not unnamed:
        return
    for name_of in (_sheet_name, _free_title):
        if _tells_firms_apart(name_of, blocks):
            for block in unnamed:
                block.records = block.records.assign(company=name_of(block) or block.sheet.name or UNNAMED_FIRM)
            return
    firm = Title(*firms.pop()) if len(firms) == 1 else _firm_on_cover(covers, findings)
    if not firm.company:
        sheet_names = set(map(_sheet_name, blocks))
        candidates = (*map(_free_title, blocks), *(sheet_names if len(sheet_names) == 1 else ()), name_within(stem))
        firm = Title(next(filter(None, candidates), UNNAMED_FIRM), firm.company_id)
        text = Text("It has no column of firms, so its firm is listed as “{name}”.", name=firm.company)
        findings.remark("firm_guessed", text)
    for block in unnamed:
        block.records = firm.fill(block.records)


def _sheet_name(block: Block) -> str:
    return name_within(block.sheet.name)


def _free_title(block: Block) -> str:
    return block.title


def _tells_firms_apart(name_of: Callable[[Block], str], blocks: list[Block]) -> bool:
    """Tables of two firms repeat each other's items; a balance sheet and an income statement do not."""
    first, *others = blocks
    return any(
        name_of(block) != name_of(first) and len(block.targets & first.targets) * 2 > len(block.targets)
        for block in others
    )


def _firm_on_cover(covers: list[Sheet], findings: Findings) -> Title:
    rows = [row for cover in covers[:2] for row in cover.rows(2 * TITLE_ROWS) if findings.role(row[0])]
    title = Title().updated(rows)
    return Title(title.company, title.company_id, title.industry)
