from tests.support.student import codes, exercise_for, marked, places
from tests.support.textbook import TWO_AS, Textbook


def test_findings_come_in_the_order_to_fix_them(two_as, right):
    right["table"]["0"]["a"] = "s4"
    right["states"]["I3"].remove("A -> • a A")
    right["states"]["I0"].remove("A -> • b")
    assert places(marked(two_as, right)) == [
        ("closure-missing-item", "I0"),
        ("closure-missing-item", "I3"),
        ("cell-wrong", "I0"),
    ]


def test_a_mistake_in_unmarked_work_is_a_note_until_it_reaches_marked_work(right):
    exercise = exercise_for(Textbook(TWO_AS), {"table": 4})
    right["states"]["I2"].remove("A -> • b")
    del right["exercise"], right["transitions"]
    assert [(f.code, f.severity) for f in marked(exercise, right).findings] == [("closure-missing-item", "note")]
    del right["table"]["2"]["b"]
    report = marked(exercise, right)
    assert (codes(report), report.score) == (["closure-missing-item"], 3.8)
