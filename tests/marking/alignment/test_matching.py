from tests.support.student import exercise_for, marked, places
from tests.support.textbook import TWO_AS, Textbook


def test_a_table_alone_is_aligned_by_its_rows(right):
    table = right["table"] | {"2": {"a": "s3", "b": "s4", "A": "6"}}
    assert places(marked(exercise_for(Textbook(TWO_AS), {"table": 4}), {"table": table})) == [("cell-wrong", "2")]


def test_an_answer_without_a_start_state_is_still_aligned(two_as, right):
    del right["states"]["I0"], right["transitions"]["I0"], right["table"]["0"]
    report = marked(two_as, right)
    assert places(report) == [("state-missing", None)]
    assert report.state_map == {f"I{n}": n for n in range(1, 7)}
