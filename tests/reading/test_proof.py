"""What the sums choose, withhold and refuse, in other words and layouts than the cases. All figures are invented."""

import json

import pytest

import finlib
from finlib.reading import Corrections
from finlib.statements.checks import identity_notices
from tests.builders import FULL_FORM, MICRO_FORM, SMALL_FORM
from tests.reading.support import by_period, column, delimited, read, refusal, said, xlsx

SIDES = "company,year,total_assets,non_current_assets,current_assets,equity,total_liabilities,cash\n"
SOUND = "Sound,2024,1000,600,400,500,500,100\n"


def panel(*forms):
    codes = list(dict.fromkeys(code for form in forms for code in form))
    rows = ([f"F{n}", 2024, *(form.get(code, "") for code in codes)] for n, form in enumerate(forms))
    return delimited([["firm", "year", *codes], *rows])


def items(reading, *names, row=0):
    return reading.dataset.items.loc[row, list(names)].tolist()


def verdict(reading):
    return reading.files[0].verdict.state


@pytest.mark.parametrize(
    "text",
    [
        # Sections without headings, and a side whose total follows equity.
        "Стаття|2024\nОсновні засоби|550\nІнше|50\nРазом|600\nЗапаси|300\nГроші|100\nРазом|400\nРазом|1000\n"
        "Кредити банку|780\nІнша заборгованість|300\n"
        "Статутний капітал|20\nНепокритий збиток|-100\nРазом|1000",
        # Totals with no label at all, as in reports under IFRS.
        "|2024\nNon-current assets\nPlant|550\nGoodwill|50\n|600\nCurrent assets\nStock|300\nBank|100\n|400\n"
        "Total assets|1000\nEquity\nShares|20\nLosses|(100)\n|(80)\n"
        "Current liabilities\nBank loans|780\nSuppliers|300\n|1080",
        # Two totals in a row, and a subtotal inside a section.
        "|2024\nCurrent assets:\nBills|10\nDebtors|290\nTotal|300\nCash|100\nTotal|400\nPlant|600\nTotal assets|1000\n"
        "Debt|1080\nEquity:\nCommon stock|20\nDeficit|-100\nTotal|-80\nTotal|1000",
    ],
)
def test_a_bare_total_is_the_total_of_the_rows_that_add_up_to_it(text):
    reading = read(delimited(text))
    assert items(reading, "total_assets", "current_assets", "equity") == [1000, 400, -80]
    assert verdict(reading) == "checked"


def test_equity_is_not_added_up_beside_a_line_that_may_belong_to_it():
    reading = read(delimited("|2024\nTotal assets|1000\nShare capital|50\nFunds|450\nBorrowings|500\nTotal|1000"))
    assert by_period(reading, "equity_and_liabilities") == {"2024": 1000}
    assert by_period(reading, "equity") == {}


def test_equal_totals_of_income_and_spending_are_not_a_balance_sheet():
    reading = read(delimited("|2024\nSales|900\nGrants|100\nTotal|1000\nCost of sales|700\nWages|300\nTotal|1000"))
    assert by_period(reading, "total_assets") == {}


@pytest.mark.parametrize(
    ("text", "item", "value", "heading"),
    [
        ("Total assets|1000\nTotal liabilities|500\nTotal equity|420\nNet worth|500", "equity", 500, "Net worth"),
        ("Виручка|1200\nЧистий дохід|1440\nСобівартість|900\nВаловий прибуток|540", "revenue", 1440, "Чистий дохід"),
        ("Sales|300\nSales|700\nSales|1000\nCost of sales|600\nGross profit|400", "revenue", 1000, "Sales"),
    ],
)
def test_the_sums_choose_between_rival_names(text, item, value, heading):
    reading = read(delimited("|2024\n" + text))
    assert by_period(reading, item) == {"2024": value}
    assert reading.origins(0)[item].heading == heading


def test_revenue_with_its_sales_tax_is_not_the_fuller_total():
    def fact(value):
        period = {"start": "2024-01-01", "end": "2024-12-31", "form": "10-K", "filed": "2025-02-01"}
        return {"units": {"USD": [period | {"val": value}]}}

    concept = "RevenueFromContractWithCustomer{}AssessedTax"
    facts = {concept.format("Excluding"): fact(600), concept.format("Including"): fact(1000)}
    reading = read({"a.json": json.dumps({"cik": 1, "entityName": "Brewer", "facts": {"us-gaap": facts}})})
    assert by_period(reading, "revenue") == {"2024": 600}


