"""What each format version stored must open whole, for good. The files in tests/frozen are never edited."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

import finlib
from finlib import Corrections, Scenario
from finlib.sharing.link import sample_from_query, scenario_from_query
from finlib.sharing.project import open_project

FROZEN = Path(__file__).parents[1] / "frozen"
STORED = (FROZEN / "scenario-1.json").read_bytes()


def holds(actual, expected):
    """Later versions may add fields, but not lose or change these."""
    if isinstance(expected, dict):
        return all(key in actual and holds(actual[key], value) for key, value in expected.items() if key != "version")
    if isinstance(expected, list):
        return len(actual) == len(expected) and all(map(holds, actual, expected))
    return actual == expected


def test_scenario_version_1_keeps_every_field_and_runs():
    scenario = Scenario.from_json(STORED)
    assert holds(scenario.model_dump(mode="json"), json.loads(STORED))
    for method in scenario.compared:
        assert finlib.rank(finlib.load_sample(), method, scenario).to_frame()["rank"].iloc[0] == 1


def test_what_version_1_leaves_out_keeps_its_meaning():
    defaults = json.loads((FROZEN / "defaults-1.json").read_bytes())
    assert holds(Scenario.from_json('{"version": 1}').model_dump(mode="json"), defaults)


def test_link_version_1():
    query = dict(parse_qsl((FROZEN / "link-1.txt").read_text().strip()))
    assert scenario_from_query(query) == Scenario.from_json(STORED)
    assert sample_from_query(query) == sample_from_query({}) == "water_utilities_synthetic"


def test_project_and_corrections_version_1():
    workspace, scenario = open_project((FROZEN / "project-1.finlib").read_bytes())
    assert scenario == Scenario.from_json(STORED)
    assert workspace.corrections == Corrections.from_json((FROZEN / "corrections-1.json").read_bytes())
    items = workspace.reading.dataset.to_frame().set_index(["company_id", "period"])
    assert items.loc[("00191000", "2023"), ["total_assets", "equity", "revenue"]].tolist() == [100.5, 40, 250]
    assert len(items) == 4  # two firms of a table, and the two years of an XML filing


def test_project_and_corrections_version_2():
    workspace, scenario = open_project((FROZEN / "project-2.finlib").read_bytes())
    assert scenario == Scenario.from_json((FROZEN / "scenario-2.json").read_bytes())
    assert workspace.corrections == Corrections.from_json((FROZEN / "corrections-2.json").read_bytes())
    draft, data = workspace.documents[0].sheets
    assert (draft.hidden, data.hidden_rows, data.hidden_columns) == (True, (2,), (6,))
    dataset = workspace.reading.dataset
    # A year, six months, 24 weeks and eight months, each of which the corrections point out.
    assert list(finlib.ratios(dataset)["return_on_assets"][:4]) == pytest.approx([0.08, 0.06, 0.08, 0.08])
    assert list(dataset.rows["currency"][:2]) == ["UAH", "EUR"]
    issuer = dataset.to_frame().set_index(["company_id", "period"]).loc["00000026", "2024"]
    assert issuer[["total_assets", "equity", "revenue", "net_income"]].tolist() == [1000, 500, 1200, 80]


def test_corrections_of_version_1_are_saved_as_version_2():
    stored = json.loads((FROZEN / "corrections-1.json").read_bytes())
    assert json.loads(Corrections.from_json(stored).to_json()) == stored | {"version": 2}
    assert Corrections.from_json('{"version": 1}') == Corrections()
