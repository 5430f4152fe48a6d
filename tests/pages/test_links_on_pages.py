from finlib.scenario import Scenario
from tests.pages.tables import RATIOS
from tests.visitor import Visitor


def address(visitor):
    return {key: value[0] if isinstance(value, list) else value for key, value in visitor.app.query_params.items()}


def test_the_address_restores_the_sample_and_the_sliders():
    sender = Visitor().open("statements").set("selectbox", "sample", "machine_builders_synthetic")
    sender.open("desirability").set("slider", "Weight: Net margin", 4.0).set("selectbox", "Period", "2022")
    receiver = Visitor(**address(sender)).open("desirability")
    assert receiver.widget("slider", "Weight: Net margin").value == 4.0
    assert receiver.table("Score").equals(sender.table("Score"))


def test_a_link_made_on_uploaded_data_asks_for_the_file_and_then_applies_its_settings():
    sender = Visitor().upload({"ratios.csv": RATIOS}).open("desirability").set("slider", "Weight: Debt ratio", 4.0)
    receiver = Visitor(**address(sender))
    assert "Upload the same files" in receiver.text
    assert not receiver.app.dataframe
    assert receiver.upload({"mine.csv": RATIOS}).open("desirability").table("Score").equals(sender.table("Score"))


def test_a_damaged_link_gives_a_message_and_the_defaults():
    visitor = Visitor(s="not-a-scenario")
    assert "The link is damaged" in visitor.text
    assert "has the best mean rank" in visitor.text
    assert visitor.session.scenario == Scenario()


def test_a_link_to_an_unknown_sample_never_falls_back_in_silence():
    visitor = Visitor(data="../app")
    assert "does not have" in visitor.text
    assert not visitor.app.dataframe


def test_settings_for_indicators_that_the_data_lacks_are_named_and_the_rest_apply():
    sender = (
        Visitor()
        .open("pca")
        .expand("PcaSettings.picker")
        .set("multiselect", "Indicators", ["current_ratio", "debt_ratio", "net_margin"])
    )
    receiver = Visitor(**address(sender) | {"data": "own"}).upload({"ratios.csv": RATIOS})
    assert "Left out, because no firm has them: Net margin." in receiver.text
    assert receiver.open("pca").ranking[-1] == "D"


def test_a_link_says_that_it_leaves_corrections_behind():
    sender = Visitor().open("statements", "Trace and correct").set("text_input", "cell", "1")
    assert "your results may differ" in Visitor(**address(sender)).text
