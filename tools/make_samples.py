"""Write the synthetic panels of sample_data/. Every firm and figure is invented; the seed fixes them.

One hidden trait, a firm's health, drives its margins, liquidity and debt, as it seems to in real filings.
Profits accumulate in equity from year to year, and every total is the sum of its rounded parts.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

YEARS = range(2020, 2025)
TAX_RATE = 0.18

Lines = dict[int, int]


@dataclass(frozen=True)
class Industry:
    file: str
    seed: int
    code: str
    names: tuple[str, ...]
    assets: float  # typical, in thousand hryvnias
    current_share: float
    turnover: float
    gross_margin: tuple[float, float]  # typical, and its change with health
    overheads: float
    equity_ratio: float
    stock_share: float
    losses_covered: float  # by the owner's new capital
    failures: int
    listed: bool


def _names(pattern: str, stems: str, endings: str = "") -> tuple[str, ...]:
    return tuple(pattern.format(stem + ending) for ending in endings.split() or [""] for stem in stems.split())


WATER = Industry(
    file="water_utilities_synthetic.csv",
    seed=6,
    code="36.00",
    names=_names(
        "КП «{}»",
        "Ясноводськ Тихоріччя Срібнобрід Вербоград Кленополь Житньодар Лугомир Росянськ Медоструй Зоредол Липоставськ "
        "Калиноброди Дібровоград Світлоплесо Журавоград Чебрецеве Криницьк Веселкодар Барвінодол Ромашопіль "
        "Соколоріччя Очеретоград",
    ),
    assets=45_000,
    current_share=0.22,
    turnover=0.65,
    gross_margin=(0.06, 0.10),
    overheads=0.08,
    equity_ratio=0.66,
    stock_share=0.13,
    losses_covered=0.5,
    failures=4,
    listed=False,
)
MACHINERY = Industry(
    file="machine_builders_synthetic.csv",
    seed=2,
    code="28.99",
    names=_names(
        "ПрАТ «{}»",
        "Обрій Вихор Кресало Ватра Сокіл Явір Граніт Бескид Зубр Лелека Оберіг Роса",
        "верстат редуктор помпа прес турбіна",
    ),
    assets=110_000,
    current_share=0.72,
    turnover=0.85,
    gross_margin=(0.17, 0.07),
    overheads=0.14,
    equity_ratio=0.42,
    stock_share=0.45,
    losses_covered=0.1,
    failures=9,
    listed=True,
)
WILD = replace(WATER, file="whole_industry_synthetic.csv", seed=7)
_WILD_TRADES = ("-Водоканал", "-Комунсервіс", "-Джерело", "-Аква", "-Благоустрій")
_ODDITIES: dict[int, dict[str, float]] = {
    17: {"health": -1.0, "turnover": 0.03, "write_off": 4.0, "debt": 4.6, "current": 0.03},  # lost its plant
    41: {"turnover": 0.002, "debt": 0.0003, "current": 0.6},  # a dormant shell that owes next to nothing
    63: {"turnover": 0.0, "debt": 0.05},
    80: {"wear": 0.001},  # was handed new pipes
}


def split(total: int, shares: dict[int, float], rng: np.random.Generator) -> Lines:
    """Whole parts that add up to `total`, scattered around the given shares."""
    parts = np.floor(total * rng.dirichlet(12 * np.array(list(shares.values())))).astype(int)
    parts[parts.argmax()] += total - parts.sum()
    return dict(zip(shares, parts.tolist(), strict=True))


def profit_or_loss(line: int, amount: int) -> Lines:
    return {line: max(amount, 0), line + 5: max(-amount, 0)}


def income_statement(industry: Industry, revenue: int, health: float, debt: float, rng: np.random.Generator) -> Lines:
    typical, slope = industry.gross_margin
    margin = typical + slope * health - 0.04 * min(health, 0) ** 2 + rng.normal(0, 0.035)
    lines = {2000: revenue, 2050: round(revenue * (1 - margin)), 2120: round(revenue * rng.uniform(0.01, 0.06))}
    overheads = round(revenue * (industry.overheads + 0.025) * rng.lognormal(0, 0.15))
    lines |= split(overheads, {2130: 0.55, 2150: 0.2, 2180: 0.25}, rng)
    lines |= {2250: 1 + round(debt * rng.uniform(0.005, 0.04))}
    lines |= {line: round(revenue * rng.uniform(0, most)) for line, most in ((2220, 0.004), (2240, 0.02), (2270, 0.01))}
    gross = revenue - lines[2050]
    operating = gross + lines[2120] - overheads
    pretax = operating + lines[2220] + lines[2240] - lines[2250] - lines[2270]
    lines[2300] = -round(max(pretax, 0) * TAX_RATE)
    for line, amount in ((2090, gross), (2190, operating), (2290, pretax), (2350, pretax + lines[2300])):
        lines |= profit_or_loss(line, amount)
    costs = lines[2050] + overheads
    lines |= {2505: round(costs * rng.uniform(0.22, 0.34)), 2515: round(costs * rng.uniform(0.03, 0.09))}
    lines |= {2510: round(lines[2505] * 0.22), 2520: round(costs * rng.uniform(0.05, 0.15)), 2550: costs}
    lines[2500] = costs - sum(lines[line] for line in (2505, 2510, 2515, 2520))
    return lines


def assets(
    industry: Industry, total: int, current_share: float, wear: float, health: float, rng: np.random.Generator
) -> Lines:
    current = round(total * current_share)
    stock, cash = industry.stock_share, 0.08 * np.exp(0.5 * health)
    shares = {1100: stock, 1125: 0.72 - stock, 1130: 0.04, 1135: 0.04, 1155: 0.08, 1160: 0.003, 1165: cash, 1190: 0.04}
    lines = split(current, shares, rng)
    lines |= split(lines[1100], {1101: 0.55, 1102: 0.2, 1103: 0.25}, rng)
    other = {line: round((total - current) * rng.uniform(0, most)) for line, most in ((1000, 0.01), (1005, 0.08))}
    fixed = total - current - sum(other.values())
    gross = round(fixed / (1 - wear))
    return (
        lines
        | other
        | {1010: fixed, 1011: gross, 1012: gross - fixed, 1095: total - current, 1195: current, 1300: total}
    )


def sources(total: int, capital: int, retained: int, long_share: float, rng: np.random.Generator) -> Lines:
    liabilities = total - capital - retained
    long_term = round(liabilities * long_share)
    current = {1600: 0.08, 1610: 0.03, 1615: 0.5, 1620: 0.09, 1625: 0.02, 1630: 0.07, 1635: 0.09, 1690: 0.12}
    return (
        {
            1400: capital,
            1420: retained,
            1495: capital + retained,
            1595: long_term,
            1695: liabilities - long_term,
            1900: total,
        }
        | split(long_term, {1510: 0.5, 1515: 0.5}, rng)
        | split(liabilities - long_term, current, rng)
    )


def firm_history(
    industry: Industry, health: float, debt_free: bool, rng: np.random.Generator
) -> Iterator[tuple[float, Lines]]:
    total = industry.assets * rng.lognormal(0, 1.3)
    turnover = industry.turnover * rng.lognormal(0.2 * health, 0.35)
    odds = industry.current_share / (1 - industry.current_share) * rng.lognormal(0, 0.5)
    debt_ratio = 0.05 if debt_free else min((1 - industry.equity_ratio) * rng.lognormal(-0.5 * health, 0.3), 1.15)
    retained = round(total * (industry.gross_margin[0] - 0.12 + 0.25 * health + rng.normal(0, 0.12)))
    capital = max(round(total * (1 - debt_ratio)) - retained, round(total * 0.03))
    retained = round(total * (1 - debt_ratio)) - capital
    wear, long_share = rng.uniform(0.25, 0.72), rng.beta(0.7, 4)
    for _year in YEARS:
        health += rng.normal(0, 0.25)
        revenue = round(total * turnover * rng.lognormal(0, 0.1))
        income = income_statement(industry, revenue, health, total - capital - retained, rng)
        profit = income[2350] - income[2355]
        covered = round(max(-profit, 0) * industry.losses_covered)
        liabilities = (total - capital - retained) * rng.lognormal(0.07, 0.12) + max(-profit, 0) - covered
        retained, capital = retained + profit, capital + covered
        total = max(capital + retained + liabilities, 0.85 * total)
        wear = min(wear + rng.normal(0.015, 0.01), 0.9)
        share = 1 - 1 / (1 + odds * rng.lognormal(0, 0.12))
        balance = assets(industry, round(total), share, wear, health, rng)
        yield health, balance | sources(round(total), capital, retained, long_share, rng) | income


def panel(industry: Industry) -> pd.DataFrame:
    rng = np.random.default_rng(industry.seed)
    health = rng.normal(0, 1, len(industry.names))
    outlier = int(np.argsort(health)[-3])  # nearly free of debt, so its liquidity is far above the rest
    # Weak firms fail more often, but luck matters too.
    failing = np.argsort(health + rng.normal(0, 0.7, len(health)))[: industry.failures].tolist()
    rows = []
    for firm, name in enumerate(industry.names):
        last_year = YEARS[-1] - (failing.index(firm) % 2 if firm in failing else 0)
        for year, (state, lines) in zip(YEARS, firm_history(industry, health[firm], firm == outlier, rng), strict=True):
            row = {
                "company_id": f"S{industry.seed}{firm + 1:03}",
                "company": name,
                "industry": industry.code,
                "year": year,
            }
            row |= {"failed": int(firm in failing and year == last_year), **{str(c): lines[c] for c in sorted(lines)}}
            if industry.listed:
                row["market_equity"] = round(max(lines[1495], 0.05 * lines[1300]) * rng.lognormal(0.3 * state, 0.3))
            if year <= last_year:
                rows.append(row)
    return pd.DataFrame(rows)


def wild_panel() -> pd.DataFrame:
    """One year of a whole industry, with the tails of real registers: shells, idle plants and all but new assets."""
    stems = [name.removeprefix("КП «").removesuffix("»") for name in WATER.names]
    names = tuple(f"КП «{stem}{trade}»" for trade in _WILD_TRADES for stem in stems)
    rng, rows = np.random.default_rng(WILD.seed), []
    for firm, name in enumerate(names):
        oddity = _ODDITIES.get(firm, {})
        health = oddity.get("health", np.clip(rng.standard_t(5) - 0.3, -3, 2.5))
        total = round(WATER.assets * rng.lognormal(-0.5, 1.5)) + 5000
        turnover = oddity.get("turnover", WATER.turnover * rng.lognormal(0.15 * health, 0.7))
        debt = round(total * oddity.get("debt", min(0.3 * rng.lognormal(-0.6 * health, 0.8), 4)))
        income = income_statement(WATER, round(total * turnover), health, debt, rng)
        if write_off := round(total * oddity.get("write_off", 0)):
            income = written_off(income, write_off)
        share = oddity.get("current", rng.beta(1.6, 4.5) * 0.9 + 0.02)
        balance = assets(WATER, total, share, oddity.get("wear", rng.uniform(0.15, 0.85)), health, rng)
        retained = min(round(total * (0.12 * health - 0.1 + rng.normal(0, 0.12))), round(0.97 * total) - debt)
        lines = balance | sources(total, total - debt - retained, retained, rng.beta(0.5, 5), rng) | income
        row = {"company_id": f"S{WILD.seed}{firm + 1:03}", "company": name, "industry": WATER.code, "year": YEARS[-1]}
        rows.append(row | {str(code): lines[code] for code in sorted(lines)})
    return pd.DataFrame(rows)


def written_off(income: Lines, amount: int) -> Lines:
    """The same statement with one more expense below the operating profit, and so no tax."""
    pretax = income[2290] - income[2295] - amount
    return income | {2270: income[2270] + amount, 2300: 0} | profit_or_loss(2290, pretax) | profit_or_loss(2350, pretax)


def main(folder: Path) -> None:
    for industry, table in ((WATER, panel(WATER)), (MACHINERY, panel(MACHINERY)), (WILD, wild_panel())):
        # The mark lets Excel show the Ukrainian names.
        table.to_csv(folder / industry.file, index=False, encoding="utf-8-sig", lineterminator="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1] / "sample_data")
