"""The three-part type of financial stability: which sources it takes to cover the inventories."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from finlib.analysis.firm.subject import Subject, at_least, in_period

Kind = Literal["absolute", "normal", "unstable", "crisis", "unstable_or_crisis", ""]
SOURCES = ("own", "long_term", "main")


@dataclass(frozen=True, eq=False)
class Stability:
    """By period. Each of `SOURCES` is the one before it and one more kind of money."""

    figures: pd.DataFrame  # `SOURCES`, `loans` and `inventories`
    covered: pd.DataFrame  # 1, 0 or NaN for each of `SOURCES`

    @property
    def surplus(self) -> pd.DataFrame:
        return self.figures[list(SOURCES)].sub(self.figures["inventories"], axis="index")

    def kind(self, row: int) -> Kind:
        """Empty where it cannot be told."""
        own, long_term, main = in_period(self.covered, row).values()
        if own == 1:
            return "absolute"
        if np.isnan(own) or np.isnan(long_term):
            return ""
        if long_term:
            return "normal"
        return "unstable_or_crisis" if np.isnan(main) else "unstable" if main else "crisis"


def financial_stability(subject: Subject) -> Stability:
    items = subject.items
    inventories, loans = items["inventories"].where(items["total_assets"] > 0), subject.line("1600")
    own = items["equity"] - items["non_current_assets"]
    long_term = own + items["long_term_liabilities"]
    figures = pd.DataFrame(
        {"own": own, "long_term": long_term, "loans": loans, "main": long_term + loans, "inventories": inventories}
    )
    covered = pd.DataFrame({source: at_least(figures[source], inventories) for source in SOURCES})
    # Tables by item names do not give short-term loans, but often bound them enough to tell the answer.
    payables = items["payables"].fillna(items["trade_payables"]).fillna(0)
    ceilings = pd.concat([items["borrowings"], items["current_liabilities"] - payables], axis="columns")
    most = ceilings.min(axis="columns").clip(lower=0)
    least = (items["bank_loans"] - items["long_term_liabilities"]).clip(lower=0).fillna(0)
    surely, possibly = (at_least(long_term + bound, inventories) for bound in (least, most))
    covered["main"] = covered["main"].fillna(surely.where(surely == 1)).fillna(possibly.where(possibly == 0))
    return Stability(figures, covered)
