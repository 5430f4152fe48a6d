"""What charts and headlines say of a field too long to show whole."""

import numpy as np
import pytest

import finlib
from finlib.analysis.comparison import consensus
from finlib.charts.rankings import ranking_chart, slope_chart
from finlib.locale import using_language
from finlib.presenting.findings import comparison_finding, finding, verdict_count
from finlib.presenting.tables import comparison_table
from finlib.study import Study
from tests.builders import ITEMS, firms, run, table


def by_columns(**columns):
    dataset = table(**{f"column:{name}": values for name, values in columns.items()})
    return [run(dataset, f"column:{name}") for name in columns]


def test_the_leader_is_worded_as_a_mean_rank_and_its_challenger_is_named():
    # A is second everywhere; B wins twice and is last once: means of 2 and 2⅓.
    results = by_columns(x=[4, 5, 3, 2, 1], y=[4, 5, 1, 2, 3], z=[4, 1, 2, 5, 3])
    assert (
        str(comparison_finding(results))
        == "A has the best mean rank, 2.0 over 3 methods. Yet B beats it under 2 of the 3."
    )


def test_a_firm_that_under_half_of_the_methods_place_has_no_consensus_rank():
    results = by_columns(w=[9, 8, 1, 2], x=[None, 8, 1, 2], y=[None, None, 1, 2], z=[None, None, 1, 2])
    assert consensus(results)["rank"].sort_index().tolist() == pytest.approx([np.nan, 1, 3, 2], nan_ok=True)
    assert comparison_table(results)["Note"].tolist() == ["", "", "", "Placed by under half of the methods"]


def test_headlines_are_sentences_in_both_languages():
    result = run(table(net_margin=[0.5, 0.4, 0.04, -1, None]), "harrington")
    verdicts = [run(firms(ITEMS), method) for method in ("springate", "taffler", "altman_private")]
    assert str(finding(result)).endswith(
        "The level is “High” for 2 firms, “Medium” for 1 and “Low” for 1. There is no score for 1 firm."
    )
    assert str(verdict_count(verdicts, 0)) == "All 3 methods find A sound."
    with using_language("uk"):
        assert "«Високий» у 2 підприємств, «Середній» у 1 та «Низький» у 1" in str(finding(result))


@pytest.fixture(scope="module")
def results():
    return Study(finlib.load_sample("whole_industry_synthetic")).compared(finlib.Scenario(yardstick="peers"))


def test_bars_show_the_break_and_the_whole_field_with_its_bounds(results):
    data = ranking_chart(results[0]).data
    assert [slot[4:] for slot in data["breaks"]["slot"]] == ["⋮ 87 more firms"]
    assert data["rows"]["slot"].iloc[13] < data["breaks"]["slot"].iloc[0] < data["rows"]["slot"].iloc[14]
    assert (len(data["field"]), data["rules"]["value"].tolist()) == (108, [0.3, 0.6])


def test_each_name_stands_at_its_line_on_the_scale_of_every_column(results):
    data = slope_chart(results).data
    heights = data["rows"].pivot(index="firm", columns="column", values="height")
    assert heights.iloc[:, 0].tolist() == data["names"]["height"].tolist()
    assert np.diff(data["names"]["height"]).min() == pytest.approx(1)
    firsts = data["rows"][data["rows"]["tip"].str.endswith(": 1")]
    assert set(firsts["height"]) == {data["names"]["height"].iloc[0]}
    assert data["folds"]["label"].tolist() == ["ranks 15–101"]