def test_the_parents_profit_goes_with_the_parents_equity():
    text = "|2024\nStockholders equity|200\nNet income|20\nNet income including noncontrolling interests|100"
    assert items(read(delimited(text)), "equity", "net_income") == [200, 20]


def test_cash_with_investments_is_split():
    reading = read(delimited("|2024\nCash and short term investments|300\nShort-term investments|200\nAssets|900"))
    assert items(reading, "cash", "short_term_investments") == [100, 200]


def test_a_minus_on_a_cost_counts_only_where_the_totals_prove_it():
    cost = FULL_FORM["2270"]
    refund = FULL_FORM | {"2270": -cost, "2240": FULL_FORM["2240"] - 2 * cost}
    reading = read(panel(refund, FULL_FORM | {"2270": -cost}))
    assert list(column(reading, "total_costs").values()) == [1435 - 2 * cost, 1435]
    assert verdict(reading) == "checked"
    assert identity_notices(reading.dataset) == []


@pytest.mark.parametrize(
    ("rows", "ebit"),
    [
        ("A,-600,100,-20\nB,-600,100,-25\nC,-600,100,10", [120, 125, 90]),
        ("A,600,100,20\nB,600,100,25\nC,-600,100,-10", [120, 125, 110]),
        ("A,600,100,20\nB,600,100,-25", [120, 125]),
    ],
)
def test_interest_against_the_custom_of_its_column(rows, ebit):
    assert list(column(read("firm,cogs,ebt,interest expense\n" + rows), "ebit").values()) == ebit


def test_a_lost_minus_is_put_back_and_told():
    reading = read(SIDES + "A,2024,1000,600,400,80,1080,100\n")
    assert items(reading, "equity") == [-80]
    assert "F2" in said(reading, "lost_minus")


@pytest.mark.parametrize(("gross", "revenue"), [(300, 1000), (1300, 2000)])
def test_gross_profit_shows_whether_line_2000_repeats_2010(gross, revenue):
    reading = read(panel({"2000": 1000, "2010": 1000, "2050": 100, "2070": 600, "2090": gross}))
    assert items(reading, "revenue") == [revenue]


def test_an_insurers_claims_are_a_cost():
    reading = read(panel({"2000": 0, "2010": 1000, "2050": 0, "2070": 600, "2090": 400, "2130": 50, "2150": 30}))
    assert items(reading, "revenue", "cost_of_sales", "full_cost") == [1000, 600, 680]


def test_the_short_forms_do_not_split_long_term_liabilities():
    none_owed = SMALL_FORM | {"1595": 0, "1495": SMALL_FORM["1495"] + 110, "1420": SMALL_FORM["1420"] + 110}
    reading = read(panel(FULL_FORM, SMALL_FORM, MICRO_FORM, none_owed))
    assert column(reading, "borrowings") == {("F0", "2024"): 80 + 20 + 60 + 10, ("F3", "2024"): 60 + 10}
    assert column(reading, "nbu_debt")["F1", "2024"] == 110 + 60 + 10


@pytest.mark.parametrize(
    ("row", "withheld"),
    [
        ("100,600,400,500,500,50", ["total_assets"]),
        ("10000,600,400,500,500,100", ["total_assets"]),
        ("1000,600,400,5000,500,100", ["equity"]),
        ("1000,600,400,500,500,900", ["cash"]),
        ("1000,600,400,1000,1080,100", ["equity", "total_liabilities"]),
        ("1000,600,400,505,500,100", []),
        ("1000,600,400,300,500,100", []),  # minority interests may make up the rest
    ],
)
def test_only_what_the_others_contradict_is_withheld(row, withheld):
    reading = read(f"{SIDES}{SOUND}Odd,2024,{row}\n")
    given = reading.dataset.given
    assert list(given.columns[given.iloc[1].isna()]) == withheld
    assert all(f"Odd 2024 “{name}”" in said(reading, "withheld") for name in withheld)
    assert given.iloc[0].notna().all()


