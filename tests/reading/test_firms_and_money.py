"""A unit and a currency belong to each record, and a firm is known by its most lasting id."""

import json

import pytest

import finlib
from finlib.api import dataset_of
from tests.reading.support import CASES, by_period, column, indicator, read, said

MONEY = "firm,year,currency,assets,revenue\n"


def case(name):
    return read({name: (CASES / name).read_bytes()})


def turnover(reading):
    return list(indicator(reading, "asset_turnover").values())


def test_nothing_is_averaged_across_a_change_of_currency():
    reading = case("currency_change.csv")
    assert turnover(reading) == [1, 1]
    assert "ALDR (UAH, USD)" in said(reading, "currency_change")


@pytest.mark.parametrize(
    "files",
    [
        "Фірма;Рік;Валюта;Активи;Виручка\nА;2023;грн;4000;4000\nА;2024;євро;100;100",
        "Фірма;Рік;Одиниця виміру;Активи;Виручка\nА;2023;тис. грн;4000;4000\nА;2024;тис. дол. США;100;100",
        "Item,2023 (UAH),2024 (USD)\nTotal assets,4000,100\nRevenue,4000,100",
        "Item,2023,2024\nCurrency,PLN,EUR\nTotal assets,4000,100\nRevenue,4000,100",
        "firm,year,currency,item,value\nA,2023,UAH,Assets,4000\nA,2023,UAH,Sales,4000\n"
        "A,2024,USD,Assets,100\nA,2024,USD,Sales,100",
        {
            "a.csv": "У тис. грн\nfirm,year,assets,revenue\nA,2023,4000,4000",
            "b.csv": 'firm,year,"Assets, USD","Revenue, USD"\nA,2024,100,100',
        },
    ],
)
def test_a_currency_is_noticed_wherever_it_is_stated(files):
    assert turnover(read(files)) == [1, 1]


def test_one_currency_under_two_names_is_still_averaged():
    assert turnover(read(f"{MONEY}A,2023,грн,300,300\nA,2024,UAH,100,100")) == [1, 0.5]


def test_one_period_never_mixes_currencies():
    reading = read({"a.csv": "firm,year,currency,assets,cash\nA,2024,USD,100,1", "b.csv": f"{MONEY}A,2024,UAH,4000,80"})
    assert (by_period(reading, "total_assets"), by_period(reading, "revenue")) == ({"2024": 100}, {})
    assert "A 2024 (UAH, b.csv)" in said(reading, "other_currency")
    assert not reading.conflicts


def test_company_facts_keep_every_year_in_its_own_currency():
    reading = case("currency_change.json")
    assert by_period(reading, "net_income") == {"2020": 90, "2021": 90, "2022": 90, "2023": -300, "2024": -300}
    assert indicator(reading, "asset_turnover")["Alder Marine", "2023"] == 700 / 1100


def test_a_translation_for_convenience_does_not_displace_the_firms_currency():
    def facts(start, **values):
        return {
            currency: [
                {"end": f"{year}-12-31", "val": value} | ({"start": f"{year}-01-01"} if start else {})
                for year, value in by_year.items()
            ]
            for currency, by_year in values.items()
        }

    units = {"USD": {2024: 10}, "CNY": {2023: 60, 2024: 70}}
    concepts = {"Assets": {"units": facts(False, **units)}, "Revenues": {"units": facts(True, **units)}}
    reading = read(json.dumps({"entityName": "Zed", "facts": {"us-gaap": concepts}}))
    assert by_period(reading, "revenue") == by_period(reading, "total_assets") == {"2023": 60, "2024": 70}
    assert "USD" in said(reading, "other_currency")


def test_twins_in_different_units_tie_and_keep_their_amounts():
    dataset = finlib.read(CASES / "units_between_firms.csv")
    ranking = finlib.rank(dataset, "ohlson").to_frame()
    assert list(ranking["rank"]) == [1, 1]
    assert list(dataset.to_frame()["total_assets"]) == [2000, 2000, 2, 2]


def test_a_size_term_says_when_sizes_cannot_be_compared():
    text = (CASES / "units_between_firms.csv").read_text()
    for changed, words in (
        (text.replace("thousands", "kUSD").replace("millions", "EUR millions"), "different currencies"),
        (text.replace("millions", ""), "no unit is stated"),
    ):
        dataset = dataset_of(read(changed))
        assert words in " ".join(map(str, finlib.rank(dataset, "ohlson").notices))
        assert words not in " ".join(map(str, finlib.rank(dataset, "zmijewski").notices))


def test_a_reused_ticker_is_two_firms():
    reading = case("ticker_reused.csv")
    assert reading.dataset.firms == {"7001": "Alder Inc", "7002": "Birch Inc"}
    assert turnover(reading) == [1, 1]
    assert "ABC" in said(reading, "ticker")


def test_a_ticker_reused_in_another_file_and_a_ticker_that_changed():
    heading = "symbol,gvkey,year,assets,revenue\n"
    reading = read(
        {"a.csv": f"{heading}ABC,1,2023,9,9\nOLD,3,2023,3,3", "b.csv": f"{heading}ABC,2,2024,1,1\nNEW,3,2024,1,1"}
    )
    assert reading.dataset.firms == {"1": "ABC (1)", "2": "ABC (2)", "3": "NEW"}
    assert turnover(reading) == [1, 1, 1, 0.5]


def test_a_ticker_stays_the_id_while_it_agrees_with_the_lasting_one():
    reading = read(
        {
            "a.csv": "symbol,cik,year,assets,cash\nA,12,2024,9,1\nB,0000000000,2024,8,1\nC,0000000000,2024,7,1",
            "b.csv": "symbol,gvkey,year,revenue,ebit\nA,55,2024,3,1",
        }
    )
    assert list(reading.dataset.firms) == ["A", "B", "C"]
    assert column(reading, "revenue") == {("A", "2024"): 3}


def test_one_ticker_under_unlike_names_is_told():
    heading = "ticker,company,year,assets,revenue\n"
    assert "Alder Inc / Birch Inc" in said(read(f"{heading}X,Alder Inc,2023,9,9\nX,Birch Inc,2024,1,1"), "ticker")
    assert not said(read(f"{heading}X,Alder Inc,2023,9,9\nX,ALDER CORP,2024,1,1"), "ticker")


def test_a_firm_of_a_long_table_with_no_known_item_is_named():
    reading = read("firm,year,item,value\nA,2024,Assets,5\nA,2024,Sales,4\nB,2024,Headcount,3")
    assert "B" in said(reading, "no_known_items")


def test_a_firm_with_nothing_but_its_name_is_named():
    assert said(read("firm,assets,revenue\nA,4,4\nБез звіту,,\nC,5,5"), "no_figures").endswith(": Без звіту.")


def test_a_ticker_is_the_same_in_any_case():
    assert read("ticker,year,assets,revenue\nABC,2023,4,4\nabc,2024,5,5").dataset.firms == {"ABC": "ABC"}
