import json
from io import BytesIO
from zipfile import ZipFile

import pytest

import finlib
from finlib import Corrections, InputError, Scenario
from finlib.paths import SAMPLE_FOLDER
from finlib.reading import open_files
from finlib.samples import samples
from finlib.sharing.project import open_project, save_project
from finlib.workspace import Workspace


def archive(stored):
    content = BytesIO()
    with ZipFile(content, "w") as project:
        project.writestr("project.json", json.dumps(stored))
    return content.getvalue()


def test_a_project_gives_identical_results_by_every_method():
    path = SAMPLE_FOLDER / "machine_builders_synthetic.csv"
    corrections = Corrections().with_cell("S2001", "2024", "1195", 1234.5)
    workspace = Workspace.of_documents(open_files([("mine.csv", path.read_bytes())]).documents, corrections)
    scenario = Scenario().replace(excluded=["S2002"], gaps="median", harrington={"source": "medians"})

    reopened, restored = open_project(save_project(workspace, scenario))

    assert (restored, reopened.corrections, reopened.sample) == (scenario, corrections, None)
    assert 1234.5 in reopened.reading.dataset.items["current_assets"].tolist()
    for method in finlib.method_ids():
        before = finlib.rank(workspace.reading.dataset, method, scenario).to_frame()
        assert finlib.rank(reopened.reading.dataset, method, restored).to_frame().equals(before), method


@pytest.mark.parametrize("sample", samples())
def test_every_kind_of_source_survives_in_a_project(sample):
    workspace = Workspace.of_sample(sample)
    reopened, _scenario = open_project(save_project(workspace, Scenario()))
    assert reopened.sample == sample
    assert reopened.reading.dataset.to_frame().equals(workspace.reading.dataset.to_frame())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a finlib project"),
        (save_project(Workspace.of_sample("chernivtsi_ratios"), Scenario())[:-40], "damaged"),
        (archive({"version": 9}), "format version 9, from a newer finlib"),
        (archive([]), "no format version"),
        (archive({"version": 1, "documents": 5}), "damaged"),
        (archive({"version": 1, "documents": [], "corrections": {}, "scenario": {"version": 1}}), "no data"),
    ],
    ids=["empty", "cut", "newer", "foreign", "malformed", "hollow"],
)
def test_a_bad_project_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        open_project(content)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"version": 99}', "format version 99, from a newer finlib"),
        ("{}", "no format version"),
        ("company,year", "not valid JSON"),
        ('{"version": 1, "pcа": {}}', "no setting called"),
        ('{"version": 1, "harrington": {"weights": {"net_margin": -1}}}', "harrington.weights.net_margin"),
        ('{"version": 1, "harrington": {"floor": NaN}}', "harrington.floor"),
        ('{"version": 1, "harrington": {"cuts": {"net_margin": [3, 2, 4, 5]}}}', "Cut points must increase"),
        ('{"version": 1, "own_indicators": [{"name": "x", "formula": "cash +"}]}', "character 7"),
    ],
)
def test_a_bad_scenario_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        Scenario.from_json(text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_scenario_saved_again_by_notepad_opens(encoding):
    scenario = Scenario(excluded=["Водоканал"])
    assert Scenario.from_json(scenario.to_json().encode(encoding)) == scenario
