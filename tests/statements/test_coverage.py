"""The default period, and whom it leaves out."""

import pytest
from click.testing import CliRunner

from finlib import Scenario
from finlib.cli import main
from finlib.study import Study
from tests.reading.support import CASES, read


def study(rows):
    """Each row is `firm:period`."""
    return Study(
        read("firm,period,assets,revenue" + "".join(f"\n{row.replace(':', ',')},9,1" for row in rows.split())).dataset
    )


def told(study, **settings):
    return {notice.kind: str(notice) for notice in study.mismatches(Scenario(**settings))}


def test_a_january_year_end_does_not_empty_the_ranking():
    def rank(*options):
        result = CliRunner().invoke(
            main, ["rank", str(CASES / "january_year_end.csv"), "--method", "zmijewski", *options]
        )
        return sorted(
            line.split(",,")[0] + line.split(",")[2] for line in result.stdout.splitlines()[1:]
        ), result.stderr

    firms, said = rank()
    assert firms == ["Alder2024", "Birch2024", "Cedar2024"]
    assert "more than six months from others compared with them: Cedar (01.2024)." in said
    firms, said = rank("--period", "2025")
    assert firms == ["Cedar2025"]
    assert "2 firms have no figures for “2025” and are left out: Alder, Birch." in said


@pytest.mark.parametrize(
    ("rows", "period"),
    [
        ("A:2023 B:2023 A:2024", "2023"),  # half is not most
        ("A:2023 B:2023 C:2023 A:2024 B:2024", "2024"),
        ("A:2020 B:2020 C:2021 D:2021 E:2022", "2021"),  # no year holds most, so the last that is nearly the fullest
        ("A:2023 A:2024Q1 B:2024Q1 C:2024Q1", "2024-03/3m"),
        ("A:2023 B:2023 A:2024Q1 B:2024Q1", "2023"),
    ],
)
def test_the_default_period_is_the_latest_with_most_firms(rows, period):
    assert study(rows).period(Scenario()) == period


def test_a_firm_that_the_user_left_out_is_not_named():
    firms = study("A:2024 B:2024 C:2023")
    assert told(firms)["absent_firms"].endswith(": C.")
    assert told(firms, excluded=["C"]) == told(firms, period="all") == {}


def test_all_periods_names_the_interim_ones_that_it_leaves_out():
    said = told(study("A:2023 B:2023 A:2024Q1 C:2024Q1 D:2023"), period="all")
    assert said["absent_firms"].endswith(": C.")
    assert said["absent_periods"].endswith("Left out: 3 months to 03.2024.")


@pytest.mark.parametrize(
    ("rows", "named"),
    [
        ("A:2024-12-31 B:2024-06-30 C:2024-12-31", None),
        ("A:2024-12-31 B:2024-05-31 C:2024-12-31", "B (05.2024)"),
        ("A:2024-03-31 B:2024-03-31 C:2024-12-31", "C (12.2024)"),
        ("A:2024 B:2024 C:2024-02-29", "C (02.2024)"),
    ],
)
def test_closing_dates_over_six_months_apart(rows, named):
    said = told(study(rows))
    assert said.get("closings_apart", "").rpartition(": ")[2] == (f"{named}." if named else "")
