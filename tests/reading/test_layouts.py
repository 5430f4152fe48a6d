"""Tables as vendors, textbooks and students lay them out. All figures are invented."""

import pytest

from finlib.reading import Corrections
from tests.reading.support import by_period, column, delimited, read, refusal, said, xlsx


def test_a_panel_under_a_title_with_merged_names_a_repeated_heading_and_a_total():
    reading = read(
        delimited("""
Вихідні дані, тис. грн

№ | Підприємство | Рік | Активи | Працівники
1 | 2 | 3 | 4 | 5
1 | Альфа | 2022 | 100 | 7
2 | | 2023 | 110 | 8
№ | Підприємство | Рік | Активи | Працівники
3 | Бета | 2023 | 50 | 3
| Разом | | 260 | 18
Джерело: вигадано
""")
    )
    assert column(reading, "total_assets") == {("Альфа", "2022"): 100, ("Альфа", "2023"): 110, ("Бета", "2023"): 50}
    assert reading.dataset.ready_made == ["column:Працівники"]
    assert reading.files[0].unit == 1000


def test_blank_is_zero_only_on_a_statement_that_is_present():
    reading = read("company,year,1100,1300,2000,2350\nA,2023,,90,,\n")
    assert by_period(reading, "inventories") == {"2023": 0}
    assert by_period(reading, "revenue") == {}
    assert by_period(read("company,year,total_assets,retained_earnings\nA,2023,9,\n"), "retained_earnings") == {}


@pytest.mark.parametrize("heading", ["Liabilities", "Пасив"])
def test_liabilities_that_include_equity(heading):
    reading = read(f"company,year,Assets,Equity,{heading}\nA,2023,100,40,100\n")
    assert by_period(reading, "total_liabilities") == {"2023": 60}


def test_names_and_ids_stay_as_typed():
    names = ["NA", "=1+1", "![x](y)", "<b>x</b>", "$a$", "Директор Плюс", "Twin", "Twin"]
    rows = [[name, f"0019100{n}", 2023, 100] for n, name in enumerate(names)]
    dataset = read(delimited([["company", "id", "year", "total_assets"], *rows])).dataset
    assert list(dataset.rows["company"]) == names
    assert list(dataset.firms) == [row[1] for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        "date,symbol,reportedCurrency,cik,fillingDate,calendarYear,period,totalAssets,revenue,costOfRevenue\n"
        "2023-09-30,ZZ,USD,12,2023-11-03,2023,FY,500,300,200",
        "Ticker;SimFinId;Currency;Fiscal Year;Fiscal Period;Report Date;Total Assets;Revenue;Cost of Revenue\n"
        "ZZ;7;USD;2023;FY;2023-09-30;500;300;-200",
        "fiscalDateEnding,reportedCurrency,totalAssets,totalRevenue,costOfRevenue,ebit\n"
        "2023-09-30,USD,500,300,200,None",
        "gvkey,datadate,fyear,indfmt,consol,conm,at,sale,cogs\n001001,20230930,2023,INDL,C,ZZ,500,300,200",
        "Fiscal Year,TTM,FY 2023\nPeriod Ending,Jun 2024,Sep 2023\nRevenue,350,300\nRevenue Growth (YoY),9%,5%\n"
        "Cost of Revenue,210,200\nGross Margin,40%,33.3%\nTotal Assets,520,500",
        ",0\ndate,2023-09-30\nsymbol,ZZ\ntotalAssets,500\nrevenue,300\ncostOfRevenue,200",
        "Company,Assets 2023,Revenue 2023,Cost of sales (2023)\nZZ,500,300,200",
        "firm,year,item,value\nZZ,2023,Assets,500\nZZ,2023,Sales,300\nZZ,2023,COGS,200\nZZ,2023,Staff,4",
        "Підприємство;Рік;Код;Сума\nZZ;2023;1300;500\nZZ;2023;2000;300\nZZ;2023;2050;200",
        "Company,Item,2023\nZZ,Total assets,500\nZZ,Revenue,300\nZZ,Cost of sales,200",
        "firm;year;1 300;2 000;2 050\nZZ;2 023;500;300;200\nTotal;2 023;500;300;200",
        "firm;year;Баланс;Дохід;Витрати\n;;1300;2000;2050\nZZ;2023;500;300;200",
        "id,name,year,code,title,value\n7,Z,2023,1300,a,500\n7,Z,2023,2000,b,300\n7,Z,2023,2050,c,200",
        "За 2023 рік\nСтаття;Код рядка;ZZ\nБаланс;1300;500\nДохід;2000;300\nВитрати;2050;200",
        "firm;year;1300 на початок року;R1300G3;Активи на кінець року;2000;2050\nZZ;2023;1;1;500;300;200",
        "Код;Назва;2023\n1300;Баланс;500\n2000;Дохід;300\n2050;Витрати;200",
    ],
)
def test_one_statement_in_the_wording_of_many_sources(text):
    reading = read(text)
    assert by_period(reading, "total_assets") == {"2023": 500}
    assert by_period(reading, "gross_profit") == {"2023": 100}


