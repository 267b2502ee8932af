import json
from math import fsum

import pytest

from grader import InputError, solve
from grader.exercises.validation import violations
from grader.marking.report import Override
from grader.reports.formats import FORMATS, render
from tests.support.student import exercise_for, marked
from tests.support.textbook import EXPRESSIONS, Textbook

BOOK = Textbook(EXPRESSIONS, "slr1")
WITH_BONUS = {"follow": {"points": 2, "bonus": True}, "states": 0, "table": 9}


def solved(tasks, **rubric):
    exercise = exercise_for(BOOK, tasks, rubric=rubric)
    return exercise, solve(exercise).to_dict()


def test_each_mistake_costs_at_least_the_mistake_cost_up_to_its_tasks():
    exercise, answer = solved({"follow": 0.5, "states": 3, "table": 4}, mistake_cost=1)
    answer["follow"]["F"].remove(")")
    del answer["table"]["0"]["E"], answer["table"]["7"]["id"]
    report = marked(exercise, answer)
    assert ([finding.points_lost for finding in report.findings], report.score) == ([0.5, 1, 1], 5)


def test_the_total_is_rounded_down_after_the_losses_are_added_but_full_marks_stay():
    exercise, answer = solved({"follow": 0.25, "table": 9}, round_to=0.5, pass_mark=0.96)
    assert marked(exercise, answer).score == 9.25
    del answer["table"]["0"]["E"], answer["table"]["7"]["id"]
    report = marked(exercise, answer)
    assert (report.score, report.passed, [finding.points_lost for finding in report.findings]) == (
        8.5,
        False,
        [0.2, 0.2],
    )
    assert "add up to 8.85, which is rounded down to a multiple of 0.5" in render("text", [report])


def test_a_task_without_points_gets_feedback_only():
    exercise, answer = solved({"states": 0, "table": 9})
    answer["states"]["I4"].remove("F -> • id")
    report = marked(exercise, answer)
    assert (report.status, report.passed, report.score) == ("correct", True, 9)
    assert [(f.code, f.severity, bool(f.hint)) for f in report.findings] == [("closure-missing-item", "note", True)]


def test_a_bonus_adds_to_the_score_and_every_format_takes_it():
    report = marked(*solved(WITH_BONUS))
    assert (report.status, report.score, report.max_score) == ("correct", 11, 9)
    assert report.to_dict()["tasks"]["follow"] == {"score": 2, "max_score": 2, "bonus": True}
    assert list(violations("report", report.to_dict())) == []
    assert all("11" in render(name, [report]) for name in FORMATS if name != "junit")
    tests = json.loads(render("gradescope", [report]))["tests"]
    assert [(test["score"], test["max_score"]) for test in tests] == [(2, 0), (0, 0), (9, 9)]


def test_a_bonus_that_is_left_out_fails_nothing():
    exercise, answer = solved(WITH_BONUS)
    del answer["follow"], answer["states"]
    report = marked(exercise, answer)
    assert (report.status, report.passed, report.score, report.mistakes) == ("correct", True, 9, [])
    assert fsum(finding.points_lost for finding in report.findings) == 2
    assert 'failures="0"' in render("junit", [report])
    assert '"failed"' not in render("gradescope", [report])


def test_a_bonus_makes_up_for_no_mistake_and_excuses_none():
    exercise, answer = solved(WITH_BONUS)
    answer["follow"]["F"].remove(")")
    del answer["table"]["5"][")"], answer["table"]["11"][")"]
    report = marked(exercise, answer)
    assert report.score > report.max_score
    assert (report.status, report.passed, report.tasks["table"].score) == ("incorrect", False, 8.8)
    assert report.overridden([Override("follow", 2, "")]).status == "incorrect"
    assert report.overridden([Override("table", 9, "")]).status == "correct"


def test_an_exercise_needs_a_task_that_counts():
    with pytest.raises(InputError, match="no task counts"):
        exercise_for(BOOK, {"states": 0, "table": {"bonus": True}})
