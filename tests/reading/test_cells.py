"""Numbers, periods and headings, one cell at a time."""

import pytest

from finlib.indicators.catalogue import CATALOGUE
from finlib.locale import LANGUAGES, using_language
from finlib.reading import Corrections
from finlib.reading.words.dates import When, parse_period
from finlib.reading.words.vocabulary import recognise, unit_in
from finlib.statements.items import ITEMS
from tests.reading.support import column, delimited, read, refusal, said, xlsx


def table(*values, separator=";", heading="equity"):
    return delimited([["company", heading], *([f"F{n}", value] for n, value in enumerate(values))], separator)


def equity(reading):
    return list(column(reading, "equity").values())


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 234,5", 1234.5),
        ("1\u00a0234,5", 1234.5),
        ("1\u202f234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1'234.5", 1234.5),
        ("17,55,986", 1755986),
        ("(862)", -862),
        ("( 1 799 )", -1799),
        ("−5", -5),
        ("5-", -5),
        ("+5", 5),
        ("12,5%", 0.125),
        ("(12.5%)", -0.125),
        ("$1,234.50", 1234.5),
        ("-$5", -5),
        ("$(5)", -5),
        ("1 200 грн", 1200),
        ("1,5E+06", 1.5e6),
        ("2.5B", 2.5e9),
    ],
)
def test_numbers_as_people_write_them(text, value):
    assert equity(read(table(text))) == [pytest.approx(value)]


@pytest.mark.parametrize(("other", "expected"), [("0,5", 1234), ("0.5", 1.234), ("1.000.000", 1234)])
def test_other_cells_settle_an_ambiguous_mark(other, expected):
    assert equity(read(table("1.234", other)))[0] == expected


def test_an_ambiguous_mark_is_a_question_until_it_is_answered():
    text = table("1,234", "25")
    error = refusal(text)
    assert error.kind == "number_style"
    assert all(part in str(error) for part in ("data.csv", "B2", "1,234"))
    assert [heading.text for heading in read(text).files[0].headings] == ["company", "equity"]
    for style, value in (("point", 1234), ("comma", 1.234)):
        assert equity(read(text, Corrections().with_file("data.csv", number_style=style))) == [value, 25]


def test_an_industry_code_does_not_decide_the_style():
    assert equity(read("company;kved;equity\nA;36.00;1.234\nB;36.00;2,5\n")) == [1234, 2.5]


def test_no_style_applies_to_the_numbers_of_a_workbook():
    book = xlsx({"Data": [["company", "equity"], ["A", 1.234], ["B", "1.234,5"]]})
    assert equity(read({"a.xlsx": book})) == [1.234, 1234.5]


@pytest.mark.parametrize("text", ["12a", "1,2,3", "inf", "1e999", "#DIV/0!", "5 6"])
def test_a_bad_cell_is_named_and_stays_missing_even_on_a_form(text):
    reading = read(delimited([["company", "1195", "1300"], ["A", text, "9"], ["B", "4", "9"]]))
    assert column(reading, "1195") == {("B", ""): 4}
    assert f"B2 “{text}”" in said(reading, "not_a_number")


@pytest.mark.parametrize("text", ["", "-", "—", "n/a", "None", "н/д"])
def test_marks_for_nothing_are_missing_without_a_warning(text):
    reading = read(table(text, "3"))
    assert equity(reading) == [3]
    assert all(notice.severity == "info" for notice in reading.notices)


def test_a_percent_heading_scales_bare_numbers_once():
    reading = read(table("12,5", "8%", heading="Рентабельність активів, %"))
    assert list(column(reading, "return_on_assets").values()) == [0.125, 0.08]
    assert "looks like percentages" in said(read(table("12,5", heading="ROA")), "percent")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, (2019, 12, 12)) for text in ("2019", "2019.0", "2019 р.", "2019р", "FY2019", "FY19", "2018/19")),
        *((text, (2019, 12, 0)) for text in ("31.12.2019", "12/31/2019", "2019-12-31 00:00:00", "20191231")),
        *((text, (2019, 12, 0)) for text in ("Dec. 31, 2019", "на 31 грудня 2019 р.", "31-Dec-19", "2019-12")),
        ("на 01.01.2020", (2019, 12, 0)),
        ("Q2 2024", (2024, 6, 3)),
        ("2024Q2", (2024, 6, 3)),
        ("ІІІ квартал 2024", (2024, 9, 3)),
        ("за 9 місяців 2024 року", (2024, 9, 9)),
        ("I півріччя 2024", (2024, 6, 6)),
        ("6 Months Ended Mar. 29, 2025", (2025, 3, 6)),
        ("2024-03/3m", (2024, 3, 3)),
    ],
)
def test_periods(text, expected):
    assert parse_period(text) == When.of(*expected)


@pytest.mark.parametrize("text", ["TTM", "2020/2019", "1195", "20190", "2019.5", "Revenue 2019", "31.02.2019"])
def test_what_is_not_a_period(text):
    assert parse_period(text) is None


@pytest.mark.parametrize(
    ("heading", "target"),
    [
        *((text, "1195") for text in ("1195", "р.1195", "Рядок 1195", "line_1195", "Оборотні активи (1195)")),
        *((text, "current_assets") for text in ("TotalCurrentAssets", "us-gaap:AssetsCurrent", "act")),
        *((text, "current_assets") for text in ("II. Оборотнi активи, тис. грн", "ОБОРОТНЫЕ АКТИВЫ")),
        ("Поточні зобов’язання", "current_liabilities"),
        ("Чистий прибуток (збиток)", "net_income"),
        ("Total liabilities & equity", "equity_and_liabilities"),
        ("Income (loss) before provision for income taxes", "pretax_profit"),
        *((text, None) for text in ("Other current assets", "Revenue growth", "Revenue 2010", "1595+1695")),
        *((text, None) for text in ("Liabilities (other)", "Net income per share", "Change in inventories")),
    ],
)
def test_headings(heading, target):
    term = recognise(heading)
    assert (term and term.target) == target


@pytest.mark.parametrize("language", LANGUAGES)
def test_display_names_are_recognised(language):
    entries = (*ITEMS.values(), *CATALOGUE.values())
    with using_language(language):
        found = {entry.id: term.target if (term := recognise(str(entry.name))) else None for entry in entries}
    assert found == {entry.id: entry.id for entry in entries}


@pytest.mark.parametrize(
    ("text", "unit"),
    [("тис. грн", 1000), ("shares in Thousands, $ in Millions", 10**6), ("Виручка, грн", 1), ("Тиса", None)],
)
def test_units(text, unit):
    assert unit_in(text) == unit
