"""The forms used before 2013, in sheets and in documents."""

from pathlib import Path

import pytest

from finlib.reading import Corrections
from tests.reading.published import WRITERS, balance, changed, income, rtf, table
from tests.reading.support import by_period, cells, column, delimited, read, refusal, said, xlsx

CASE = Path(__file__).with_name("cases") / "before_2013.csv"
ASSETS = cells("""
залишкова вартість|030|500|540
Довгострокові біологічні активи|035|70|60
Усього за розділом I|080|570|600
Виробничі запаси|100|200|220
Товари|140|85|70
Грошові кошти в національній валюті|230|80|75
в іноземній валюті|240|10|25
Усього за розділом II|260|375|390
Витрати майбутніх періодів|270|5|10
Баланс|280|950|1000
""")
SOURCES = cells("""
Статутний капітал|300|1700|1700
Нерозподілений прибуток (непокритий збиток)|350|(1280)|(1200)
Усього за розділом I|380|420|500
Забезпечення виплат персоналу|400|-|30
Усього за розділом II|430|-|30
Довгострокові кредити банків|440|340|270
Усього за розділом III|480|340|270
Кредиторська заборгованість за товари|530|190|185
Усього за розділом IV|620|190|185
Доходи майбутніх періодів|630|-|15
Баланс|640|950|1000
""")
INCOME = cells("""
Дохід (виручка) від реалізації|010|1440|1080
Податок на додану вартість|015|(240)|(180)
Чистий дохід (виручка) від реалізації|035|1200|900
Собівартість реалізованої продукції|040|(1080)|(925)
Валовий прибуток|050|120|-
збиток|055|( - )|(25)
Прибуток від операційної діяльності|100|120|-
збиток|105|( - )|(25)
Фінансові витрати|140|(20)|( - )
Прибуток до оподаткування|170|100|-
збиток|175|( - )|(25)
Податок на прибуток|180|20|-
Чистий прибуток|220|80|-
збиток|225|( - )|(25)
Матеріальні затрати|230|1000|900
Амортизація|260|80|25
Разом|280|1080|925
""")
EXPECTED = {
    "total_assets": (1000, 950),
    "current_assets": (400, 380),
    "inventories": (290, 285),
    "cash": (100, 90),
    "equity": (500, 420),
    "long_term_liabilities": (300, 340),
    "current_liabilities": (200, 190),
    "revenue": (1200, 900),
    "ebit": (120, -25),
    "net_income": (80, -25),
    "depreciation": (80, 25),
    "2300": (-20, 0),
}


def figures(reading, items=EXPECTED):
    return {item: tuple(by_period(reading, item).get(year) for year in ("2010", "2009")) for item in items}


def forms(assets=ASSETS):
    return [
        *balance(assets, SOURCES, title=("Баланс", "на 31 грудня 2010 р."), day=""),
        *income(INCOME, title=("Звіт про фінансові результати", "за 2010 р."), day=""),
    ]


def in_a_sheet(parts):
    return xlsx({"Форми": [[part] if isinstance(part, str) else part for part in parts]})


@pytest.mark.parametrize("heading", ["Код рядка", "№ р."])
def test_the_case_of_a_printed_form(heading):
    reading = read(CASE.read_text("utf-8").replace("Код рядка", heading))
    expected = {"total_assets": (1000, 950), "current_assets": (400, 380), "equity": (500, 420)}
    expected |= {"revenue": (1200, 900), "net_income": (80, 60)}
    assert figures(reading, expected) == expected
    assert (list(reading.dataset.firms), reading.files[0].verdict.state) == (["00000026"], "checked")


@pytest.mark.parametrize("write", [in_a_sheet, *WRITERS.values()], ids=["xlsx", *WRITERS])
def test_each_code_means_what_it_does_on_its_own_form(write):
    reading = read(write(forms()))
    assert figures(reading) == EXPECTED
    assert [str(notice) for notice in reading.notices if notice.severity != "info"] == []
    assert reading.origins(0)["1195"].heading.startswith("260") and " + 270" in reading.origins(0)["1195"].heading