def test_a_textbook_table_with_changes_shares_and_mixed_units():
    reading = read(
        delimited("""
Таблиця 2.1. Показники діяльності ТОВ «Дослід» за 2021–2022 рр.
№ | Показник | Од. виміру | Роки | | Питома вага, % | | Відхилення |
| | | 2021 | 2022 | 2021 | 2022 | 2022 до 2021 | %
1 | Чистий дохід від реалізації продукції | тис. грн | 2 500,5 | 3 000 | 100 | 100 | 499,5 | 20
2 | Активи | млн грн | 1,5 | 2 | 60 | 67 | 0,5 | 33
3 | Чистий збиток | тис. грн | 40 | - | 2 | - | -40 | -100
4 | Чистий прибуток | тис. грн | - | 70 | - | 2 | 70 | -
5 | Рентабельність активів | % | -2,7 | 3,5 | | | 6,2 |
""")
    )
    assert column(reading, "revenue") == {("ТОВ «Дослід»", "2021"): 2500.5, ("ТОВ «Дослід»", "2022"): 3000}
    assert by_period(reading, "total_assets") == {"2021": 1500, "2022": 2000}
    assert by_period(reading, "net_income") == {"2021": -40, "2022": 70}
    assert by_period(reading, "return_on_assets") == pytest.approx({"2021": -0.027, "2022": 0.035})
    assert not reading.conflicts


def test_lines_take_their_meaning_from_their_section():
    reading = read(
        delimited("""
Стаття | на 01.01.2023 | на 31.12.2023
I. Необоротні активи
Нематеріальні активи | 1 | 2
первісна вартість | 3 | 4
Основні засоби | 59 | 68
первісна вартість | 90 | 100
Дебіторська заборгованість | 5 | 5
Усього за розділом I | 65 | 75
II. Оборотні активи
Дебіторська заборгованість | 20 | 15
Усього за розділом II | 35 | 45
Баланс | 100 | 120
Баланс | 100 | 121
""")
    )
    closing = {name: by_period(reading, name)["2023"] for name in reading.dataset.given}
    assert closing == {
        "intangible_assets": 2,
        "fixed_assets": 68,
        "fixed_assets_gross": 100,
        "non_current_assets": 75,
        "receivables": 15,
        "current_assets": 45,
        "total_assets": 120,
        "equity_and_liabilities": 121,
    }
    assert by_period(reading, "total_assets")["2022"] == 100


def test_assets_and_liabilities_side_by_side():
    reading = read(
        delimited("""
ТОВ «Дослід»
Актив | 2022 | 2023 | Пасив | 2022 | 2023
Необоротні активи | 60 | 70 | Власний капітал | 45 | 55
Оборотні активи | 40 | 50 | Поточні зобов'язання | 55 | 65
""")
    )
    assert by_period(reading, "current_assets") == {"2022": 40, "2023": 50}
    assert by_period(reading, "equity") == {"2022": 45, "2023": 55}
    assert not reading.conflicts


@pytest.mark.parametrize(
    "flows",
    [
        "Cash flow statement\n,2023\nDepreciation,9\nInventories,-4",
        ",2023\nInventory,-4\nDepreciation,9\nInvestingCashFlow,-20",
        "date,inventory,depreciationAndAmortization,netCashUsedForInvestingActivites\n2023-12-31,-4,9,-20",
    ],
)
def test_a_movement_in_inventories_is_not_inventories(flows):
    reading = read({"zz_cash_flow.csv": flows, "zz_balance.csv": ",2023\nInventories,30\nTotal assets,90"})
    assert by_period(reading, "inventories") == {"2023": 30}
    assert by_period(reading, "depreciation") == {"2023": 9}


