import json
import os
import subprocess
import sys
from math import fsum

import pytest

from grader.exercises.validation import violations
from grader.reports.formats import FORMATS, render
from tests.conftest import ROOT
from tests.support import slips
from tests.support.student import codes, exercise_for, item_text, marked
from tests.support.textbook import METHODS
from tests.support.trials import papers, trials

SUBSETS = [
    ("states", "transitions", "table"),
    ("states",),
    ("table",),
    ("states", "table"),
    ("states", "transitions"),
    ("transitions", "table"),
]


@pytest.mark.parametrize("method", METHODS)
def test_every_renaming_and_reordering_of_a_right_answer_gets_full_marks(method):
    for rng, paper in papers(method, 25, method):
        for parts in SUBSETS:
            report = marked(exercise_for(paper.book, dict.fromkeys(parts, 2)), paper.answer(rng, parts))
            assert (report.status, report.score, report.findings) == ("correct", 2 * len(parts), ())
            assert report.isomorphic
            assert sorted(report.state_map.values()) == list(range(len(paper.states)))


def single_edits(rng, answer, names):
    for name, items in answer["states"].items():
        for position in range(len(items)):
            yield "states", name, items[:position] + items[position + 1 :]
        for item in sorted({item for other in answer["states"].values() for item in other} - set(items))[:2]:
            if not any(own.partition(", ")[0] == item.partition(", ")[0] for own in items):
                yield "states", name, [*items, item]
    for part in ("transitions", "table"):
        for name, row in answer[part].items():
            for symbol, cell in row.items():
                yield part, name, {other: value for other, value in row.items() if other != symbol}
                target = rng.choice([n for n in names if str(n) != cell.lstrip("Is")])
                yield part, name, {**row, symbol: f"s{target}"}


@pytest.mark.parametrize("method", METHODS)
def test_no_single_edit_of_a_right_answer_gets_full_marks(method):
    for rng, paper in papers(f"edits {method}", 4, method):
        exercise, answer = exercise_for(paper.book), paper.answer(rng)
        for part, name, edited in single_edits(rng, answer, list(paper.names.values())):
            report = marked(exercise, {**answer, part: {**answer[part], name: edited}}, "locations")
            assert report.status == "incorrect"
            assert report.score < report.max_score


@pytest.mark.parametrize("method", METHODS)
def test_names_and_order_change_neither_score_nor_codes(method):
    for rng, right in papers(f"order {method}", 40, method):
        found = slips.slipped(rng, right, slips.LR0_SLIPS, rng.choice([1, 2]))
        for parts in SUBSETS if found else ():
            exercise = exercise_for(right.book, dict.fromkeys(parts, 3))
            one, other = (marked(exercise, found[1].answer(rng, parts), "locations") for _ in range(2))
            assert (one.score, codes(one)) == (other.score, codes(other))


@pytest.mark.parametrize("method", METHODS)
def test_one_slip_gives_one_finding_in_the_right_place(method):
    results = list(trials("ci", 200, method, whole_unit=True, level="solution"))
    assert sum(trial.succeeded for trial in results) >= 198
    for trial in results:
        report = trial.report
        assert report.status == "incorrect"
        assert 0 <= report.score < report.max_score
        assert fsum(finding.points_lost for finding in report.findings) == pytest.approx(
            report.max_score - report.score
        )
    assert [list(violations("report", trial.report.to_dict())) for trial in results[:40]] == [[]] * 40


@pytest.mark.parametrize(("count", "total", "least"), [(1, 400, 398), (2, 60, 57), (3, 40, 38)])
def test_independent_lr0_slips_give_as_many_findings(count, total, least):
    assert sum(trial.succeeded for trial in trials("ci", total, count=count, level="locations")) >= least


def test_unmarked_work_never_excuses_a_wrong_table():
    for rng, right in papers("evidence", 80):
        found = slips.slipped(rng, right, slips.LR0_SLIPS)
        if found:
            report = marked(exercise_for(right.book, {"table": 4}), found[1].answer(rng))
            alone = marked(exercise_for(right.book, {"table": 4}), found[1].answer(rng, ["table"]))
            assert (report.score == 4) == (report.status == "correct") == (alone.status == "correct")


def test_below_solution_no_format_shows_a_missing_item_or_a_right_cell():
    checked = 0
    for rng, right in papers("spoilers", 70):
        found = slips.slipped(rng, right, ("closure-missing", "kernel-missing", "cell-missing"))
        if not found:
            continue
        [slip], paper = found
        exercise, answer = exercise_for(right.book), paper.answer(rng)
        if slip.kind == "cell-missing":
            kind, what = slip.old
            if kind == "reduce" and what == right.book.start:
                continue
            secrets = [f" to I{paper.names[what]}."] if kind == "go" else ["reduce by `"]
            secrets.append(paper.action_text(right.book.terminals[0], slip.old))
        else:
            secrets = [f"`{item_text(*slip.old[:2])}`"]
        told = marked(exercise, answer, "solution").mistakes[0]
        if not any(secret in (told.solution or "") for secret in secrets):
            continue
        checked += 1
        for level in ("score", "locations", "hints"):
            report = marked(exercise, answer, level)
            for name in FORMATS:
                shown = render(name, [report]).replace("\\u2022", "•")
                # A page repeats what the student wrote, which is no secret; so only findings are searched there.
                assert not any(secret in shown for secret in (secrets[:1] if name == "html" else secrets)), (
                    name,
                    level,
                )
    assert checked > 25


def test_the_report_is_the_same_under_any_hash_seed(tmp_path):
    for number, trial in enumerate(trials("hash", 30, "lalr1", count=1, whole_unit=True)):
        book = trial.paper.book
        tasks = {task.name: {"input": list(task.input)} if task.input else 1 for task in trial.exercise.tasks}
        (tmp_path / f"g{number}.json").write_text(
            json.dumps({"grammar": book.grammar_lines(), "method": book.method, "tasks": tasks})
        )
        (tmp_path / f"a{number}.txt").write_text(json.dumps({"exercise": f"g{number}", **trial.answer}))
    command = [
        sys.executable,
        "-m",
        "grader",
        "check",
        "--exercises",
        tmp_path,
        "--format",
        "json",
        "--feedback",
        "solution",
    ]
    outputs = {
        subprocess.run(
            [*command, *sorted(tmp_path.glob("*.txt"))],
            env={**os.environ, "PYTHONHASHSEED": seed},
            capture_output=True,
            cwd=ROOT,
        ).stdout
        for seed in "123"
    }
    assert [output.count(b'"incorrect"') for output in outputs] == [30]
