"""A period's length belongs to its record: it is stated, or shown by the dates and figures."""

import pytest

import finlib
from tests.reading.support import CASES, by_period, column, indicator, read, said

QUARTERS = ["2024-03/3m", "2024-06/3m", "2024-09/3m", "2024-12/3m"]
SO_FAR = ["2024-03/3m", "2024-06/6m", "2024-09/9m", "2024"]


def case(*names):
    return read({name: (CASES / name).read_bytes() for name in names})


def returns(reading):
    return {period: value for (_firm, period), value in indicator(reading, "return_on_assets").items()}


@pytest.mark.parametrize("order", [1, -1])
def test_a_fourth_quarter_balance_joins_its_year(order):
    reading = case(*["annual_q4_balance.csv", "annual_q4_income.csv"][::order])
    assert reading.dataset.periods == ["2023", "2024"]
    assert [by_period(reading, item)["2024"] for item in ("total_assets", "revenue", "ebit")] == [1000, 1200, 120]
    assert indicator(reading, "cash_ratio")["ALDR", "2024"] == 0.5


def test_a_balance_joins_every_period_that_closes_on_its_date():
    reading = read(
        {
            "zed_balance.csv": "Item,2024-03-31,2024-06-30,2024-09-30\nTotal assets,100,200,300\nEquity,1,2,3",
            "zed_income.csv": "Item,3 months ended Jun 30 2024,6 months ended Jun 30 2024,Year ended Sep 30 2024\n"
            "Revenue,50,90,200\nNet income,5,9,30",
        }
    )
    assert returns(reading) == pytest.approx({"2024-06/3m": 0.1, "2024-06/6m": 0.09, "2024": 0.1})
    assert by_period(reading, "total_assets") == {"2024-03/3m": 100, "2024-06/3m": 200, "2024-06/6m": 200, "2024": 300}
    assert str(reading.origins(reading.dataset.rows_in("2024")[0])["total_assets"]) == "zed_balance.csv, D2"


def test_a_fiscal_year_that_closes_in_the_next_keeps_its_number():
    heading = "Ticker;Fiscal Year;Fiscal Period;Report Date;"
    reading = read(
        {
            "a.csv": f"{heading}Total Assets;Total Equity\nZ;2023;Q3;2023-10-31;90;1\nZ;2023;Q4;2024-01-31;100;1",
            "b.csv": f"{heading}Revenue;Net Income\nZ;2023;FY;2024-01-31;70;7",
        }
    )
    assert returns(reading) == {"2023": 0.07}


def test_a_mid_year_balance_is_not_taken_for_the_year_end():
    files = {"a.csv": "firm,date,assets,equity\nZ,2024-06-30,90,1", "b.csv": "firm,date,revenue,ebit\nZ,2024-12-31,7,1"}
    assert by_period(read(files), "total_assets") == {"2024-06/6m": 90}


def test_years_that_close_on_different_dates_are_not_joined_untold():
    files = {"a.csv": "firm,date,revenue,cash\nZ,2024-06-30,9,1", "b.csv": "firm,date,ebit,equity\nZ,2024-12-31,7,1"}
    assert "Z 2024" in said(read(files), "closings_differ")


def test_ukrainian_quarters_run_from_january():
    reading = case("cumulative_quarters.csv")
    assert returns(reading) == pytest.approx(dict.fromkeys(SO_FAR, 0.08))
    assert "from 1 January" in said(reading, "year_to_date")


