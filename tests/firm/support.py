"""One synthetic firm, and short ways to analyse it."""

from finlib.analysis.firm.assessment import Assessment
from finlib.reports.chapter import outline
from finlib.reports.chapter.summary import summary
from finlib.scenario import Scenario
from finlib.study import Study
from tests.builders import FULL_FORM, ITEMS, firms


def assessed(data, **settings):
    """A dataset's first firm, or firm A from rows that end in 2024 unless they name their periods."""
    if isinstance(data, list):
        data = firms(*({"company": "A", "period": str(2025 - len(data) + k), **row} for k, row in enumerate(data)))
    scenario = Scenario.checked(settings)
    cohort = Study(data).cohort(scenario)
    return Assessment(cohort, scenario, int(cohort.rows[0]))


def figures(table):
    """By label; where one is repeated, its last line."""
    return {line.label: [cell.value if cell.spec else cell.text for cell in line.cells] for line in table.lines}


def said(firm):
    found = summary(firm)
    return " ".join([found.headline, *(text for _lead, text in found.paragraphs)])


def sections(firm):
    return [section for chapter in outline(firm).values() for section in chapter]


def without(row, *keys):
    return {key: value for key, value in row.items() if key not in keys}


BALANCE = {code: value for code, value in FULL_FORM.items() if code < "2000"}
INCOME = {code: value for code, value in FULL_FORM.items() if code >= "2000"}
INSOLVENT = ITEMS | {"equity": -100, "current_liabilities": 990, "total_liabilities": 1100, "net_income": -50}
IDLE = ITEMS | {"revenue": 0, "cost_of_sales": 0, "gross_profit": 0, "operating_profit": -9, "net_income": -9}
AWKWARD = {
    "one_year": [FULL_FORM | {"industry": "28.11"}],
    "undated": [ITEMS | {"period": ""}],
    "balance_alone": [BALANCE, BALANCE],
    "income_alone": [INCOME, INCOME],
    "negative_equity": [ITEMS, INSOLVENT | {"industry": "36.00"}],
    "recovered": [INSOLVENT, INSOLVENT, ITEMS],
    "no_revenue": [ITEMS, IDLE | {"industry": "36.00"}],
    "first_revenue": [IDLE, ITEMS],
    "all_zero": [dict.fromkeys(ITEMS, 0)] * 2,
    "interim": [INCOME | {"period": "2023-03/3m"}, BALANCE | {"period": "2023"}, FULL_FORM | {"period": "2024-03/3m"}],
    "ratios_alone": [{"current_ratio": 2, "equity_ratio": 0.6}, {"current_ratio": 0.5, "equity_ratio": -0.1}],
    "totals_alone": [{"total_assets": 10, "revenue": 4}, {"total_assets": 12, "equity": 5}],
}
