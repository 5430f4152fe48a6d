"""The statement items that finlib knows, each declared once. The ids are public."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from finlib.locale import Text


@dataclass(frozen=True)
class Item:
    """`lines` is the sum of Ukrainian lines on the full form.

    `small` and `micro` replace it on those forms (micro follows small unless it is stated); an empty
    string means that the form does not have the item.
    """

    id: str
    name: Text
    kind: Literal["balance", "flow", "market"]
    lines: str = ""
    small: str | None = None
    micro: str | None = None
    unsigned: bool = False  # a cost or a deduction, which sources print with either sign

    def lines_on(self, form: str) -> str:
        if form == "micro" and self.micro is not None:
            return self.micro
        if form in ("small", "micro") and self.small is not None:
            return self.small
        return self.lines


@cache
def signed_terms(expression: str) -> tuple[tuple[str, int], ...]:
    """Split `a + b - c` into its names and their signs."""
    words = ["+", *expression.split()] if expression else []
    return tuple((name, 1 if sign == "+" else -1) for sign, name in zip(words[::2], words[1::2], strict=True))


_DECLARED = (
    Item("total_assets", Text("Total assets"), "balance", "1300"),
    Item("non_current_assets", Text("Non-current assets"), "balance", "1095"),
    Item("intangible_assets", Text("Intangible assets"), "balance", "1000"),
    Item("construction_in_progress", Text("Construction in progress"), "balance", "1005"),
    Item("fixed_assets", Text("Fixed assets"), "balance", "1010"),
    Item("fixed_assets_gross", Text("Fixed assets at cost"), "balance", "1011"),
    Item("accumulated_depreciation", Text("Accumulated depreciation"), "balance", "1012", unsigned=True),
    Item("current_assets", Text("Current assets"), "balance", "1195"),
    Item("inventories", Text("Inventories"), "balance", "1100 + 1110"),
    Item("raw_materials", Text("Raw materials"), "balance", "1101", small=""),
    Item("work_in_progress", Text("Work in progress"), "balance", "1102", small=""),
    Item("trade_receivables", Text("Trade receivables"), "balance", "1125", micro=""),
    Item("receivables", Text("Receivables"), "balance", "1120 + 1125 + 1130 + 1135 + 1140 + 1145 + 1155"),
    Item("short_term_investments", Text("Short-term investments"), "balance", "1160"),
    Item("cash", Text("Cash"), "balance", "1165"),
    Item("equity", Text("Equity"), "balance", "1495"),
    Item("retained_earnings", Text("Retained earnings"), "balance", "1420"),
    Item("long_term_liabilities", Text("Long-term liabilities"), "balance", "1595"),
    Item("current_liabilities", Text("Current liabilities"), "balance", "1695"),
    Item("total_liabilities", Text("Total liabilities"), "balance", "1595 + 1695 + 1700"),
    Item("equity_and_liabilities", Text("Total equity and liabilities"), "balance", "1900"),
    Item("borrowings", Text("Borrowings"), "balance", "1510 + 1515 + 1600 + 1610"),
    Item("bank_loans", Text("Bank loans"), "balance", "1510 + 1600"),
    Item(
        "nbu_debt",
        Text("Debt as the National Bank counts it"),
        "balance",
        "1510 + 1515 + 1600 + 1610",
        small="1595 + 1600 + 1610",
    ),
    Item("trade_payables", Text("Trade payables"), "balance", "1615"),
    Item(
        "payables",
        Text("Payables"),
        "balance",
        "1605 + 1615 + 1620 + 1625 + 1630 + 1635 + 1640 + 1645 + 1650",
    ),
    Item("revenue", Text("Revenue"), "flow", "2000 + 2010"),
    Item("cost_of_sales", Text("Cost of sales"), "flow", "2050 + 2070", unsigned=True),
    Item("gross_profit", Text("Gross profit"), "flow", "2090 - 2095", small="2000 - 2050"),
    Item(
        "full_cost",
        Text("Full cost of sales"),
        "flow",
        "2050 + 2070 + 2130 + 2150",
        small="2050 + 2180",
        micro="2050",
        unsigned=True,
    ),
    Item(
        "operating_profit",
        Text("Operating profit"),
        "flow",
        "2190 - 2195",
        small="2000 + 2120 - 2050 - 2180",
        micro="2000 - 2050",
    ),
    Item("finance_income", Text("Finance income"), "flow", "2220", small=""),
    Item("finance_costs", Text("Finance costs"), "flow", "2250", small="", unsigned=True),
    Item(
        "net_finance_costs",
        Text("Net finance costs"),
        "flow",
        "2250 - 2220",
        small="2165 + 2270 - 2160 - 2240",
    ),
    Item(
        "total_costs",
        Text("Total costs"),
        "flow",
        "2050 + 2070 + 2130 + 2150 + 2180 + 2250 + 2255 + 2270",
        small="2285",
        unsigned=True,
    ),
    Item("pretax_profit", Text("Pre-tax profit"), "flow", "2290 - 2295"),
    Item("ebit", Text("EBIT"), "flow", "2290 - 2295 + 2250", small="2290"),
    Item("net_income", Text("Net income"), "flow", "2350 - 2355"),
    Item("depreciation", Text("Depreciation"), "flow", "2515", small="", unsigned=True),
    Item("staff_costs", Text("Staff costs"), "flow", "2505 + 2510", small="", unsigned=True),
    Item("operating_cash_flow", Text("Operating cash flow"), "flow", "3195", small=""),
    Item("fixed_asset_additions", Text("Additions to fixed assets"), "flow", unsigned=True),
    Item("market_equity", Text("Market value of equity"), "market"),
)

ITEMS = {item.id: item for item in _DECLARED}
