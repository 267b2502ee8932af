import pytest

from grader import load_exercise, solve
from grader.marking.ideas import IDEAS, RELABELLINGS
from tests.marking.examples import EXAMPLES, edited, wrong_answer
from tests.marking.ideas.examples import IDEA_EXAMPLES, cells, parts, sets, settled
from tests.support.student import Paper, codes, exercise_for, exercise_from, marked, places
from tests.support.textbook import TWO_AS, Textbook, parse_rules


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


NATURES = {idea.key: idea.nature for idea in (*IDEAS, *RELABELLINGS)}
ON_OTHER_GRAMMARS = {"first-wrong/empty-too-soon", "cell-wrong/always-reduce"}


def ideas(report):
    return [finding.fingerprint if finding.fingerprint in NATURES else finding.code for finding in report.mistakes]


def test_every_idea_has_an_example():
    assert NATURES.keys() - EXAMPLES.keys() - IDEA_EXAMPLES.keys() == ON_OTHER_GRAMMARS


@pytest.mark.parametrize("key", [key for key in NATURES if key not in ON_OTHER_GRAMMARS])
def test_an_idea_is_the_one_finding_of_its_example_and_costs_as_its_nature_says(key):
    report = marked(*(edited(*IDEA_EXAMPLES[key]) if key in IDEA_EXAMPLES else wrong_answer(key)), "solution")
    assert ideas(report) == [key]
    lost = round(1 - report.score / report.max_score, 6)
    assert {"misconception": lost >= 0.1, "convention": lost <= 0.06}.get(NATURES[key], lost > 0)


def test_an_empty_string_that_is_added_too_soon_is_one_misconception():
    exercise = exercise_from(grammar="S -> A b | B\nA -> a | ε\nB -> A c", tasks={"first": 1})
    first = {"S": "a, b, c, ε", "A": "a, ε", "B": "a, c, ε"}
    assert ideas(marked(exercise, {"first": first})) == ["first-wrong"]
    exercise = exercise_from(grammar="S -> A b | d B\nA -> a | ε\nB -> A c", tasks={"first": 1})
    assert ideas(marked(exercise, {"first": first | {"S": "a, b, d, ε"}})) == ["first-wrong/empty-too-soon"]


def test_reducing_in_every_conflict_is_one_misconception():
    levels = [{"right": ["+"]}, {"left": ["*"]}]
    exercise = exercise_from(grammar="E -> E + E | E * E | ( E ) | id", method="slr1", precedence=levels)
    answer = solve(exercise).to_dict()
    settled("r1", "r1", "r2", "r2")(answer, None)
    assert ideas(marked(exercise, answer)) == ["cell-wrong/always-reduce"]


def test_an_idea_that_one_row_refutes_is_a_repeated_slip_which_costs_no_more():
    exercise, answer = wrong_answer("reduce-everywhere")
    whole = marked(exercise, answer)
    answer["table"]["11"] = solve(exercise).to_dict()["table"]["11"]
    report = marked(exercise, answer)
    assert ideas(report) == ["cell-wrong"]
    assert report.score >= whole.score


@pytest.mark.parametrize("worse", [None, "r3", "s1"])
def test_a_blank_or_worse_entry_never_costs_less_than_the_misconception(worse):
    scores = [
        marked(*edited("precedence", settled(*four))).tasks["table"].score
        for four in (("s4/r1", "s5/r1", "s4/r2", "s5/r2"), ("s4/r1", "s5/r1", "s4/r2", worse or ""), [worse or ""] * 4)
    ]
    assert 3 == scores[0] >= max(scores[1:])


def test_merging_without_uniting_costs_no_less_than_merging():
    def edit(answer, _):
        lost, kept = (answer["transitions"][name]["c"] for name in ("I3", "I2"))
        del answer["states"][lost], answer["table"][lost[1:]]
        answer["transitions"]["I3"]["c"], answer["table"]["3"]["c"] = kept, f"s{kept[1:]}"

    report = marked(*edited("crossed-lr1", edit))
    assert (codes(report), report.score) == (["transition-wrong"], 9)