@pytest.mark.parametrize(
    "periods",
    [
        ["1 кв. 2024", "2 кв. 2024", "3 кв. 2024", "4 кв. 2024"],
        ["31.03.2024", "30.06.2024", "30.09.2024", "31.12.2024"],
        ["01.04.2024", "01.07.2024", "01.10.2024", "01.01.2025"],
    ],
)
@pytest.mark.parametrize(
    ("heading", "revenue", "labels"),
    [
        ("2000", [100, 120, 130, 200], SO_FAR),  # a heating utility
        ("2000", [100, 20, 10, 70], QUARTERS),
        ("Виручка", [100, 190, 310, 420], SO_FAR),
        ("Виручка", [100, 105, 110, 140], QUARTERS),
        ("Revenue", [100, 205, 290, 410], SO_FAR),
        ("Revenue", [100, 125, 150, 260], QUARTERS),
    ],
)
def test_the_figures_show_whether_quarters_accumulate(periods, heading, revenue, labels):
    other = {"2000": "1300", "Виручка": "Активи", "Revenue": "Assets"}[heading]
    rows = "".join(f"\nА;{period};{value};500" for period, value in zip(periods, revenue, strict=True))
    reading = read(f"Фірма;Період;{heading};{other}{rows}")
    assert by_period(reading, "revenue") == dict(zip(labels, revenue, strict=True))
    assert bool(said(reading, "year_to_date")) == (labels == SO_FAR)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Фірма;Рік;Квартал;1300;2350\nА;2024;III;1000;60", {"2024-09/9m": 0.08}),
        ("Фірма;Рік;Квартал;1300;2350\nА;2024;4;1000;80", {"2024": 0.08}),
        ("Фірма;Дата;1300;2350\nА;30.09.2024;1000;60", {"2024-09/9m": 0.08}),
        ("Фірма;Період;1300;2350\nА;2024-09/3m;1000;20", {"2024-09/3m": 0.08}),
        ("Фірма;Рік;Період;1300;2350\nА;2024;I півріччя;1000;40", {"2024-06/6m": 0.08}),
        ("Фірма;Рік;Місяць;1300;2350\nА;2024;3;1000;20", {"2024-03/3m": 0.08}),
        ("Фірма;Рік;Період;1300;2350\nА;2024;6;1000;40\nА;2024;12;1000;80", {"2024-06/6m": 0.08, "2024": 0.08}),
        ("Фірма;Період;Активи;Чистий прибуток\nА;січень-вересень 2024;1000;60", {"2024-09/9m": 0.08}),
        ("Фірма;Період;Активи;Чистий прибуток\nА;01.01.2024-01.07.2024;1000;40", {"2024-06/6m": 0.08}),
        ("Стаття;з 01.04.2024 по 30.09.2024\nАктиви;1000\nЧистий прибуток;40", {"2024-09/6m": 0.08}),
        ("Item,From 1 July 2023 to 30 June 2024\nTotal assets,1000\nNet income,80", {"2024": 0.08}),
        ("Item,Quarter ended 30 June 2024\nTotal assets,1000\nNet income,20", {"2024-06/3m": 0.08}),
        ("Item,Half year ended 30 June 2024\nTotal assets,1000\nNet income,40", {"2024-06/6m": 0.08}),
        ("Item,Eight months ended 31 August 2024\nTotal assets,1200\nNet income,64", {"2024-08/8m": 0.08}),
        ("Item,Twenty-six weeks ended 1 July 2023\nTotal assets,1000\nNet income,40", {"2023-06/6m": 0.08}),
        ("firm,year,period type,assets,net income\nA,2024,9M,1000,60", {"2024-09/9m": 0.08}),
        ("firm,year,quarter,assets,net income\nA,2024,Q3 YTD,1000,60", {"2024-09/9m": 0.08}),
        ("firm,date,months,assets,net income\nA,2024-08-31,5,1200,40", {"2024-08/5m": 0.08}),
        ("firm,date,months,assets,net income\nA,2024-08-31,18,1000,120", {"2024": 0.08}),
        ("firm,date,weeks,assets,net income\nA,2024-06-15,24,1300,48", {"2024-06/6m": 0.08}),
        ("firm,period,assets,net income\nA,24 weeks ended 15 June 2024,1300,48", {"2024-06/6m": 0.08}),
        ("Item,12 Weeks Ended Mar. 23 2024\nTotal assets,1300\nNet income,24", {"2024-03/3m": 0.08}),
        ("For the 24 weeks ended June 15 2024\nItem,2024\nTotal assets,1300\nNet income,48", {"2024-06/6m": 0.08}),
        ("24 weeks ended\nItem,15 June 2024\nTotal assets,1300\nNet income,48", {"2024-06/6m": 0.08}),
        ("Item,53 Weeks Ended Feb. 3 2024\nTotal assets,1000\nNet income,80", {"2024": 0.08}),
        ("firm,period start,period end,assets,net income\nA,2024-05-01,2024-12-31,1200,64", {"2024-12/8m": 0.08}),
        ("firm,period start,period end,assets,net income\nA,2023-12-31,2024-06-15,1300,48", {"2024-06/6m": 0.08}),
        (
            "firm,date,period,assets,net income\nA,2024-12-31,Q4,1000,20\nA,2024-12-31,FY,1000,80",
            {"2024-12/3m": 0.08, "2024": 0.08},
        ),
    ],
)
def test_a_stated_length_annualises_the_flows(text, expected):
    assert returns(read(text)) == pytest.approx(expected)


def test_a_single_quarter_is_not_a_year():
    assert indicator(case("one_quarter.csv"), "return_on_assets")["Alder", "2024-06/3m"] == 0.08


@pytest.mark.parametrize(("quarter", "label"), [("Q4", "2024-12/3m"), ("4", "2024")])
def test_fourth_quarters_alone_are_doubtful(quarter, label):
    reading = read(f"firm,year,quarter,assets,revenue\nA,2024,{quarter},10,5")
    assert reading.dataset.periods == [label]
    assert "fourth quarter" in said(reading, "fourth_quarter")


