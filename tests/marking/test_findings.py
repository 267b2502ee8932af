import re
import string

import pytest

from grader import load_exercise, solve
from grader.marking.feedback.catalogue import CATALOGUE, CODES
from tests.conftest import ROOT
from tests.marking.examples import EXAMPLES, wrong_answer
from tests.support.student import Paper, codes, exercise_for, exercise_from, marked, places
from tests.support.textbook import EXPRESSIONS, TWO_AS, Textbook, parse_rules


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_code_is_the_one_finding_of_its_example(name):
    code, _, state, _ = EXAMPLES[name]
    report = marked(*wrong_answer(name), "solution")
    assert codes(report) == [code]
    assert report.mistakes[0].points_lost > 0
    if not code.startswith("cores"):
        assert report.mistakes[0].state == state


def test_every_code_has_an_example_and_is_explained():
    assert {code for code, *_ in EXAMPLES.values()} == set(CODES) - {"file-unreadable", "notation"}
    assert set(re.findall(r"^\| `([a-z-]+)`", (ROOT / "docs/findings.md").read_text("utf-8"), re.MULTILINE)) == set(
        CODES
    )


def test_only_solutions_may_hold_the_right_value():
    for wording in CATALOGUE.values():
        assert "right" not in [field for _, field, _, _ in string.Formatter().parse(wording.message + wording.hint)]


def test_findings_come_in_the_order_to_fix_them(two_as, right):
    right["table"]["0"]["a"] = "s4"
    right["states"]["I3"].remove("A -> • b")
    right["states"]["I0"].remove("A -> • b")
    assert places(marked(two_as, right)) == [
        ("closure-missing-item", "I0"),
        ("closure-missing-item", "I3"),
        ("cell-wrong", "I0"),
    ]


def test_a_table_alone_is_aligned_by_its_rows(right):
    table = right["table"] | {"2": {"a": "s3", "b": "s4", "A": "6"}}
    assert places(marked(exercise_for(Textbook(TWO_AS), {"table": 4}), {"table": table})) == [("cell-wrong", "2")]


def test_an_answer_without_a_start_state_is_still_aligned(two_as, right):
    del right["states"]["I0"], right["transitions"]["I0"], right["table"]["0"]
    report = marked(two_as, right)
    assert places(report) == [("state-missing", None)]
    assert report.state_map == {f"I{n}": n for n in range(1, 7)}


def test_a_mistake_in_unmarked_work_is_a_note_until_it_reaches_marked_work(right):
    exercise = exercise_for(Textbook(TWO_AS), {"table": 4})
    right["states"]["I2"].remove("A -> • b")
    del right["exercise"], right["transitions"]
    assert [(f.code, f.severity) for f in marked(exercise, right).findings] == [("closure-missing-item", "note")]
    del right["table"]["2"]["b"]
    report = marked(exercise, right)
    assert (codes(report), report.score) == (["closure-missing-item"], 3.8)


def test_kernels_alone_are_enough_where_they_are_asked():
    exercise = exercise_for(Textbook(EXPRESSIONS), {"states": {"kernel_only": True, "points": 4}, "table": 1})
    answer = solve(exercise).to_dict()
    assert answer["states"]["I4"] == ["F -> ( • E )"]
    assert (
        marked(exercise, answer).status
        == marked(exercise, Paper.worked(Textbook(EXPRESSIONS)).answer()).status
        == "correct"
    )
    answer["states"]["I8"].pop()
    assert places(marked(exercise, answer)) == [("kernel-wrong", "I8")]


def test_a_misconception_costs_at_most_three_tenths_for_what_it_makes_wrong():
    assert marked(*wrong_answer("rule-numbers-shifted")).tasks["table"].score == 2.8


def test_single_steps_are_judged_by_both_witnesses():
    exercise = exercise_for(
        Textbook(EXPRESSIONS),
        {"q": {"ask": "closure", "of": ["E -> E + . T"]}, "g": {"ask": "goto", "of": ["F -> . id"], "symbol": "+"}},
    )
    report = marked(exercise, {"q": ["E -> E + . T", "T -> . T * F"], "g": "none"})
    assert (codes(report), report.tasks["g"].score) == (["closure-missing-item"], 1)
    assert codes(marked(exercise, {"q": solve(exercise).to_dict()["q"], "g": ["F -> id ."]})) == ["kernel-wrong"]


def test_follow_through_runs_from_first_to_class_and_trace():
    book = Textbook(parse_rules("S -> A B | c d; A -> c; B -> b | d"), "slr1")
    tasks = {"first": 1, "follow": 1, "table": 1, "conflicts": 1, "class": {"of": ["slr1"]}, "trace": {"input": "c b"}}
    first = book.first_sets(banned=[("B", "b"), ("B", "d")])
    paper = Paper.worked(book, first=first, follow=book.follow_sets(first))
    paper.trace = paper.run(["c", "b"])
    answer = paper.answer(parts=["first", "follow", "table", "trace"]) | {"conflicts": "none", "class": {"slr1": "yes"}}
    [finding] = marked(exercise_for(book, tasks), answer).findings
    assert (finding.code, finding.symbol) == ("first-wrong", "B")
    assert {place.task for place in finding.consequences} == {"follow", "table", "conflicts", "class", "trace"}


def test_lookaheads_that_stop_after_one_round_are_one_misconception():
    book = Textbook(parse_rules("S -> S S + | S S * | a"), "lr1")
    paper = Paper.worked(book, *book.collection(lambda key, kernel: kernel.union(*map(book.predicted, kernel))))
    assert places(marked(exercise_for(book), paper.answer())) == [("closure-not-repeated", "I0")]


def test_follow_sets_used_as_lookaheads_are_one_misconception():
    rules = parse_rules("S -> L = R | R; L -> * R | id; R -> L")
    paper = Paper.worked(Textbook(rules, "slr1"))
    paper.states = {
        key: {(r, d, s) for r, d, _ in items for s in paper.follow[r[0]]} for key, items in paper.states.items()
    }
    for method in ("lalr1", "lr1"):
        assert codes(marked(exercise_for(Textbook(rules, method)), paper.answer())) == ["reduce-on-follow"]


def test_a_trace_may_end_in_an_error_and_must_reach_it():
    exercise = load_exercise("expressions-trace")
    answer = solve(exercise).to_dict()
    assert (answer["bad"][-1]["input"], answer["bad"][-1]["action"]) == (") $", "error")
    answer["bad"].pop()
    assert codes(marked(exercise, answer)) == ["trace-step-missing"]


def test_conflicts_and_a_trace_need_no_automaton_beside_them():
    exercise = exercise_from(grammar="E -> T + E | T\nT -> x", tasks={"conflicts": 1, "trace": {"input": "x"}})
    trace = "7 | x $ | s9\n7 9 | $ | r3\n7 8 | $ | r2\n7 1 | $ | acc"
    assert marked(exercise, {"conflicts": "q, +, shift/reduce", "trace": trace}).status == "correct"
    assert codes(marked(exercise, {"conflicts": "none", "trace": trace.replace("r2", "r1")})) == [
        "conflict-missing",
        "trace-action-wrong",
    ]


def test_a_looping_table_gets_a_witness():
    exercise = exercise_from(grammar="S -> A\nA -> a", tasks={"states": 1, "table": 1})
    answer = solve(exercise).to_dict()
    answer["table"]["2"]["$"] = "r2"
    assert marked(exercise, answer).mistakes[0].witness[:2] == (("a",), "loops")
