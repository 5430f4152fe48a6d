"""A correction or a restatement replaces what it corrects."""

import json

import pytest

from finlib.reading import read_paths
from tests.reading.support import CASES, by_period, filing, read, said


@pytest.mark.parametrize("order", [1, -1])
def test_a_correction_of_the_same_day_wins(order):
    reading = read_paths([CASES / "same_day_original.xml", CASES / "same_day_corrected.xml"][::order])
    assert by_period(reading, "net_income") == {"2024": -40}
    assert "same_day_corrected.xml is a later version" in said(reading, "skipped_filing")


def test_counters_are_numbers_and_the_day_comes_before_them():
    ninth, tenth = (filing("S01 001", C_DOC_STAN=3, C_DOC_TYPE=n, B1300=n) for n in (9, 10))
    assert by_period(read({"a.xml": ninth, "b.xml": tenth}), "total_assets") == {"2023": 10}
    next_day = filing("S01 001", filled="02032024", B1300=11)
    assert by_period(read({"b.xml": tenth, "c.xml": next_day}), "total_assets") == {"2023": 11}


def facts(**concepts):
    """Each fact is `(year, value, the year it was filed in)`."""

    def fact(concept, year, value, filed):
        start = {"start": f"{year}-01-01"} if "Revenue" in concept else {}
        return {"end": f"{year}-12-31", "val": value, "form": "10-K", "filed": f"{filed}-03-01", **start}

    concepts = {"Assets": [(2022, 5000, 2023), (2023, 5000, 2024)]} | concepts
    described = {name: {"units": {"USD": [fact(name, *each) for each in found]}} for name, found in concepts.items()}
    return read(json.dumps({"cik": 7, "entityName": "Zed", "facts": {"us-gaap": described}}))


def test_a_restatement_under_another_concept_wins():
    reading = facts(
        Revenues=[(2022, 1000, 2023)],
        RevenueFromContractWithCustomerExcludingAssessedTax=[(2022, 900, 2024), (2023, 950, 2024)],
    )
    assert by_period(reading, "revenue") == {"2022": 900, "2023": 950}


def test_a_part_that_is_only_repeated_restates_nothing():
    reading = facts(
        Revenues=[(2022, 1000, 2023)],
        RevenueFromContractWithCustomerExcludingAssessedTax=[(2022, 100, 2023), (2022, 100, 2024)],
    )
    assert by_period(reading, "revenue") == {"2022": 1000}


def test_an_old_balance_in_a_later_note_restates_nothing():
    reading = facts(
        CashAndCashEquivalentsAtCarryingValue=[(2022, 50, 2023), (2023, 60, 2025)],
        CashAndCashEquivalents=[(2022, 55, 2025)],
    )
    assert by_period(reading, "cash") == {"2022": 50, "2023": 60}
