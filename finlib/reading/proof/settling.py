"""Doubts within one table that its own sums settle: rival names, signs, and a line that repeats another."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from finlib.arrays import Floats, Ints, Mask
from finlib.locale import Text
from finlib.reading.layouts.blocks import Findings
from finlib.reading.proof.rival_names import choose_among_names
from finlib.reading.proof.sums import HOLDS, SLIGHT, Sums, check_sums
from finlib.reading.values.table import Table

# Costs are printed with either sign, so a minus on one may be the custom of the file or a true refund.
_COSTS = (
    "2285",
    "2270",
    "2250",
    "2255",
    "2180",
    "2165",
    "2150",
    "2130",
    "2070",
    "2050",
    "finance_costs",
    "cost_of_sales",
)
_EITHER_SIGN = ("2300", "2310")
_MAY_LOSE_A_MINUS = ("1420", "1495", "2350", "2290", "2190", "2090", "equity", "gross_profit")
_DEBTS = (
    "total_liabilities",
    "current_liabilities",
    "long_term_liabilities",
    "trade_payables",
    "payables",
    "borrowings",
)
_EQUITY = ("equity", "retained_earnings")
_PLACES_NAMED = 100


@dataclass(frozen=True)
class _Mend:
    """Other values that some records may have, and what to say if they do."""

    rows: Ints
    values: dict[str, Floats]
    kind: str = ""


def settle(table: Table, findings: Findings) -> Sums:
    """Change the table in place. Its sums come back as they then stand."""
    choose_among_names(table, findings)
    owed_with_minus = _make_debts_positive(table, findings)
    sums = check_sums(table.targets, table.values, table.whole)
    states = sums.states
    if (states >= SLIGHT).any():
        for mend in _mends(table, np.asarray(sums.failed.any(axis=1)), owed_with_minus):
            _try(table, mend, states, findings)
    _keep_odd_interest(table, Sums(sums.identities, states), findings)
    table.minus = {}
    return Sums(sums.identities, states)


def _make_debts_positive(table: Table, findings: Findings) -> Mask:
    """A balance sheet that works down to net assets prints every liability as a deduction."""
    debts = [table.targets.index(name) for name in (*_DEBTS, "equity_and_liabilities") if name in table.targets]
    totals = [table.targets.index(name) for name in _DEBTS[:2] if name in table.targets]
    rows = np.asarray((table.values[:, totals] < 0).any(axis=1) & ~(table.values[:, debts] > 0).any(axis=1))
    # One firm's minus among firms without one is its own error, and not a way of printing.
    if not rows.any() or (table.values[:, totals] > 0).any():
        return np.zeros(len(rows), bool)
    table.values[np.ix_(np.flatnonzero(rows), np.array(debts))] *= -1
    findings.remark("credit_side", Text("Its liabilities are printed with a minus, which was dropped."))
    return rows


def _mends(table: Table, failing: Mask, owed_with_minus: Mask) -> Iterator[_Mend]:
    figures = dict(zip(table.targets, table.values.T, strict=True))
    if "2000" in figures and "2010" in figures:
        rows = np.flatnonzero(failing & (np.abs(figures["2010"]) > 0))
        yield _Mend(rows, {"2000": figures["2000"][rows] - figures["2010"][rows]}, "repeated_line")
    if "equity" in figures:  # ledgers export the whole credit side with a minus
        rows = np.flatnonzero(failing & owed_with_minus)
        yield _Mend(rows, {name: -figures[name][rows] for name in _EQUITY if name in figures}, "credit_side")
    minus = {target: table.has_minus(target) for target in _COSTS if target in figures}
    any_minus = np.logical_or.reduce([np.zeros(len(failing), bool), *minus.values()])
    for target in (*_EITHER_SIGN, *minus, *_MAY_LOSE_A_MINUS):
        if target not in figures:
            continue
        if target in _EITHER_SIGN:
            doubtful, kind = failing & (figures[target] != 0), ""
        elif target in minus:
            doubtful, kind = (minus[target] | (failing & any_minus)) & (figures[target] > 0), "negative_cost"
        else:
            doubtful, kind = failing & (figures[target] > 0), "lost_minus"
        rows = np.flatnonzero(doubtful)
        yield _Mend(rows, {target: -figures[target][rows]}, kind)
    if "2285" in minus:  # the total of costs is negative together with its parts
        rows = np.flatnonzero(failing & minus["2285"] & (figures["2285"] > 0))
        signs = {target: np.where(written[rows], -1, 1) for target, written in minus.items()}
        yield _Mend(
            rows, {target: sign * np.abs(figures[target][rows]) for target, sign in signs.items()}, "negative_cost"
        )


def _try(table: Table, mend: _Mend, states: np.ndarray, findings: Findings) -> None:
    """A mend is kept where it makes a sum hold that did not, and spoils none."""
    positions = [table.targets.index(target) for target in mend.values]
    open_to_doubt = (states[mend.rows] >= SLIGHT).any(axis=1)
    if not len(rows := mend.rows[open_to_doubt]):
        return
    values = table.values[rows]
    values[:, positions] = np.transpose(list(mend.values.values()))[open_to_doubt]
    after, before = check_sums(table.targets, values, table.whole).states, states[rows]
    proved = ((after == HOLDS) & (before >= SLIGHT)).any(axis=1) & (after <= np.maximum(before, HOLDS)).all(axis=1)
    table.values[rows[proved]], states[rows[proved]] = values[proved], after[proved]
    if mend.kind and proved.any():
        _tell(mend.kind, [table.place(row, positions[0]) for row in rows[proved][:_PLACES_NAMED]], findings)


def _tell(kind: str, cells: list[str], findings: Findings) -> None:
    if kind == "repeated_line":
        text = Text(
            "Gross profit shows that line 2000 includes line 2010, so it was counted once: {cells}.", cells=cells
        )
        findings.remark(kind, text)
    elif kind == "credit_side":
        findings.remark(
            kind, Text("The totals show that equity is printed with its sign reversed: {cells}.", cells=cells)
        )
    elif kind == "negative_cost":
        findings.remark(kind, Text("The totals show that these costs are negative: {cells}.", cells=cells))
    else:
        text = Text(
            "The totals show that these figures have lost their minus, so it was put back: {cells}.", cells=cells
        )
        findings.remark(kind, text, "warning")


def _keep_odd_interest(table: Table, sums: Sums, findings: Findings) -> None:
    """Interest with the other sign from the rest of its column is net interest received."""
    if "finance_costs" not in table.targets or not table.minus:
        return
    position = table.targets.index("finance_costs")
    odd = _against_its_column(table, "finance_costs")
    if "cost_of_sales" in table.targets:  # a row from another source has all its costs the other way round
        odd &= ~_against_its_column(table, "cost_of_sales")
    odd &= ~(sums.held & np.array(["finance_costs" in identity.terms for identity in sums.identities], bool)).any(
        axis=1
    )
    if odd.any():
        table.values[odd, position] *= -1
        text = Text(
            "These finance costs have the other sign from the rest, so they were taken as income: {cells}.",
            cells=[table.place(row, position) for row in np.flatnonzero(odd)[:_PLACES_NAMED]],
        )
        findings.remark("negative_cost", text, "warning")


def _against_its_column(table: Table, target: str) -> Mask:
    stated = table.values[:, table.targets.index(target)] > 0
    minus = table.has_minus(target) & stated
    fewer, more = sorted((minus, stated & ~minus), key=np.sum)
    return fewer if more.sum() > fewer.sum() else np.zeros(len(stated), bool)