def test_an_old_form_in_a_document_must_add_up_too():
    reading = read(rtf(forms(changed(ASSETS, "280", 3, "100"))))
    assert by_period(reading, "total_assets") == {}
    assert "does not add up" in said(reading, "form_refused")


def test_both_forms_under_one_row_of_years_with_codes_that_lost_their_zero():
    lines = [[name, int(code), a, b] for name, code, a, b in ASSETS + SOURCES]
    lines += [[name, int(code), b, a] for name, code, a, b in INCOME]
    reading = read(xlsx({"Вільха": [["Показник", "Код рядка", 2009, 2010], *lines]}))
    items = EXPECTED.keys() - {"inventories"}
    assert figures(reading, items) == {item: EXPECTED[item] for item in items}


@pytest.mark.parametrize(
    "headings", ["260|270|280|380|620|035|220", "ф1 р.260|Ф.1 270|ф1_280|ф1_380|ф1_620|ф2 р.035|Ф.2 220"]
)
def test_a_row_for_each_firm(headings):
    reading = read(delimited(f"Підприємство|Рік|{headings}\nА|2010|390|10|1000|500|200|1200|80"))
    items = ("current_assets", "total_assets", "equity", "revenue", "net_income")
    assert [column(reading, item)["А", "2010"] for item in items] == [400, 1000, 500, 1200, 80]


@pytest.mark.parametrize("write", [in_a_sheet, rtf])
def test_the_small_firms_income_statement(write):
    lines = cells("""
    Дохід від реалізації|010|120,0|60,0\nНепрямі податки|020|(20,0)|(10,0)\nЧистий дохід (010 - 020)|030|100,0|50,0
    Разом чисті доходи|070|100,0|50,0\nСобівартість|080|(70,0)|(55,5)\nРазом витрати|120|(70,0)|(55,5)
    Результат до оподаткування|130|30,0|(5,5)\nПодаток на прибуток|140|(6,0)|-\nЧистий прибуток|150|24,0|(5,5)""")
    reading = read(write(income(lines, title=("Звіт про фінансові результати", "за 2010 р."), day="")))
    assert figures(reading, ["gross_profit", "net_income"]) == {"gross_profit": (30, -5.5), "net_income": (24, -5.5)}
    assert set(reading.dataset.rows["form"]) == {"small"}


@pytest.mark.parametrize("write", [in_a_sheet, rtf])
def test_the_old_cash_flow_form_is_not_taken_for_another(write):
    flows = cells("Прибуток до оподаткування|010|9|9\nАмортизація|020|9|9\nЧистий рух|170|9|9\nДивіденди|220|9|9")
    parts = [*forms(), "Звіт про рух грошових коштів", *table("Стаття", flows, ["За звітний період", "За минулий"])]
    reading = read(write(parts))
    assert (figures(reading), reading.conflicts) == (EXPECTED, ())


def test_a_part_of_inventories_is_not_all_of_them_and_a_mapping_wins():
    file = {"a.csv": "Актив;Код рядка;2011\nВиробничі запаси;100;5\nУсього за розділом II;260;6\nБаланс;280;11"}
    assert (by_period(read(file), "raw_materials"), by_period(read(file), "inventories")) == ({"2011": 5}, {})
    mapped = read(file, Corrections().with_target("a.csv", "100 Виробничі запаси", "inventories"))
    assert by_period(mapped, "inventories") == {"2011": 5}


@pytest.mark.parametrize(
    "file",
    [
        "name,year,080,260,280\nA,2011,5,6,11",
        "Актив;Код;2009\nДенежные средства;260;6\nИтого по разделу II;290;9\nБаланс;300;11\nДоходы;640;1",
    ],
    ids=["on either form", "Russian"],
)
def test_codes_whose_form_cannot_be_told_are_refused(file):
    assert refusal(file).kind == "old_codes"
