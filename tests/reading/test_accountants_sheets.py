"""Synthetic sheets, laid out as accountants lay them out."""

import pytest

from tests.reading.support import by_period, read, said

TWO_SIDES = """Актив;{code};2021;2022;Пасив;{code};2021;2022
Необоротні активи;1095;600;700;Власний капітал;1495;500;550
Оборотні активи;1195;400;500;Довгострокові зобов'язання;1595;200;250
Баланс;1300;1000;1200;Поточні зобов'язання;1695;300;400
;;;;Баланс;1900;1000;1200
"""
TWO_FIRMS = """{};;;;{};;
Показник;2021;2022;;Показник;2021;2022
Активи;1000;1200;;Активи;3000;3300
Власний капітал;500;550;;Власний капітал;700;770
Виручка;900;950;;Виручка;4000;4100
"""
PERCENTAGES = """Item,2021,2022
Total assets,15358,13388
Total equity,9110,8779
Revenue,2838,2227
"{}",,
Gross profit,31.2,28.4
Net income,12.0,9.5
Current ratio,1.3,1.6
Total current assets,8309,7360
"""


@pytest.mark.parametrize("code", ["Код", "Код рядка", "Code"])
def test_a_two_sided_balance_is_one_firm(code):
    reading = read({"sides.csv": TWO_SIDES.format(code=code)})
    assert by_period(reading, "total_assets") == {"2021": 1000, "2022": 1200}
    assert by_period(reading, "equity") == {"2021": 500, "2022": 550}


@pytest.mark.parametrize("names", [("ПрАТ «Альфа»", "ТОВ «Бета»"), ("Альфа", "Бета")])
def test_firms_side_by_side_keep_their_own_titles(names):
    table = read({"two.csv": TWO_FIRMS.format(*names)}).dataset.to_frame()
    assert table.groupby("company")["equity"].agg(list).to_dict() == dict(
        zip(names, ([500, 550], [700, 770]), strict=True)
    )


@pytest.mark.parametrize("caption", ["As % of revenue", "У % до валюти балансу", "Темпи зростання, %", "Margins, %"])
def test_amounts_under_a_caption_of_percentages_are_left_out_and_named(caption):
    reading = read({"firm.csv": PERCENTAGES.format(caption)})
    table = reading.dataset.to_frame()
    assert table.filter(["gross_profit", "net_income"]).isna().all(axis=None)
    assert (table["current_ratio"].tolist(), table["current_assets"].tolist()) == ([1.3, 1.6], [8309, 7360])
    assert caption in str(said(reading, "percentage_lines"))


@pytest.mark.parametrize("caption", ["5% senior notes", "Відсотки до сплати", "EPS growth, %"])
def test_an_empty_line_that_mentions_percentages_is_no_such_caption(caption):
    assert by_period(read({"firm.csv": PERCENTAGES.format(caption)}), "net_income") == {"2021": 12.0, "2022": 9.5}


def test_ukrainian_statistics_under_a_table_are_not_firms():
    rows = ["А", "Б", "В", "Медіана", "Мінімум", "Максимальне значення", "Стандартне відхилення"]
    text = "Підприємство;Активи;Виручка\n" + "".join(f"{name};{500 + 7 * n};{90 + n}\n" for n, name in enumerate(rows))
    assert read({"2022.csv": text}).dataset.to_frame()["company"].tolist() == ["А", "Б", "В"]
