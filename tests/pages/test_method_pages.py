import numpy as np
import pytest

from finlib.scenario import Scenario
from finlib.ui.shell import PAGES
from tests.pages.tables import ONE_FIRM, RATIOS
from tests.visitor import Visitor


@pytest.fixture
def visitor():
    return Visitor()


def test_the_app_opens_on_a_finished_ranking(visitor):
    assert "has the best mean rank" in visitor.text
    assert "Sample: Water utilities (synthetic)" in visitor.text
    assert visitor.tab("Side by side").charts
    assert visitor.table("Consensus")["Consensus"].iloc[0] == 1
    assert visitor.widget("button", "Upload your statements")


@pytest.mark.parametrize("language", ["en", "uk"])
def test_every_tab_of_every_page_draws_the_sample(language):
    visitor = Visitor(lang=language)
    for page in PAGES:
        visitor.open(page)
        for tab in range(len(visitor.app.tabs)):
            visitor.tab(tab)
            assert not visitor.app.error, (page, tab)
            assert visitor.text, (page, tab)


@pytest.mark.parametrize(
    ("page", "tab", "formula"),
    [
        ("pca", None, "F = z·w / √λ"),
        ("desirability", None, "D = exp(Σ wᵢ · ln dᵢ)"),
        ("rating", "Stage two: distance", "P = √Σ wᵢ · (1 − Kᵢ / refᵢ)²"),
        ("weighted", None, "I = exp(Σ wᵢ · ln Aᵢ)"),
        ("models", "One model", "aᵢ · Xᵢ"),
    ],
)
def test_the_working_is_one_click_away(visitor, page, tab, formula):
    visitor.open(page, tab)
    assert formula not in visitor.text
    assert formula in visitor.expand("working").text


def test_a_weight_decides_between_two_firms_and_the_baseline_shows_it(visitor):
    visitor.upload({"ratios.csv": RATIOS}).open("desirability").click("Pin as baseline")
    visitor.set("slider", "Weight: Debt ratio", 0.0).set("slider", "Weight: Current ratio", 0.0)
    assert visitor.ranking == ["A", "C", "B", "D"]
    visitor.set("slider", "Weight: Current ratio", 1.0).set("slider", "Weight: Return on assets", 0.0)
    assert visitor.ranking == ["B", "A", "C", "D"]
    assert "Against the baseline, 3 firms" in visitor.text
    assert "B" in visitor.table("Places gained")["Firm"].tolist()


def test_data_and_weights_survive_a_change_of_page(visitor):
    visitor.upload({"ratios.csv": RATIOS}).open("desirability").set("slider", "Weight: Debt ratio", 3.0)
    visitor.open("pca").open("rankings").open("desirability")
    assert visitor.widget("slider", "Weight: Debt ratio").value == 3.0
    assert sorted(visitor.ranking) == ["A", "B", "C", "D"]


def test_all_weights_zero_gives_a_sentence_and_keeps_the_sliders(visitor):
    visitor.open("desirability")
    labels = [slider.label for slider in visitor.sliders if slider.label.startswith("Weight")]
    for label in labels:
        visitor.set("slider", label, 0.0)
    assert "All the weights are zero" in visitor.text
    assert "comes first" in visitor.set("slider", labels[0], 1.0).text


def test_a_cut_point_out_of_order_is_refused_and_springs_back(visitor):
    visitor.open("desirability", "Curves and cut points").set("selectbox", "Indicator", "net_margin")
    visitor.set("slider", "Cut point for d = 0.37", 0.06)
    assert "Cut points must increase" in visitor.text
    assert visitor.widget("slider", "Cut point for d = 0.37").value == 0.0306


def test_cut_points_are_derived_and_reset_with_one_click_each(visitor):
    visitor.open("desirability", "Curves and cut points").set("selectbox", "Indicator", "net_margin")
    margins = visitor.session.cohort.values("net_margin")
    assert margins.mean() < 0  # so the paper's rule cannot give rising points, and quintiles stand in
    top = visitor.click("harrington.derive").widget("slider", "Cut point for d = 0.80").value
    assert top == pytest.approx(np.quantile(margins, 0.8))
    assert "quintiles are used" in visitor.text
    assert visitor.click("Reset to the paper").widget("slider", "Cut point for d = 0.80").value == 0.0687