def test_a_slip_beside_another_numbering_is_found_as_a_slip():
    exercise, answer = edited(*IDEA_EXAMPLES["cell-wrong/numbering"])
    del answer["table"]["6"]["c"]
    assert ideas(marked(exercise, answer)) == ["cell-wrong/numbering", "cell-missing"]


def test_another_numbering_is_found_where_every_row_also_shows_a_misconception():
    exercise, answer = wrong_answer("reduce-on-follow")
    cells(lambda _, symbol, cell: f"r{int(cell[1:]) + 1}" if cell[0] == "r" else cell)(answer, None)
    assert ideas(marked(exercise, answer)) == ["rule-numbers-shifted", "reduce-on-follow"]


def test_a_right_table_loses_nothing_for_unasked_sets_that_are_numbered_otherwise():
    _, answer = edited(*IDEA_EXAMPLES["transition-wrong/numbering"])
    report = marked(exercise_for(Textbook(TWO_AS), {"table": 4}), {part: answer[part] for part in ("states", "table")})
    assert (report.status, [note.fingerprint for note in report.notes]) == ("correct", ["cell-wrong/numbering"])


def test_wrong_rule_numbers_in_an_unasked_table_are_charged_in_the_trace():
    exercise = exercise_for(Textbook(TWO_AS), {"trace": {"input": "a b b"}})
    table = wrong_answer("rule-numbers-shifted")[1]["table"]
    trace = solve(exercise).to_dict()["trace"]
    for row in (row for row in trace if row["action"][0] == "r"):
        row["action"] = f"r{int(row['action'][1:]) + 1}"
    [finding] = marked(exercise, {"table": table, "trace": trace}).mistakes
    assert (finding.code, finding.task) == ("rule-numbers-shifted", "trace")


def test_nothing_is_merged_where_there_is_no_automaton():
    report = marked(*edited("lookahead-steps", parts(q2=["A -> a . A, +", "A -> . a A, +"])))
    assert codes(report) == ["closure-missing-item"]


def test_an_slr_table_for_lr1_is_one_misconception():
    rules = load_exercise("assignments-lr1").grammar.productions[1:]
    table = Paper.worked(Textbook([tuple(rule) for rule in rules], "slr1")).answer(parts=["table"])
    assert codes(marked(exercise_for(Textbook([*map(tuple, rules)], "lr1"), {"table": 4}), table)) == [
        "reduce-on-follow"
    ]


def test_a_grammar_that_is_never_augmented_is_one_finding_in_all_its_tasks():
    def edit(answer, _):
        del answer["rules"]["0"]
        answer.update({name: [item for item in answer[name] if "'" not in item] for name in ("kernel", "complete")})

    assert codes(marked(*edited("decls-items", edit))) == ["not-augmented"]


def _forgotten_thrice(answer, _):
    for state in ("I4", "I6", "I7"):
        answer["states"][state].remove("F -> • id")


def _goto_in_the_next_row(answer, _):
    answer["table"]["1"]["A"] = answer["table"]["2"].pop("A")


def _accepts_too_early(answer, _):
    answer["table"]["5"]["$"] = answer["table"]["1"].pop("$")


@pytest.mark.parametrize(
    ("exercise", "edit", "code"),
    [
        ("expressions-lr0", _forgotten_thrice, "closure-missing-item"),
        ("first-follow", sets("follow", A="b c $", B="c e $"), "follow-wrong"),
        ("two-as", cells(lambda state, _, cell: f"s{state}" if cell.startswith("s") else cell), "cell-wrong"),
        ("two-as", _goto_in_the_next_row, "cell-surplus"),
        ("two-as", _accepts_too_early, "row-missing"),
    ],
)
def test_the_same_slip_in_several_places_is_one_finding(exercise, edit, code):
    [finding] = marked(*edited(exercise, edit)).findings
    assert finding.code == code
    assert any(place.kind == "repeat" for place in finding.consequences)
