"""Tables that restate the statements as shares of a total, under the same names as the amounts."""

import numpy as np

from finlib.arrays import Floats
from finlib.reading.layouts.blocks import CHOSEN, Block
from finlib.reading.layouts.titles import has_firms
from finlib.reading.values.numbers import parse_numbers
from finlib.reading.values.scales import is_amount
from finlib.reading.words.vocabulary import PATTERNS

_BASES = ("total_assets", "1300", "equity_and_liabilities", "1900", "revenue", "2000")
_SUBJECT = ["company", "company_id", "end"]
_RECORDS = 50
_MOST_COMPARED = 40

Amounts = dict[str, Floats]


def tables_of_shares(blocks: list[Block], style: str) -> list[Block]:
    amounts = [_amounts(block, style) for block in blocks[:_MOST_COMPARED]]
    pairs = list(zip(blocks, amounts, strict=False))
    return [
        block
        for block, own in pairs
        if own
        and (
            _holds_shares(block, own, [other for other in amounts if other is not own])
            or any(_is_scaled_down(own, figures) and _is_same_subject(block, other) for other, figures in pairs)
        )
    ]


def _is_same_subject(block: Block, other: Block) -> bool:
    if block is other or block.sheet is not other.sheet or block.title != other.title:
        return False
    return block.records[_SUBJECT].equals(other.records[_SUBJECT])


def _is_scaled_down(shares: Amounts, amounts: Amounts) -> bool:
    """Percentages whose total is not printed are still the amounts, all divided by one number."""
    common = [target for target in shares if target in amounts and len(shares[target]) == len(amounts[target])]
    if len(common) < 3:
        return False
    small, large = (np.nan_to_num(np.abs([table[target] for target in common])) for table in (shares, amounts))
    with np.errstate(all="ignore"):
        factors = small.sum(axis=0) / large.sum(axis=0)
    return bool(np.median(small) < 100 and (factors < 0.9).all() and (np.abs(large * factors - small) < 0.06).all())


def drop_columns_of_shares(block: Block, style: str) -> list[int]:
    """Where a statement has each period twice, drop the one whose total is 1 or 100. Its cells come back."""
    if not block.listing or not (twice := block.records.duplicated(["company", "end", "months"], keep=False)).any():
        return []
    own = _amounts(block, style)
    base = next((own[base] for base in _BASES if base in own), None)
    if base is None or len(base) != len(twice):
        return []
    shares = twice.to_numpy() & (np.isclose(base, 1) | np.isclose(base, 100))
    if not shares.any() or shares[twice].all():
        return []
    dropped = block.cells[shares, 0].tolist()
    block.records, block.cells = block.records[~shares].reset_index(drop=True), block.cells[~shares]
    return dropped


def _amounts(block: Block, style: str) -> Amounts:
    if any(column.term.rank == CHOSEN for column in block.columns):
        return {}
    values = parse_numbers(block.sheet, block.cells[:_RECORDS], style).values
    listed = reversed(list(zip(block.columns, values.T, strict=True)))
    return {c.term.target: figures for c, figures in listed if is_amount(c.term.target) and not np.isnan(figures).all()}


def _holds_shares(block: Block, own: Amounts, others: list[Amounts]) -> bool:
    figures = np.abs(np.concatenate(list(own.values())))
    figures = figures[~np.isnan(figures)]
    has_fractions = bool(((figures > 0) & (figures < 1)).any())
    if all("%" in column.heading for column in block.columns if column.term.target in own):
        return True
    if others and len(own) > 1 and np.isclose(list(own.values()), 100).all(axis=0).any():
        return True  # an index, with its base year at 100
    for base in (base for base in _BASES if base in own and len(own) > 1):
        totals = own[base][~np.isnan(own[base])]
        if np.allclose(totals, 1) and has_fractions:
            return True
        if np.allclose(totals, 100):
            words = " ".join([block.sheet.name, *(" ".join(row) for row in block.sheet.rows(3))])
            says_so = len(others) > 0 and len(totals) > 1 and PATTERNS["shares_title"].search(words)
            if says_so or any(_in_proportion(own, other, base) for other in others):
                return True
    if any(np.nanmin(own[base]) > 0.5 for base in _BASES if base in own):
        return False  # a small firm, or a large unit
    # Shares without their total, or rates of growth.
    large = [other for other in others if other and np.nanmedian(np.abs(np.concatenate(list(other.values())))) > 50]
    is_restated = any(len(own.keys() & other.keys()) * 2 > len(own) for other in large) and np.median(figures) < 1
    return has_fractions and (is_restated or (bool(large) and figures.max() < 1 and not has_firms(block.records)))


def _in_proportion(shares: Amounts, amounts: Amounts, base: str) -> bool:
    """Whether some period of the one table is some period of the other, as percentages."""
    common = [target for target in shares if target in amounts and target != base]
    if base not in amounts or not common or np.allclose(np.nan_to_num(amounts[base], nan=100), 100):
        return False
    with np.errstate(all="ignore"):
        implied = np.abs([100 * amounts[target] / amounts[base] for target in common])
    stated = np.abs([shares[target] for target in common])
    return bool((np.abs(implied[:, :, None] - stated[:, None, :]) <= 0.51).all(axis=0).any())
