"""Why returns changed: DuPont's factors, the growth rule, and the steps from revenue to net income."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from finlib.analysis.firm.subject import Subject

FACTORS = ("margin", "turnover", "multiplier")
GROWING = ("net_income", "revenue", "total_assets")


@dataclass(frozen=True, eq=False)
class Split:
    """The change in a return since the period `base`, by factor. Without the multiplier it is return on assets."""

    base: int
    effects: dict[str, float]

    @property
    def of(self) -> str:
        return "on_equity" if "multiplier" in self.effects else "on_assets"

    @property
    def change(self) -> float:
        return sum(self.effects.values())

    @property
    def main(self) -> str:
        """The factor that pushed hardest in the direction of the change."""
        return max(self.effects, key=lambda factor: self.effects[factor] * (self.change or 1))


def dupont(subject: Subject) -> pd.DataFrame:
    """`FACTORS`, `on_assets` and `on_equity` by period, on closing balances as in the catalogue."""
    items, yearly = subject.items, subject.dataset.annualising_factor[subject.rows]
    assets, equity, revenue = (items[key].where(items[key] > 0) for key in ("total_assets", "equity", "revenue"))
    return pd.DataFrame(
        {
            "margin": items["net_income"] / revenue,
            "turnover": items["revenue"].where(items["revenue"] >= 0) * yearly / assets,
            "multiplier": assets / equity,
            "on_assets": items["net_income"] * yearly / assets,
            "on_equity": items["net_income"] * yearly / equity,
        }
    )


def chain_substitution(before: Sequence[float], after: Sequence[float]) -> list[float]:
    """What each factor adds to the product when they take their new values one by one, in order."""
    return np.diff([np.prod([*after[:done], *before[done:]]) for done in range(len(before) + 1)]).tolist()


def split(subject: Subject, factors: pd.DataFrame, row: int) -> Split | None:
    """Where equity is not positive in either period, the change in return on assets is split instead."""
    known = factors[["margin", "turnover"]].notna().all(axis="columns")
    base = subject.earlier(known, row)
    if base is None or not known[row]:
        return None
    pair = factors.loc[[base, row], list(FACTORS)].dropna(axis="columns")
    effects = chain_substitution(*pair.to_numpy().tolist())
    return Split(base, dict(zip(pair.columns, effects, strict=True)))


@dataclass(frozen=True, eq=False)
class Growth:
    """`rates` are now over then. Profit has none unless both periods have a profit."""

    base: int
    rates: dict[str, float]
    links: tuple[bool | None, ...]  # profit > revenue, revenue > assets, assets > 100%; None where unknown

    @property
    def holds(self) -> bool | None:
        return False if False in self.links else None if None in self.links else True


def growth_rule(subject: Subject, row: int) -> Growth | None:
    items = subject.items[list(GROWING)]
    base = subject.earlier(items["revenue"].notna(), row, flows=True)
    if base is None or np.isnan(items["revenue"][row]):
        return None
    then, now = items.loc[base].to_numpy(), items.loc[row].to_numpy()
    rates = np.where(now >= 0, now, np.nan) / np.where(then > 0, then, np.nan)
    gaps = -np.diff([*rates, 1.0])
    links = [None if np.isnan(gap) else bool(gap > 1e-12) for gap in gaps]
    if now[0] <= 0:
        links[0] = False  # no profit cannot outgrow anything
    return Growth(base, dict(zip(GROWING, rates.tolist(), strict=True)), tuple(links))


def profit_drivers(subject: Subject, base: int) -> dict[str, float]:
    """The change in net income, in parts that add up to it. Empty where the items do not give them.

    `sales` is the change in revenue at the old gross margin, and `cost` the change in that margin.
    """
    pair = subject.items.loc[[base, subject.row]]
    change, revenue = pair.diff().iloc[-1], pair["revenue"].to_numpy()
    if change[["gross_profit", "net_income"]].isna().any() or not (revenue > 0).all():
        return {}
    sales = change["revenue"] * pair["gross_profit"].iloc[0] / revenue[0]
    drivers, reached = {"sales": sales, "cost": change["gross_profit"] - sales}, change["gross_profit"]
    steps = {"operating": "operating_profit", "financial": "pretax_profit", "tax": "net_income"}
    if change[list(steps.values())].isna().any() or "micro" in subject.dataset.lines.forms[[base, subject.row]]:
        steps = {"other": "net_income"}
    for name, item in steps.items():
        drivers[name], reached = change[item] - reached, change[item]
    return drivers