def test_a_firm_is_not_ranked_on_a_withheld_figure_until_it_is_corrected():
    text = f"{SIDES}{SOUND}Odd,2024,1000,600,400,1000,1080,100\n"
    assert finlib.ratios(read(text).dataset, ["equity_ratio"])["equity_ratio"].isna().tolist() == [False, True]
    mended = read(text, Corrections().with_cell("Odd", "2024", "equity", -80))
    assert items(mended, "equity", "total_liabilities", row=1) == [-80, 1080]
    assert (verdict(mended), said(mended, "withheld")) == ("checked", "")


def test_a_blank_total_on_a_form_is_not_zero():
    reading = read(panel(FULL_FORM, FULL_FORM | {"1195": "", "2350": ""}))
    assert items(reading, "current_assets", row=1) == [400]  # from the assets and the other section
    assert ("F1", "2024") not in column(reading, "net_income")
    assert verdict(reading) == "failed"


def test_a_filing_a_little_out_of_balance_loads_as_filed():
    reading = read(panel(FULL_FORM | {"1300": 1007}))
    assert items(reading, "total_assets") == [1007]
    assert (verdict(reading), reading.files[0].verdict.unbalanced) == ("checked", 1)
    assert "gap is 7" in str(identity_notices(reading.dataset)[0])


def test_two_sides_on_two_sheets_prove_each_other():
    book = {
        "Актив": "|2024\nЗапаси|300\nУсього активів|1000",
        "Пасив": "|2024\nВласний капітал|400\nУсього пасивів|1000",
    }
    assert verdict(read({"a.xlsx": xlsx(book)})) == "checked"


@pytest.mark.parametrize(
    "text", ["firm,ROA,Current ratio\nA,0.1,2\nB,0.2,1", "Водоканал;Бал;Клас\nА;0,5;3\nБ;0,7;2", "firm,equity\nA,4"]
)
def test_what_has_no_sums_loads_unchecked(text):
    assert verdict(read(text)) == "unchecked"


def test_a_reading_that_nothing_bears_out_is_refused_until_it_is_chosen_by_hand():
    text = SIDES + "A,2024,400,1000,600,900,100,700\nB,2024,300,800,500,700,100,600\n"
    error = refusal(text)
    assert error.kind == "no_evidence"
    assert all(words in str(error) for words in ("A row for each firm and period", "contradict", "map its headings"))
    assert verdict(read(text, Corrections().with_file("data.csv", layout="firms_in_rows"))) == "failed"


def test_headings_do_not_become_firms():
    text = "Розділ;Сума;Частка\nНа початок року;5;7\nНа кінець року;6;8\nЗа звітний період;1;1"
    assert "would be named “На початок року”" in str(refusal(text))


def test_the_sums_choose_the_row_of_headings():
    banner = ";;Cash;Inventories;Revenue;Receivables;Net income\n"
    headings = "Borrower;When;Total assets;Equity;Total liabilities;Staff;Sites\n"
    reading = read(banner + headings + "A;2024;1000;400;600;7;1\nB;2024;800;100;700;9;2")
    assert column(reading, "equity") == {("A", "2024"): 400, ("B", "2024"): 100}


def test_names_after_the_figures_keep_their_true_cells():
    reading = read("FY2024;FY2023;Item;Note\n1000;950;Total assets;\n500;470;Equity;7")
    assert by_period(reading, "equity") == {"2024": 500, "2023": 470}
    assert reading.origins(0)["equity"].cell == "A3"


FIRMS = "Alder;100;40;70\nBirch;250;90;130\n"


@pytest.mark.parametrize(
    ("rows", "firms"),
    [
        (FIRMS + "Dairies, total;350;130;200", "Alder Birch"),
        (FIRMS + "Cedar;30;10;25\nKyiv region;380;140;225", "Alder Birch Cedar"),
        ("Kyiv region;380;140;225\n" + FIRMS + "Cedar;30;10;25", "Alder Birch Cedar"),
        (FIRMS + "Середнє по галузі;175;65;100", "Alder Birch"),
        (FIRMS + "Total-Energy;900;300;700", "Alder Birch Total-Energy"),
        (FIRMS + "Cedar;350;130;200", "Alder Birch Cedar"),
    ],
)
def test_a_row_is_a_total_by_its_figures_and_its_name_together(rows, firms):
    assert list(read("Firm;Assets;Equity;Revenue\n" + rows).dataset.firms) == firms.split()


