from grader import solve
from grader.reports.formats import render
from tests.marking.examples import edited
from tests.support.student import codes, exercise_from, marked


def test_a_cell_is_quoted_as_it_was_written(two_as, right):
    right["table"]["5"]["a"] = "R2"
    assert marked(two_as, right).mistakes[0].hint.startswith("You wrote `R2`.")


def test_a_swapped_lookahead_is_wrong_and_not_one_too_many():
    report = marked(*edited("two-cs-lr1", lambda answer, _: answer["states"].update(I4=["C -> d •, c/$"])))
    assert [finding.message for finding in report.mistakes] == ["I4 has a wrong lookahead on `C -> d •`."]


def test_a_forgotten_accept_has_its_own_hint():
    for name in ("two-as", "expressions"):
        [finding] = marked(*edited(name, lambda answer, _: answer["table"]["1"].pop("$"))).findings
        assert "There the parser accepts" in finding.hint


def test_an_item_keeps_a_head_that_looks_like_a_tag():
    exercise = exercise_from(grammar="<p> -> <b> x </p> | y\n<b> -> z")
    answer = solve(exercise).to_dict()
    answer["states"]["I0"].remove("<p> -> • <b> x </p>")
    assert "`<p> -> • <b> x </p>`" in marked(exercise, answer, "solution").mistakes[0].solution


def test_a_miscopied_item_with_a_comma_is_not_read_as_one_with_a_lookahead():
    def edit(answer, _):
        answer["states"]["I2"] = [item.replace("L , S", "S , L") for item in answer["states"]["I2"]]

    assert codes(marked(*edited("lists", edit))) == ["item-of-no-production"]
    assert marked(*edited("lists", lambda answer, _: answer["states"].update(I3=["S -> x • , $"]))).status == "correct"


def test_people_see_twenty_findings_and_a_count_and_json_has_them_all(two_as, right):
    right["table"] |= {str(state): {"a": "r1"} for state in range(100, 250)}
    report = marked(two_as, right)
    assert len(report.to_dict()["findings"]) == 150
    for name in ("text", "markdown", "html", "junit", "gradescope"):
        shown = " ".join(render(name, [report]).split())
        assert (shown.count("is not a state of this automaton"), "130 more mistakes" in shown) == (20, True), name
