"""Real files, read with no corrections, against the figures printed in them."""

import pandas as pd
import pytest

from finlib.reading import read_paths
from finlib.statements.checks import identity_gaps
from tests.reading.support import by_period

ITEMS = ["total_assets", "current_assets", "current_liabilities", "equity", "revenue", "net_income"]


def test_foreign_statements(outside):
    for case in pd.read_csv(outside / "foreign/expected.csv").itertuples():
        reading = read_paths([outside / "foreign" / name for name in case.files.split("|")])
        period = f"{case.period[:7]}/3m" if "QUARTER" in case.quirks else case.period[:4]
        rows = reading.dataset.to_frame().iloc[reading.dataset.rows_in(period)]
        if len(reading.dataset.firms) > 1:
            rows = rows[rows["company"] == case.company]
        expected = [getattr(case, item) for item in ITEMS]
        assert rows[ITEMS].to_numpy().ravel() == pytest.approx(expected, nan_ok=True), case.case
        assert reading.files[0].unit in (None, case.scale)
        assert not reading.conflicts


@pytest.mark.parametrize(
    ("firm", "net_income"),
    [("00131050", {"2024-03/3m": -1799, "2023-03/3m": -13228}), ("32673400", {"2025": 91059, "2024": 276687})],
)
def test_xml_filings(outside, firm, net_income):
    reading = read_paths(outside.glob(f"filings/{firm}_*"))
    assert list(reading.dataset.firms) == [firm]
    assert by_period(reading, "net_income") == net_income
    assert identity_gaps(reading.dataset).empty


@pytest.mark.parametrize("name", ["water_160_2019_2022.csv", "water_mixed_forms_2019.csv"])
def test_ukrainian_panels(outside, name):
    table = pd.read_csv(outside / "ukraine" / name, dtype={"edrpou": str})
    dataset = read_paths([outside / "ukraine" / name]).dataset
    assert list(dataset.rows["company_id"]) == list(table["edrpou"])
    kept = dataset.given["1495"].notna()
    assert list(dataset.given["1495"][kept]) == list(table["1495"][kept].fillna(0))
    assert (table["1495"][~kept].abs() > 0).sum() == 0


def test_russian_codes_are_refused(outside):
    reading = read_paths([outside / "foreign/rosstat_2012_line_codes.csv"])
    assert [notice.kind for notice in reading.notices] == ["russian_codes"]


def test_a_large_panel_with_outcomes(outside):
    dataset = read_paths([outside / "outcomes/us_listed_firms.csv.gz"]).dataset
    assert (len(dataset), dataset.rows["outcome"].sum()) == (77_332, 608)


def test_the_totals_prove_a_negative_cost(outside):
    dataset = read_paths([outside / "ukraine/water_160_2019_2022.csv"]).dataset
    row = (dataset.rows["company_id"] == "20937068") & (dataset.rows["period"] == "2022")
    assert (dataset.lines["2270"][row] < 0).tolist() == [True]


@pytest.mark.parametrize("name", ["water_160_2019_2022.csv", "machinery_167_2019_2022.csv", "water_14_2019.csv"])
def test_nothing_is_withheld_from_sound_filings(outside, name):
    (report,) = read_paths([outside / "ukraine" / name]).files
    assert report.verdict.state == "checked"
    assert [notice.kind for notice in report.notices if notice.severity != "info"] == []