def test_a_short_year():
    reading = case("short_year.csv")
    found = indicator(reading, "return_on_assets")
    assert [found["Alder", "2023"], found["Alder", "2024-06/6m"], found["Birch", "2024"]] == [0.1, 0.1, 0.08]
    assert "Alder 06.2024" in said(reading, "interim_dates")


@pytest.mark.parametrize(
    ("rows", "labels"),
    [
        ("2022-12-31:120 2023-09-30:90 2024-09-30:120", ["2022", "2023-09/9m", "2024"]),
        ("2022-12-31:120 2023-12-31:120 2024-03-31:30 2024-06-30:30", ["2022", "2023", "2024-03/3m", "2024-06/3m"]),
        ("2023-01-31:120 2024-01-31:120 2024-12-31:110", ["2023", "2024", "2024-12/11m"]),
        ("2022-12-31:120 2023-12-31:120 2024-06-30:125", ["2022", "2023", "2024"]),
        ("2022-12-31:120 2023-12-31:120 2024-06-30:60 2024-12-31:125", ["2022", "2023", "2024-06/6m", "2024"]),
        ("2022-12-31:120 2023-12-31:120 2024-09-30:90 2024-12-31:125", ["2022", "2023", "2024-09/9m", "2024"]),
        ("2022-02-09:120 2023-02-08:120 2024-02-07:120", ["2022", "2023", "2024"]),
    ],
)
def test_each_date_looks_back_to_the_one_before(rows, labels):
    text = "firm,date,revenue,equity" + "".join(f"\nA,{row.replace(':', ',')},1" for row in rows.split())
    assert list(read(text).dataset.rows["period"]) == labels


def test_a_long_gap_is_told():
    assert "A 03.2024" in said(read("firm,date,revenue,equity\nA,2022-12-31,12,1\nA,2024-03-31,15,1"), "long_period")


def test_ratios_at_dates_a_quarter_apart_are_of_quarters():
    reading = read("firm,date,current ratio,net margin\nA,2024-03-31,1,0.1\nA,2024-06-30,1,0.1")
    assert reading.dataset.periods == QUARTERS[:2]


def test_a_date_beside_the_year_shows_a_short_one_unless_it_is_the_day_of_filing():
    heading = "firm,year,date,revenue,equity\n"
    short = read(f"{heading}A,2022,2022-12-31,120,1\nA,2023,2023-12-31,120,1\nA,2024,2024-03-31,30,1")
    assert short.dataset.periods == ["2022", "2023", "2024-03/3m"]
    filed = read(f"{heading}A,2022,2023-09-20,120,1\nA,2023,2024-02-20,60,1")
    assert filed.dataset.periods == ["2022", "2023"]


def test_a_trailing_row_does_not_displace_the_year():
    reading = case("ttm_income.csv", "ttm_balance.csv")
    assert returns(reading) == pytest.approx({"2022": 0.09, "2023": 0.1, "2024": 0.14})
    assert "C4" in said(reading, "trailing_rows")


@pytest.mark.parametrize(("old", "new"), [("periodType", "Basis"), ("TTM", "")])
def test_a_trailing_row_that_is_badly_marked_does_not_displace_the_year_either(old, new):
    reading = read((CASES / "ttm_income.csv").read_text().replace(old, new))
    assert by_period(reading, "net_income")["2024"] == 140
    assert said(reading, "trailing_rows") or said(reading, "interim_dates")


def test_trailing_months_stand_for_a_year_only_where_a_firm_has_nothing_else():
    rows = "A,2023-12-31,FY,1,1\nA,2024-06-30,LTM,2,1\nB,2024-03-31,LTM,3,1\nB,2024-06-30,LTM,4,1"
    reading = read(f"symbol,date,period,revenue,equity\n{rows}")
    assert column(reading, "revenue") == {("A", "2023"): 1, ("B", "2024"): 4}
    assert "stand for a year in: C5" in said(reading, "trailing_rows")


def test_dated_columns_that_are_not_periods_are_named():
    reading = read("Item,TTM,2024,2025 forecast\nRevenue,5,4,6\nNet income,1,1,1")
    assert by_period(reading, "revenue") == {"2024": 4}
    assert "TTM" in said(reading, "unused_columns")
    assert "2025 forecast" in said(reading, "unused_columns")


def test_what_read_prints_reads_back_with_its_periods():
    printed = finlib.read(CASES / "cumulative_quarters.csv").to_frame().to_csv(index=False)
    assert read(printed).dataset.periods == SO_FAR
