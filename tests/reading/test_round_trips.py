"""The same figures, however they are written, give the same items."""

import csv
from itertools import product

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from finlib.paths import SAMPLE_FOLDER
from finlib.reading import read_paths
from finlib.reading.proof.identities import IDENTITIES
from finlib.statements.items import ITEMS
from tests.reading.support import column, delimited, read, xlsx

STYLES = {
    "plain": lambda value: f"{value:.2f}",
    "english": lambda value: f"{value:,.2f}",
    "ukrainian": lambda value: f"{value:,.2f}".translate({44: "\u00a0", 46: ",", 45: "−"}),
    "german": lambda value: f"{value:,.2f}".translate({44: ".", 46: ","}),
    "accounting": lambda value: f"${value:,.2f}" if value >= 0 else f"(${-value:,.2f})",
}
# Random figures would contradict each other in any items that a sum ties together.
TIED = {name for identity in IDENTITIES for name in identity.terms} - {"total_assets", "revenue"}
SIGNED = [item.id for item in ITEMS.values() if not item.unsigned and item.id not in TIED]


def firms_in_rows(firms, years, items, value):
    return [["Firm", "Year", *items], *([f, y, *(value(f, y, i) for i in items)] for f, y in product(firms, years))]


def long(firms, years, items, value):
    return [["Firm", "Year", "Item", "Value"], *([*key, value(*key)] for key in product(firms, years, items))]


def periods_in_columns(firms, years, items, value):
    body = ([f, i, *(value(f, y, i) for y in years)] for f, i in product(firms, items))
    return [["Firm", "Item", *years], *body]


def firms_in_columns(*data):
    return list(zip(*firms_in_rows(*data), strict=True))


def stacked(firms, years, items, value):
    def statement(firm):
        return [[f"Company: {firm}"], ["", *years], *([i, *(value(firm, y, i) for y in years)] for i in items), []]

    return [row for firm in firms for row in statement(firm)]


@pytest.mark.parametrize("layout", [firms_in_rows, long, periods_in_columns, firms_in_columns, stacked])
@settings(max_examples=15)
@given(
    firms=st.lists(st.sampled_from(["Альфа", "ТОВ «Бета, К»", 'Big "Z"', "NA", "a;b"]), min_size=1, unique=True),
    years=st.lists(st.integers(1998, 2025), min_size=1, max_size=4, unique=True),
    items=st.lists(st.sampled_from(SIGNED), min_size=2, max_size=6, unique=True),
    style=st.sampled_from([*STYLES, "workbook"]),
    separator=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    random=st.randoms(use_true_random=True),
)
def test_a_random_dataset_reads_back(layout, firms, years, items, style, separator, encoding, random):
    values = {key: random.randint(-(10**9), 10**9) / 100 for key in product(firms, years, items)}
    rows = layout(firms, years, items, lambda *key: STYLES.get(style, float)(values[key]))
    dataset = read(xlsx({"Data": rows}) if style == "workbook" else delimited(rows, separator).encode(encoding)).dataset
    keys = list(zip(dataset.rows["company"], dataset.rows["period"].astype(int), strict=True))
    found = {(*key, item): dataset.given[item][row] for row, key in enumerate(keys) for item in dataset.given}
    assert found == values


@pytest.mark.parametrize(
    ("encoding", "separator", "case", "decimal"),
    [("cp1251", ";", str.upper, ","), ("utf-16", "\t", str.title, ","), ("utf-8-sig", "|", str.lower, ".")],
)
@pytest.mark.parametrize("sample", ["water_utilities_synthetic.csv", "chernivtsi_ratios.csv"])
def test_samples_saved_another_way(sample, encoding, separator, case, decimal):
    headings, *rows = csv.reader((SAMPLE_FOLDER / sample).read_text("utf-8-sig").splitlines())
    rows = [list(map(case, headings)), *([cell.replace(".", decimal) for cell in row] for row in rows)]
    again = read(delimited(rows, separator).encode(encoding)).dataset
    pd.testing.assert_frame_equal(again.given, read_paths([SAMPLE_FOLDER / sample]).dataset.given)


@pytest.mark.parametrize(
    "sample", ["water_utilities_synthetic.csv", "water_utilities_scores.csv", "machinery_group_means.csv"]
)
def test_an_exported_dataset_reads_back(sample):
    frame = read_paths([SAMPLE_FOLDER / sample]).dataset.to_frame()
    ukrainian = frame.rename(columns={"company": "Підприємство", "company_id": "Код", "period": "Період"})
    for text in (frame.to_csv(index=False), "\ufeff" + ukrainian.to_csv(index=False, sep=";", decimal=",")):
        pd.testing.assert_frame_equal(read(text).dataset.to_frame(), frame)


def test_the_papers_tables():
    scores = read_paths([SAMPLE_FOLDER / "water_utilities_scores.csv"])
    assert column(scores, "column:minfin_score")["Київводоканал", "2019"] == 0.015
    means = read_paths([SAMPLE_FOLDER / "machinery_group_means.csv"])
    assert column(means, "net_margin")["Bankrupt firms", ""] == -0.6764


def test_outcomes():
    reading = read("company,failed,equity,cash\nA,1,1,1\nB,ні,1,1\nC,,1,1\nD,maybe,1,1")
    assert reading.dataset.rows["outcome"].fillna(-1).tolist() == [1, 0, -1, -1]
    assert "B5" in str(reading.notices[0])
