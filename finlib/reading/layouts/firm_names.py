"""Whose statements these are, when no column says."""

from collections.abc import Callable

import pandas as pd

from finlib.locale import Text
from finlib.reading.cells.sheet import Sheet
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.layouts.detection import TITLE_ROWS
from finlib.reading.layouts.titles import Title, has_firms, name_within

UNNAMED_FIRM = "?"


def _first_two_firms(records: pd.DataFrame) -> pd.DataFrame:
    firms = records[["company", "company_id"]]
    at_the_top = firms.head(100).drop_duplicates()
    return (at_the_top if len(at_the_top) > 1 else firms.drop_duplicates()).head(2)


def name_firms(blocks: list[Block], covers: list[Sheet], stem: str, findings: Findings) -> None:
    firms = {
        (str(company), str(company_id))
        for block in blocks
        if has_firms(block.records)
        for company, company_id in _first_two_firms(block.records).to_numpy()
    }
    if len(firms) == 2 and (halves := _one_firm(firms, blocks)):
        firms = {halves}
        for block in blocks:
            block.records = block.records.assign(company=halves[0], company_id=halves[1])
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


def _one_firm(firms: set[tuple[str, str]], blocks: list[Block]) -> tuple[str, str] | None:
    """A balance sheet that gives only a code and an income statement that gives only a name are one firm's."""
    names, ids = ([text for text in texts if text] for texts in zip(*firms, strict=True))
    targets = [target for block in blocks for target in block.targets]
    printed = all(block.listing for block in blocks)
    return (names[0], ids[0]) if printed and len(names) == len(ids) == 1 and len(set(targets)) == len(targets) else None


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