def test_amounts_that_look_like_years_or_codes():
    reading = read("Item,2010,2011\nTotal assets,1300,1900\nEmployees,2015,2016\nRevenue,2010,2011\nEquity,1000,1100")
    assert by_period(reading, "equity") == {"2010": 1000, "2011": 1100}
    assert by_period(reading, "revenue") == {"2010": 2010, "2011": 2011}


def test_indicators_by_firms_as_textbooks_print_them():
    reading = read(
        delimited("""
Вихідні дані для рейтингу за 2023 рік
Показник | Норматив | Альфа | Бета | Середнє
Коефіцієнт автономії | 0,5 | 0,61 | 0,35 | 0,48
Втрати води | 0,1 | 0,2 | 0,4 | 0,3
""")
    )
    assert column(reading, "equity_ratio") == {("Альфа", "2023"): 0.61, ("Бета", "2023"): 0.35}
    assert column(reading, "column:Втрати води")["Бета", "2023"] == 0.4
    assert reading.files[0].layout == "firms_in_columns"


@pytest.mark.parametrize(
    "text",
    [
        "Показник | Альфа | | Бета |\n | 2022 | 2023 | 2022 | 2023\nАктиви | 1 | 2 | 3 | 4\nВиручка | 5 | 6 | 7 | 8",
        "Показник | 2022 | | 2023 |\n | Альфа | Бета | Альфа | Бета\nАктиви | 1 | 3 | 2 | 4\nВиручка | 5 | 7 | 6 | 8",
        "| Альфа 2022 | Альфа 2023 | Бета 2022 | Бета 2023\nАктиви | 1 | 2 | 3 | 4\nВиручка | 5 | 6 | 7 | 8",
        "Фірма | Альфа | Альфа | Бета | Бета\nРік | 2022 | 2023 | 2022 | 2023\nАктиви | 1 | 2 | 3 | 4",
        "Альфа\n| 2022 | 2023\nАктиви | 1 | 2\nВиручка | 5 | 6\nБета\n| 2022 | 2023\nАктиви | 3 | 4\nВиручка | 7 | 8",
        "| 2022 | 2023\nФірма: Альфа\nАктиви | 1 | 2\nВиручка | 5 | 6\nФірма: Бета\nАктиви | 3 | 4\nВиручка | 7 | 8",
        "Фірма | Показник | 2022 | 2023\nАльфа | Активи | 1 | 2\n| Виручка | 5 | 6\nБета | Активи | 3 | 4",
        "Фірма | Активи | | Виручка |\n | 2022 | 2023 | 2022 | 2023\nАльфа | 1 | 2 | 5 | 6\nБета | 3 | 4 | 7 | 8",
    ],
)
def test_two_firms_and_two_years_on_one_sheet(text):
    assert column(read(delimited(text)), "total_assets") == {
        ("Альфа", "2022"): 1,
        ("Альфа", "2023"): 2,
        ("Бета", "2022"): 3,
        ("Бета", "2023"): 4,
    }


def test_a_sheet_for_each_firm_or_year_among_others():
    notes = "Read me\nPrepared for the seminar | 3"
    firms = {name: f"| 2023\nAssets | {n}\nEquity | 1" for name, n in (("Alpha", 5), ("Beta", 6))}
    years = {str(year): f"Firm | Assets | Equity\nAlpha | {year - 2000} | 1" for year in (2021, 2022)}
    reading = read({"firms.xlsx": xlsx({"Notes": notes} | firms), "years.xlsx": xlsx(years)})
    expected = {("Alpha", "2023"): 5, ("Beta", "2023"): 6, ("Alpha", "2021"): 21, ("Alpha", "2022"): 22}
    assert column(reading, "total_assets") == expected
    assert "Notes" in said(reading, "unused_sheets")


def test_a_quarterly_report_with_a_cover_segments_and_notes():
    book = {
        "Cover": "Cover page | 6 Months Ended\n| Jun. 30, 2024\nEntity Registrant Name | Zed Inc.",
        "Operations": """
Statements of Operations - $ in Millions | 3 Months Ended | 6 Months Ended
| Jun. 30, 2024 | Jun. 30, 2024
Net sales | 50 | 90
Cost of sales | 30 | 55
Gross margin | 20 | 35
Products
Net sales | 40 | 70""",
        "Balance": "Balance - $ in Thousands | Jun. 30, 2024 | Dec. 31, 2023\nCash | 7 | 8\nAssets | 400000 | 380000",
        "Segments": "Segments (Details) | Jun. 30, 2024\nAssets | 3\nNet sales | 2",
    }
    reading = read({"report.xlsx": xlsx(book)})
    assert column(reading, "revenue") == {("Zed Inc.", "2024-06/3m"): 50, ("Zed Inc.", "2024-06/6m"): 90}
    assert by_period(reading, "total_assets") == {"2024-06/3m": 400, "2024-06/6m": 400, "2023": 380}
    assert reading.dataset.ready_made == []