@pytest.mark.parametrize("shares", ["100|100\nЗапаси|30|26.3", "100%|100%\nЗапаси|30%|26.3%", "1|1\nЗапаси|0.3|0.263"])
def test_a_table_of_shares_is_named_and_not_used(shares):
    table = "Показник|2024|2023\nБаланс|{}\n"
    reading = read(delimited(table.format(shares) + "\n" + table.format("1000|950\nЗапаси|300|250")))
    assert by_period(reading, "inventories") == {"2024": 300, "2023": 250}
    assert said(reading, "shares")
    assert not reading.conflicts


def test_shares_alone_are_refused_but_assets_of_a_hundred_are_not():
    assert refusal(",2024\nTotal assets,100%\nEquity,45%").kind == "shares"
    assert by_period(read(",2023,2024\nTotal assets,100,100\nEquity,45,50"), "equity") == {"2023": 45, "2024": 50}


@pytest.mark.parametrize(
    ("heading", "figure", "market_value", "unit"),
    [("Market cap, mln", 1.5, 1500, 1000), ("Market cap, mln", 1500, 1500, 10**6), ("Market cap", 1500, 1500, None)],
)
def test_a_headings_unit_is_shared_only_by_figures_of_its_size(heading, figure, market_value, unit):
    reading = read(f"Firm;Total assets;{heading}\nA;1000;{figure}")
    assert items(reading, "total_assets", "market_equity") == [1000, market_value]
    assert reading.files[0].unit == unit


def test_percentages_are_known_by_their_size_column_by_column():
    reading = read("Фірма;Коефіцієнт автономії;Коефіцієнт покриття;ROA\nА;65;2,5;0,08\nБ;40;3,5;0,02")
    assert reading.dataset.given.iloc[0].tolist() == [0.65, 2.5, 0.08]


def test_every_dated_column_and_every_table_is_used_or_named():
    reading = read(
        delimited("""
Item | 2023 | 2024 | Budget 2025 | 2O22 | | Plant | Output | Staff
Revenue | 900 | 1200 | 1300 | 800 | | North | 5 | 6
Net income | 60 | 80 | 90 | 50 | | South | 7 | 8
""")
    )
    assert reading.dataset.periods == ["2023", "2024"]
    assert "D1 “Budget 2025”, E1 “2O22”" in said(reading, "unused_columns")
    assert "G1:I3" in said(reading, "unused_tables")


def test_an_unknown_dated_heading_keeps_its_year():
    reading = read("Firm,Assets 2023,Assets 2024,Bonds 2023,Bonds 2024\nA,950,1000,7,8")
    assert by_period(reading, "column:Bonds") == {"2023": 7, "2024": 8}


@pytest.mark.parametrize(
    "text",
    [
        "Firm|Year|Assets\nA|2024|1000\nB|2024|800\n\nFirm|Year|Revenue|Staff\nA|2024|1200|3\nB|2024|900|4",
        "Firm|Year|Assets|Revenue||Firm|Year|Assets|Revenue\nA|2024|1000|1200||B|2024|800|900",
        "За 2023 рік\nФірма|1300|2000\nA|950|900\n\nЗа 2024 рік\nФірма|1300|2000\nA|1000|1200\nB|800|900",
    ],
)
def test_several_tables_of_firms_on_one_sheet(text):
    reading = read(delimited(text))
    found = [column(reading, item)[firm, "2024"] for firm in "AB" for item in ("total_assets", "revenue")]
    assert found == [1000, 1200, 800, 900]
    assert not reading.conflicts


def test_another_table_under_the_firms_is_named():
    reading = read(
        delimited("Фірма|Рік|Активи\nА|2024|1000\n\nКурс|Рік|Початок|Кінець\nUSD|2024|38|42\nEUR|2024|42|44")
    )
    assert list(reading.dataset.firms) == ["А"]
    assert "A4:D6" in said(reading, "unused_tables")


@pytest.mark.parametrize("equity", [400, -400])
def test_a_credit_side_printed_with_a_minus(equity):
    reading = read(f",2024\nAssets,1000\nCurrent liabilities,-200\nLiabilities,-600\nEquity,{equity}")
    assert items(reading, "current_liabilities", "total_liabilities", "equity") == [200, 600, 400]


