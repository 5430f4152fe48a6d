from finlib.reading import Corrections
from finlib.workspace import Workspace
from tests.reading.support import CASES, opened
from tests.visitor import Visitor


def test_pages_that_rank_keep_naming_whom_the_period_leaves_out():
    visitor = Visitor()
    documents = opened((CASES / "january_year_end.csv").read_bytes()).documents
    visitor.session.load(Workspace.of_documents(documents, Corrections()))

    def captions():
        return " ".join(caption.value for caption in visitor.app.caption)

    visitor.run()
    assert "compared with them: Cedar (01.2024)" in captions()
    visitor.session.scenario = visitor.session.scenario.replace(period="2025")
    visitor.open("models")
    assert "are left out: Alder, Birch" in captions()