@pytest.mark.parametrize(
    "text",
    [
        ",2024-03-31,2024-06-30\nRevenue,5,6\nNet income,1,1",
        "firm,year,quarter,revenue,equity\nA,2024,1,5,1\nA,2024,2,6,1",
        "symbol,date,period,revenue,equity\nA,2024-03-30,Q2,5,1\nA,2024-06-29,Q3,6,1",
    ],
)
def test_quarters_are_never_taken_for_years(text):
    assert by_period(read(text), "revenue") == {"2024-03/3m": 5, "2024-06/3m": 6}


def test_own_columns_with_years_in_their_headings():
    assert column(read("firm,Score 2022,Score 2023\nA,1,2\nB,3,4"), "column:Score 2023") == {("A", ""): 2, ("B", ""): 4}


def test_years_under_an_interim_title():
    reading = read("Звіт за 9 місяців 2023 року\nПоказник;2023;2022\nВиручка;5;6\nЧистий прибуток;1;2")
    assert by_period(reading, "revenue") == {"2023-09/9m": 5, "2022-09/9m": 6}


def test_a_statement_pasted_from_an_annual_report():
    reading = read(
        delimited("""
| Three Months Ended June 30, | | | | Six Months Ended June 30, |
| 2024 | | 2023 | | 2024 |
| £'000 | | £'000 | | £'000 |
Revenue | £ | 5 | £ | 6 | £ | 11
Net loss | £ | (1) | £ | 2 | £ | (3)
Current liabilities
Borrowings | | 4 | | 4 | | 4
""")
    )
    assert by_period(reading, "revenue") == {"2024-06/3m": 5, "2023-06/3m": 6, "2024-06/6m": 11}
    assert by_period(reading, "net_income") == {"2024-06/3m": -1, "2023-06/3m": 2, "2024-06/6m": -3}
    assert by_period(reading, "borrowings") == {}
    assert "both signs" in said(reading, "loss_signs")
    assert reading.files[0].unit == 1000


def test_a_near_match_is_only_suggested_until_it_is_confirmed():
    text = "company,year,Totl asets,equity,PI\nA,2023,100,40,3\n"
    reading = read(text)
    assert by_period(reading, "total_assets") == by_period(reading, "pretax_profit") == {}
    assert reading.files[0].headings[2].suggestions[0] == "total_assets"
    confirmed = Corrections().with_target("data.csv", "Totl asets", "total_assets")
    assert by_period(read(text, confirmed), "total_assets") == {"2023": 100}


@pytest.mark.parametrize(
    ("text", "kind", "place"),
    [
        ("company,year,equity,cash\nA,2023,1,2\nB,last,3,4", "period", "B3"),
        ("company,year,equity,cash\nA,2023,1,2\nB,2023,3,5,4", "shifted_row", "E3"),
        ("firm,year,item,value\nA,2023,cash,2\nfirm,year,item,share\nA,2023,cash,4", "second_table", "A3"),
        ('company,year,equity,cash\n"A,2023,1,2\nB,2023,3,4\n', "open_quote", "line 2"),
        ("Item,2022,2023\nSales,1,234,5\nAssets,6,7", "shifted_row", "D2"),
        ("Item,45291,44926\nSales,1,2\nAssets,6,7", "no_period", "format them as dates"),
        ("equity,cash\n1,2\n3,4\n5,6", "no_firms", "data.csv"),
        ("Dear colleague,\nplease find it attached", "no_items", "data.csv"),
        ("name,year,1100,1200,1300,1600\nA,2012,60,40,30,100", "russian_codes", "Russian"),
        ("Показатель;Код;2012\nЗапасы;1210;5\nДеньги;1250;6\nБаланс;1600;11", "russian_codes", "Russian"),
        ("name,year,080,260,280\nA,2011,5,6,11", "old_codes", "2013"),
    ],
)
def test_refusals_name_the_cause(text, kind, place):
    error = refusal(text)
    assert error.kind == kind
    assert place in str(error)
