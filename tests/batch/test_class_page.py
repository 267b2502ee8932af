from grader.batch import class_page
from grader.marking.differences import Wording
from tests.support.files import RIGHT


def test_a_misconceptions_hint_may_name_a_state_and_be_one_sentence(batch, monkeypatch):
    wording = Wording("Reductions are misplaced.", "In {state}, {method} reduces under every terminal.")
    monkeypatch.setitem(class_page.NAMED_IDEAS, "reduce-on-follow", wording)
    batch({"ada.yaml": RIGHT.replace("r1 | r1 | r1", "   |    | r1")})
    assert "“In …, LR(0) reduces under every terminal.”" in (batch.out / "index.html").read_text("utf-8")
