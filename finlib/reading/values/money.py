"""The currency of each record. Amounts are never converted, so those in another currency are left out."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from finlib.locale import Text
from finlib.reading.cells.sheet import matching
from finlib.reading.layouts.blocks import Block, Findings
from finlib.reading.values.scales import is_amount
from finlib.reading.words.currencies import currency_in


def settle_currencies(block: Block, findings: Findings) -> None:
    """A record that states no currency takes that of most of its headings, or else the sign in its cells."""
    amounts = [position for position, column in enumerate(block.columns) if is_amount(column.term.target)]
    if block.tagged or not amounts:
        return
    stated = {n: currency for n in amounts if (currency := currency_in(block.columns[n].heading))}
    currencies = block.records["currency"]
    if len(stated) * 2 >= len(amounts) or len(set(stated.values())) > 1:
        currencies = currencies.replace("", Counter(stated.values()).most_common(1)[0][0])
    currencies = currencies.mask(currencies == "", _signs_in_cells(block, amounts[0]))
    block.records = block.records.assign(currency=currencies)
    foreign = {n: ((currencies != "") & (currencies != currency)).to_numpy() for n, currency in stated.items()}
    if foreign := {position: rows for position, rows in foreign.items() if rows.any()}:
        block.cells = block.cells.copy()
        for position, rows in foreign.items():
            block.cells[rows, position] = -1
        text = Text(
            "These are in another currency than the figures beside them, and were not used there: {headings}.",
            headings=[block.columns[position].heading for position in foreign],
        )
        findings.remark("other_currency", text, "warning")


def _signs_in_cells(block: Block, position: int) -> "pd.Series[str]":
    addresses = block.cells[:, position]
    texts = block.sheet.at(np.maximum(addresses, 0))
    signed = np.flatnonzero(matching(texts, r"[^-\d\s.,()]") & (addresses >= 0))
    currencies = np.full(len(addresses), "", object)
    currencies[signed] = [currency_in(re.sub(r"\d", "", text)) for text in texts.take(signed).to_pylist()]
    return pd.Series(currencies, block.records.index, dtype="str")
