"""Balance liquidity: assets by how fast they turn into money, against liabilities by how soon they fall due."""

from dataclasses import dataclass

import pandas as pd

from finlib.analysis.firm.subject import Subject, at_least
from finlib.statements.forms import FORM_LINES
from finlib.statements.items import ITEMS, signed_terms

ASSETS, LIABILITIES = ("A1", "A2", "A3", "A4"), ("P1", "P2", "P3", "P4")

# A3 and P2 are computed as what is left of their sections, so that no line of a form is lost.
_LINES = {
    "A1": "1160 + 1165",
    "A2": ITEMS["receivables"].lines,
    "A3": "1100 + 1110 + 1115 + 1170 + 1180 + 1190 + 1200",
    "A4": "1095",
    "P1": ITEMS["payables"].lines,
    "P2": "1600 + 1610 + 1660 + 1665 + 1670 + 1690 + 1700",
    "P3": "1595 + 1800",
    "P4": "1495",
}


@dataclass(frozen=True, eq=False)
class Liquidity:
    """By period. A group that the items do not give is NaN, and its amount stays in `unassigned`."""

    groups: pd.DataFrame
    total: "pd.Series[float]"
    unassigned: pd.DataFrame  # `assets` and `liabilities`; 0 where the groups add up to the total

    @property
    def surplus(self) -> pd.DataFrame:
        """A − P for the pairs 1 to 4."""
        return pd.DataFrame({pair: self.groups[f"A{pair}"] - self.groups[f"P{pair}"] for pair in (1, 2, 3, 4)})

    @property
    def holds(self) -> pd.DataFrame:
        """A1 ≥ P1, A2 ≥ P2, A3 ≥ P3 and A4 ≤ P4, as 1, 0 or NaN."""
        sides = {1: ("A1", "P1"), 2: ("A2", "P2"), 3: ("A3", "P3"), 4: ("P4", "A4")}
        return pd.DataFrame({pair: at_least(self.groups[a], self.groups[b]) for pair, (a, b) in sides.items()})

    @property
    def met(self) -> "pd.Series[float]":
        return self.holds.sum(axis="columns", skipna=False)

    @property
    def near_term(self) -> "pd.Series[float]":
        return self.surplus[1] + self.surplus[2]


def lines_of(group: str, form: str) -> list[str]:
    return [code for code, _sign in signed_terms(_LINES[group]) if code in FORM_LINES[form]]


def balance_liquidity(subject: Subject) -> Liquidity:
    items, rounding = subject.items, subject.rounding
    for_sale, tied_to_sale, pension_fund = (subject.line(code).fillna(0) for code in ("1200", "1700", "1800"))
    money = items["cash"] + items["short_term_investments"].fillna(0)
    receivables = items["receivables"].fillna(items["trade_receivables"])
    payables = items["payables"].fillna(items["trade_payables"])
    slow = items["current_assets"] - money - receivables
    short_term = items["current_liabilities"] - payables
    # Parts that exceed their section contradict it, and nothing tells which of them is wrong.
    assets_fit, debts_fit = ~(slow < -rounding), ~(short_term < -rounding)
    beyond_a_year = items["total_liabilities"] - items["current_liabilities"] - tied_to_sale
    groups = pd.DataFrame(
        {
            "A1": money.where(assets_fit),
            "A2": receivables.where(assets_fit),
            "A3": slow.clip(lower=0).round(9).where(assets_fit) + for_sale,
            "A4": items["non_current_assets"],
            "P1": payables.where(debts_fit),
            "P2": short_term.clip(lower=0).round(9).where(debts_fit) + tied_to_sale,
            "P3": beyond_a_year.round(9).fillna(items["long_term_liabilities"]) + pension_fund,
            "P4": items["equity"],
        }
    )
    total = items["total_assets"]
    sides = {"assets": list(ASSETS), "liabilities": list(LIABILITIES)}
    rest = pd.DataFrame({side: total - groups[names].sum(axis="columns") for side, names in sides.items()})
    return Liquidity(groups.where(total > 0, axis="index"), total, rest.mask(rest.abs().le(rounding, axis="index"), 0))
