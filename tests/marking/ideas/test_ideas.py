from tests.marking.examples import wrong_answer
from tests.support.student import Paper, codes, exercise_for, marked, places
from tests.support.textbook import Textbook, parse_rules


def test_a_misconception_costs_at_most_three_tenths_for_what_it_makes_wrong():
    assert marked(*wrong_answer("reduce-everywhere")).tasks["table"].score == 2.8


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