def test_level_bounds_that_coincide_are_refused(visitor):
    visitor.open("pca").set("slider", "High from", 0.3)
    assert "Level bounds must increase" in visitor.text
    assert visitor.session.scenario == Scenario()


def test_a_slider_whose_limits_coincide_becomes_a_sentence(visitor):
    visitor.upload({"same.csv": "company,grade,failed\nA,2,0\nB,2,1\nC,2,0\n"}).open("validation", "Cut-off")
    assert "there is nothing to choose between" in visitor.text


def test_a_failed_pca_test_is_said_plainly_and_its_remedy_works(visitor):
    visitor.open("pca").set("slider", "Share of variance required", 0.7)
    assert "short of the 70% required" in visitor.text
    assert visitor.panel("ranking")
    assert len(visitor.click("pca.remove").session.scenario.pca.indicators) == 4


def test_one_firm_gets_desirability_and_models_and_a_sentence_from_pca(visitor):
    visitor.upload({"solo.csv": ONE_FIRM})
    assert "Solo scores" in visitor.open("desirability").text
    assert "methods that judge Solo" in visitor.open("models").text
    assert "needs at least two" in visitor.open("pca").text
    assert "The financial condition of Solo at the end of 2023 is mixed" in visitor.open("rankings").text


def test_a_model_names_the_item_it_lacks(visitor):
    visitor.open("models", "One model").set("selectbox", "Model", "altman_1968")
    assert "Missing: Market value of equity" in visitor.text


def test_a_model_is_tuned_switched_to_its_printed_form_and_reset(visitor):
    visitor.open("models", "One model").set("selectbox", "Model", "altman_private")
    assert "0.42·X4" in visitor.text
    assert "Distress < 1.23 < Grey zone < 2.9 < Safe" in visitor.text
    assert "0.424·X4" in visitor.set("toggle", "models.printed", True).text
    assert " 1·X4" in visitor.set("slider", "X4 · Equity to liabilities", 1.0).text
    assert " 0.5·X4" in visitor.set("slider", "X4 · Equity to liabilities", "0,5").text
    assert "“half” is not a number" in visitor.set("slider", "X4 · Equity to liabilities", "half").text
    assert visitor.widget("slider", "X4 · Equity to liabilities").value == 0.5
    assert "0.424·X4" in visitor.click("Reset the figures").text


def test_an_own_indicator_and_model_work_like_built_in_ones(visitor):
    visitor.upload({"solo.csv": ONE_FIRM}).open("indicators", "Your own")
    visitor.widget("text_input", "Name").set_value("Cover")
    visitor.widget("text_input", "Formula").set_value("cash / (revenue")
    assert "character 16" in visitor.click("Save the indicator").text
    visitor.widget("text_input", "Formula").set_value("equity / revenue")
    visitor.click("Save the indicator").open("models", "Your own model").set("multiselect", "Indicators", ["own:Cover"])
    visitor.set("text_input", "Name", "Mine").set("text_input", "Coefficient: Cover", "2,0")
    visitor.set("text_input", "own_model.bounds", "0,5").set("text_input", "own_model.zones", "Poor; Fine")
    visitor.click("Save the model").tab("One model").set("selectbox", "Model", "own:Mine")
    assert "Solo scores 0.983. Its level is “Fine”." in visitor.text  # 2 × 59/120


def test_the_language_switch_loses_nothing(visitor):
    visitor.upload({"ratios.csv": RATIOS}).open("desirability").set("slider", "Weight: Debt ratio", 3.0)
    before = visitor.session.scenario
    visitor.set("segmented_control", "language", "uk")
    assert visitor.app.title[0].value == "Бажаність"
    assert visitor.session.scenario == before
    assert 3.0 in [slider.value for slider in visitor.sliders]


def test_a_table_gets_rounded_figures_since_the_browser_would_cut_them(visitor):
    visitor.upload({"solo.csv": ONE_FIRM}).open("models", "One model").set("selectbox", "Model", "altman_two_factor")
    assert visitor.table("Score")["Score"].tolist() == [-1.789]  # −0.3877 − 1.0736 × 60/45 + 0.0579 × 66/125 = −1.7886
