"""Rows of a table of firms that are not firms, but sums or averages of the rows around them."""

import numpy as np
import pandas as pd

from finlib.arrays import Floats, Mask
from finlib.locale import Text
from finlib.reading.layouts.blocks import Findings
from finlib.reading.values.scales import is_amount
from finlib.reading.values.table import Table
from finlib.reading.words.dates import UNDATED
from finlib.reading.words.vocabulary import PATTERNS

_LONGEST_SEARCHED = 5_000  # a longer table comes from a database, and has no subtotals
_COLUMNS_COMPARED = 12


def without_subtotals(table: Table, findings: Findings) -> Table:
    """A name alone never makes a total of "Total Energies", nor do the figures alone of a small firm."""
    records = table.records
    if not 1 < len(records) <= _LONGEST_SEARCHED or records["company"].nunique() < 2:
        return table
    names = records["company"].to_numpy(object)
    has_id = (records["company_id"] != "").to_numpy()
    summary = _matching(names, "summary_phrase") & ~has_id & ~_matching(names, "company_suffix")
    worded = _matching(names, "total_word") & ~has_id
    undated = (records["end"] == UNDATED.end).to_numpy()
    summary |= worded & undated & ~undated.all()  # a total over the periods
    summed = _rows_summed(table, summary, worded)
    lacks_id = ~has_id & (has_id.mean() > 0.5)
    dropped = summary | (worded & (summed > 0)) | (lacks_id & (summed > 1)) | (~has_id & (summed > 2))
    if (suspect := ~dropped & ~has_id & (summed > 1)).any():
        text = Text(
            "These equal the sum of the rows beside them. If they are totals, leave them out: {names}.",
            names=list(dict.fromkeys(names[suspect])),
        )
        findings.remark("maybe_totals", text, "warning")
    if not dropped.any() or dropped.all():
        return table
    text = Text(
        "These were taken for totals or norms and left out: {names}.", names=list(dict.fromkeys(names[dropped]))
    )
    findings.remark("not_firms", text, "warning")
    return table.only(np.flatnonzero(~dropped))


def _matching(names: np.ndarray, pattern: str) -> Mask:
    codes, distinct = pd.factorize(names)
    return np.array([bool(PATTERNS[pattern].search(name)) for name in distinct])[codes]


def _rows_summed(table: Table, summary: Mask, worded: Mask) -> np.ndarray:
    """For each record, how many neighbours of its period add up to it; 0 if none do."""
    amounts = [n for n, target in enumerate(table.targets) if is_amount(target)] or range(len(table.targets))
    fullest = sorted(amounts, key=lambda n: -np.count_nonzero(table.values[:, n] > 0))[:_COLUMNS_COMPARED]
    values = np.nan_to_num(table.values[:, fullest])
    # Without a word to go by, only a match in several different figures is beyond chance.
    telling = worded | ((np.diff(np.sort(np.abs(values), axis=1), axis=1, prepend=0) > 0).sum(axis=1) > 2)
    summed = np.zeros(len(values), int)
    for rows in table.records.groupby(["end", "months"]).indices.values():
        members = ~summary[rows]
        for _level in range(2):  # subtotals, and then the total of the rows that are left
            for order in (slice(None), slice(None, None, -1)):
                counts = _run_above(values[rows[order]], (members & ~worded[rows])[order])[order]
                is_plain = worded[rows] | ~_in_proportion(values[rows[order]])[order]
                summed[rows] = np.maximum(summed[rows], counts * (telling[rows] & is_plain))
            members &= summed[rows] < 2
    return summed


def _in_proportion(values: Floats) -> Mask:
    """Exercises make firms by multiplying one another, and then some are bound to add up."""
    above = np.roll(values, 1, axis=0)
    return np.asarray(np.isclose(values * above[:, :1], above * values[:, :1]).all(axis=1))


def adds_up_like_a_statement(values: Floats) -> bool:
    """Whether one of these rows is the sum of some just above it, in figures too large for chance."""
    values = np.nan_to_num(values[:, :_COLUMNS_COMPARED])
    is_sum = (_run_above(values, np.ones(len(values), bool)) > 1) & ~_in_proportion(values)
    return bool((is_sum & (np.abs(values) > 100).all(axis=1)).any())


def _run_above(values: Floats, members: Mask) -> np.ndarray:
    """How many of the members just above each row add up to it."""
    members = members & (values[:, 0] > 0)
    running = np.vstack([np.zeros(values.shape[1]), np.cumsum(values * members[:, None], axis=0)])
    counts = np.concatenate([[0], np.cumsum(members)])
    slack = np.minimum(1e-4 * np.abs(values), 1.5) + 1e-9 * np.abs(running[:-1])
    wanted = running[:-1] - values
    start = np.minimum(np.searchsorted(running[:, 0], wanted[:, 0] - slack[:, 0]), np.arange(len(values)))
    matches = (np.abs(running[start] - wanted) <= slack).all(axis=1) & (values[:, 0] > 0)
    return (counts[:-1] - counts[start]) * matches