@pytest.mark.parametrize(
    "text",
    [
        "Дата|Опис|Сума|Залишок\n01.02.2024|Оплата|-500|1500\n03.02.2024|Внесок|700|2200\n05.02.2024|Збір|-5|2195",
        "Posten|2023|2024\nUmsatzerlöse|900|1200\nBilanzsumme|950|1000",
        "Posten|Vorjahr|Berichtsjahr\nAnlagevermögen|570|600\nUmlaufvermögen|390|400\nBilanzsumme|960|1000",
        "Рахунок|Назва|Дебет|Кредит\n10|Основні засоби|600|0\n20|Виробничі запаси|300|0\n40|Капітал|0|900",
    ],
)
def test_what_is_not_a_known_statement_is_refused_with_the_way_to_map_it(text):
    assert "map its headings" in str(refusal(delimited(text)))


def test_firms_that_are_multiples_of_each_other_are_not_totals():
    rows = "".join(f"F{n},{1000 * k},{400 * k},{1200 * k}\n" for n, k in enumerate([1, 1, 1, 3]))
    reading = read("Firm,Assets,Equity,Revenue\n" + rows)
    assert (len(reading.dataset.firms), reading.notices) == (4, ())


def test_a_row_takes_no_name_from_the_one_above():
    reading = read(delimited("|2024\n1195 Оборотні активи|400\nІнше|7\n1300 Баланс|1000\nВласний капітал\nФонди|3\n|9"))
    assert reading.dataset.given.iloc[0].to_dict() == {"1195": 400, "1300": 1000}
    assert not said(reading, "repeated_heading")


def test_the_row_that_numbers_the_columns_may_be_out_of_order():
    reading = read("Фірма;Рік;Активи;Виручка;Примітка\n2;1;4;3;нове\nА;2024;1000;1200;")
    assert column(reading, "revenue") == {("А", "2024"): 1200}


def test_an_unlabelled_total_that_looks_like_a_year():
    reading = read(delimited("|2024\nAssets|3000\nEquity\nShares|1236\nProfits|744\n|1980\nCurrent liabilities|1020"))
    assert by_period(reading, "equity") == {"2024": 1980}
    assert by_period(reading, "current_liabilities") == {"2024": 1020}


@pytest.mark.parametrize(
    "text",
    [
        "|2023|2024||2023|2024\nEquity|0.44|0.5||420|500\nTotal assets|1|1||950|1000",
        "|2023|2024\nEquity, %|44.2|50\nEquity|420|500\nTotal assets|950|1000",
        "Index|2023|2024\nEquity|100|119\nAssets|100|105\n\nItem|2023|2024\nEquity|420|500\nAssets|950|1000",
        "|Group||Company|\n|2023|2024|2023|2024\nEquity|420|500|380|400\nTotal assets|950|1000|650|700",
    ],
)
def test_other_figures_under_the_same_names_are_named_and_not_used(text):
    reading = read(delimited(text))
    assert by_period(reading, "equity") == {"2023": 420, "2024": 500}
    assert said(reading, "shares") or "Company 2023" in said(reading, "unused_columns")


def test_a_small_firm_beside_a_large_one_is_not_a_table_of_shares():
    book = {"Large": "|2024\nAssets|950\nEquity|420", "Small": "|2024\nAssets|0.95\nEquity|0.42"}
    assert column(read({"a.xlsx": xlsx(book)}), "equity")["Small", "2024"] == 0.42


def test_a_total_over_the_periods_is_not_a_firm():
    reading = read(delimited("Фірма|Рік|Виручка\nА|2023|900\nА|2024|1200\nА Підсумок||2100\nБ|2024|700"))
    assert list(reading.dataset.firms) == ["А", "Б"]


def test_a_slice_of_revenue_with_no_whole_is_told():
    reading = read(",2024\nRevenueFromContractWithCustomerExcludingAssessedTax,100\nNetIncomeLoss,250")
    assert "only a part" in said(reading, "revenue_slice")


def test_a_profit_that_income_and_costs_rule_out_is_withheld():
    reading = read(panel({"2000": 900, "2050": 900, "2280": 900, "2285": 900, "2290": 0, "2300": 0, "2350": 900}))
    assert by_period(reading, "pretax_profit") == {"2024": 0}
    assert by_period(reading, "net_income") == {}
