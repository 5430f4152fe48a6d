import io
import json

import pandas as pd
import pytest
from click.testing import CliRunner

import finlib
from finlib.cli import main
from finlib.sharing.project import save_project
from finlib.workspace import Workspace
from tests.pages.tables import ODD, ODD_NAMES, ONE_FIRM, RATIOS


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in {"ratios.csv": RATIOS + "E,,1,0.5\n", "solo.csv": ONE_FIRM, "odd.csv": ODD}.items():
        (tmp_path / name).write_text(content, "utf-8")
    return lambda line: CliRunner().invoke(main, line.split(), catch_exceptions=False)


def table(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.BytesIO(result.stdout_bytes), dtype=str, keep_default_na=False)


def test_read_prints_items_given_and_derived(run):
    items = table(run("read solo.csv"))
    assert items.columns[:4].tolist() == ["company", "company_id", "period", "total_assets"]
    assert items["total_liabilities"].astype(float).tolist() == [50, 55, 62, 66]


def test_names_and_ids_come_out_as_typed(run):
    items = table(run("read odd.csv"))
    assert items["company"].tolist() == ODD_NAMES
    assert items["company_id"].iloc[0] == "00191000"
    assert "'=1+1;" in run("read odd.csv --excel").stdout


def test_rank_lists_the_unranked_last_with_the_cause_and_keeps_notices_apart(run):
    result = run("rank ratios.csv --method pca")
    ranking = table(result)
    assert ranking.columns.tolist() == ["company", "company_id", "period", "score", "rank", "level", "note"]
    assert ranking["rank"].tolist() == ["1", "2", "3", "4", ""]
    assert ranking.iloc[-1][["company", "note"]].tolist() == ["E", "Missing: Return on assets"]
    assert "The first component holds" in result.stderr


def test_scores_come_at_full_precision_for_the_period_asked(run):
    score = -0.3877 - 1.0736 * 55 / 32 + 0.0579 * 55 / 110
    assert float(table(run("rank solo.csv --method altman_two_factor --period 2021"))["score"][0]) == pytest.approx(
        score, abs=1e-14
    )
    assert len(table(run("rank solo.csv --method altman_two_factor --period all"))) == 4


def test_a_scenario_applies_as_far_as_the_data_allows(run, tmp_path):
    (tmp_path / "s.json").write_text(
        json.dumps({"version": 1, "places": {"indicators": ["current_ratio", "net_margin"]}})
    )
    result = run("rank ratios.csv --method sum_of_places --scenario s.json")
    assert table(result)["company"][0] == "B"
    assert result.stderr.count("no firm has them: Net margin") == 1


def test_corrections_apply(run, tmp_path):
    (tmp_path / "c.json").write_text(finlib.Corrections().with_cell("1", "2020", "revenue", 7).to_json())
    assert float(table(run("read solo.csv --corrections c.json"))["revenue"][0]) == 7


def test_a_project_brings_its_own_scenario(run, tmp_path):
    content = save_project(Workspace.of_sample("chernivtsi_ratios"), finlib.Scenario(period="2008"))
    (tmp_path / "case.finlib").write_bytes(content)
    assert table(run("rank case.finlib --method two_stage"))["level"].tolist() == ["passed", "excluded", "excluded"]


def test_one_missing_file_among_several_is_named(run):
    result = run("read solo.csv absent.csv")
    assert len(table(result)) == 4
    assert "absent.csv" in result.stderr


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("read absent.csv", "absent.csv"),
        ("rank solo.csv --method altman", "There is no method “altman”"),
        ("rank solo.csv --method lis --period 1999", "2020, 2021, 2022, 2023, all"),
        ("rank solo.csv --method pca", "at least two"),
        ("rank solo.csv --method pca --scenario solo.csv", "not a scenario"),
        ("rank solo.csv --method pca --scenario absent.json", "absent.json"),
    ],
)
def test_refused_input_exits_2_with_one_message(run, line, message):
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
    assert result.stderr.count("error:") == 1


def test_the_yardstick_flag_overrides_the_scenario(run, tmp_path):
    (tmp_path / "wild.csv").write_text("company,current_ratio,equity_ratio\nA,500,0.25\nB,2,0.5\n")
    (tmp_path / "peers.json").write_text('{"version": 2, "yardstick": "peers"}')
    for flags, best in (("", 250.25), ("--yardstick peers", 1.5), ("--scenario peers.json --yardstick paper", 250.25)):
        assert float(table(run(f"rank wild.csv --method rating_number {flags}"))["score"][0]) == best
    assert run("report wild.csv --yardstick peers --output out.xlsx").exit_code == 0


@pytest.mark.parametrize("command", ["read odd.csv", "read odd.csv --excel", "rank ratios.csv --method pca"])
def test_output_holds_what_would_be_printed(run, tmp_path, command):
    (tmp_path / "звіт.csv").write_text("an earlier result")
    written = run(f"{command} --output звіт.csv")
    assert (written.exit_code, written.stdout) == (0, "")
    assert (tmp_path / "звіт.csv").read_bytes() == run(command).stdout_bytes


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("read solo.csv --output ./solo.csv", "holds the data"),
        ("read . --output solo.csv", "holds the data"),
        ("read solo.csv --output link.csv", "holds the data"),
        ("rank solo.csv --method pca --scenario mine.json --output mine.json", "holds the data"),
        ("read solo.csv --output absent/out.csv", "could not be written"),
        ("read solo.csv --output .", "could not be written"),
        (f"read solo.csv --output {'x' * 300}.csv", "could not be written"),
        ("read solo.csv --output out.xlsx", "writes CSV"),
        ("read absent.csv --output solo.csv", "no such file"),
    ],
)
def test_output_never_costs_a_file(run, tmp_path, command, words):
    (tmp_path / "mine.json").write_text('{"version": 1}')
    (tmp_path / "link.csv").hardlink_to(tmp_path / "solo.csv")
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    result = run(command)
    assert (result.exit_code, words in result.stderr) == (2, True)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


def test_verdicts_other_than_checked_are_told_with_the_gravest_notice_first(run, tmp_path):
    for name, row in {"good": "A,100,40,60", "typo": "B,100,40,6o", "bad": "C,100,400,60"}.items():
        (tmp_path / f"{name}.csv").write_text(f"firm,total_assets,equity,total_liabilities\n{row}")
    assert run("read good.csv").stderr == ""
    withheld, failed, typo, unchecked = run("read good.csv typo.csv bad.csv").stderr.splitlines()
    assert withheld.startswith("warning: bad.csv: The other figures contradict")
    assert failed.startswith("warning: bad.csv: Its sums fail")
    assert "not a number" in typo
    assert unchecked.startswith("info: These files could not be checked")
