import copy

import pytest

from grader import solve
from tests.support.slips import Slip, commit
from tests.support.student import Paper, codes, exercise_for, marked
from tests.support.textbook import END, EXPRESSIONS, TWO_AS, Textbook

BOOK = Textbook(EXPRESSIONS)
RIGHT = Paper.worked(BOOK)


def test_a_missed_closure_item_is_charged_once(two_as, right):
    right["states"]["I2"].remove("A -> • b")
    del right["transitions"]["I2"]["b"], right["table"]["2"]["b"]
    report = marked(two_as, right)
    [finding] = report.findings
    assert (finding.code, finding.state) == ("closure-missing-item", "I2")
    assert [place[:3] for place in finding.consequences] == [("transitions", "I2", "b"), ("table", "I2", "b")]
    assert (
        finding.witness.message
        == "On `b b`, your parser stops in I2 at the second `b`, though the grammar derives this sentence."
    )
    # One of three items, in one of seven states, of four points.
    assert finding.points_lost == round(4 / 7 / 3, 2) == round(10 - report.score, 2)


def test_without_follow_through_consequences_cost_their_share(right):
    right["states"]["I2"].remove("A -> • b")
    del right["transitions"]["I2"]["b"], right["table"]["2"]["b"]
    report = marked(exercise_for(Textbook(TWO_AS), rubric={"follow_through": 0, "pass_mark": 0.9}), right)
    assert [task.score for task in report.tasks.values()] == [3.81, 1.8, 3.8]
    assert (report.status, report.passed) == ("incorrect", True)


@pytest.mark.parametrize("carried", [True, False])
def test_any_one_forgotten_item_line_keeps_nine_tenths(expressions, carried):
    for state, items in RIGHT.states.items():
        for item in items:
            if item[1] == 0 and item[0] != BOOK.start:
                paper = commit(RIGHT, [Slip("closure-missing", carried, state, old=item)])
            elif carried:
                paper = Paper.worked(
                    BOOK,
                    *BOOK.collection(
                        lambda key, kernel, s=state, i=item: BOOK.closure(kernel - ({i} if key == s else set()))
                    ),
                )
            else:
                paper = copy.deepcopy(RIGHT)
                paper.states[state].remove(item)
            if item != (BOOK.start, 0, None) or not carried:
                assert 9 <= marked(expressions, paper.answer()).score < 10


def test_never_taking_a_closure_is_no_short_cut(expressions):
    paper = Paper.worked(BOOK, *BOOK.collection(close=lambda key, kernel: kernel))
    report = marked(expressions, paper.answer())
    assert len(paper.states) == 2
    assert codes(report) == ["closure-skipped"]
    assert report.score <= 2.5


def test_writing_everything_everywhere_does_not_pay(expressions):
    paper = copy.deepcopy(RIGHT)
    paper.states = dict.fromkeys(RIGHT.states, set().union(*RIGHT.states.values()))
    assert marked(expressions, paper.answer()).tasks["states"].score <= 0.3 * 4
    paper = copy.deepcopy(RIGHT)
    actions = {action for row in RIGHT.table.values() for cell in row.values() for action in cell}
    paper.table = {key: dict.fromkeys([*BOOK.terminals, END, *BOOK.heads[1:]], actions) for key in RIGHT.table}
    assert marked(expressions, paper.answer()).tasks["table"].score <= 0.3 * 4


def test_an_empty_answer_gets_nothing(expressions):
    report = marked(expressions, {"exercise": expressions.id})
    assert (report.status, report.score, codes(report)) == ("incorrect", 0, ["task-unanswered"] * 3)


def test_rounding_never_hides_a_mistake():
    exercise = exercise_for(BOOK, {"table": 0.1})
    answer = solve(exercise).to_dict()
    del answer["table"]["3"]["+"]
    assert marked(exercise, answer).score == 0.09


def test_each_level_adds_to_the_one_below(two_as, right):
    del right["table"]["4"]["a"]
    score, locations, hints, solution = (
        marked(two_as, right, level).to_dict() for level in ("score", "locations", "hints", "solution")
    )
    assert (score["findings"], score["state_map"], score["score"]) == ([], {}, solution["score"])
    shown = [
        [bool(report["findings"][0][key]) for key in ("line", "hint", "witness", "solution")]
        for report in (locations, hints, solution)
    ]
    assert shown == [[True, False, False, False], [True, True, True, False], [True] * 4]
    assert "reduce by `A -> b`" in solution["findings"][0]["solution"]
