from hashlib import sha256

import pytest

from grader import load_exercise, solve
from grader.course.variants.generate import generate
from grader.files.exercise_reader import parse_exercise
from grader.reports.solutions import answer_yaml
from tests.conftest import ROOT
from tests.course.conftest import marks
from tests.support.variants import faults


@pytest.mark.parametrize("path", sorted((ROOT / "exercises").iterdir()), ids=lambda path: path.stem)
def test_variants_are_new_and_as_hard_as_their_model(path):
    model = load_exercise(path)
    # `B -> B a | b` has four states, and no other grammar of its kind is within 15% of its size.
    excused = {"states", "cells"} if len(model.construction.automaton) == 4 else set()
    for seed in "ab":
        assert set(faults(model, generate(model, seed).text)[0]) <= excused


def test_a_seed_always_gives_the_same_file(run):
    """Drafts on the site name a variant by its seed. If this must change, give the site's ids a new version."""
    texts = {run("generate", "--like", "precedence", "--seed", "spring", PYTHONHASHSEED=seed).stdout for seed in "12"}
    assert [sha256(text.encode()).hexdigest()[:16] for text in texts] == ["3bfcb1cb125093c7"]


def test_a_new_trace_ends_as_the_models_does():
    variant = parse_exercise(generate(load_exercise("expressions-trace"), "a").text.encode(), "variant.yaml")
    answer = solve(variant).to_dict()
    assert [answer[task][-1]["action"] for task in ("good", "bad")] == ["acc", "error"]


def test_each_student_is_marked_against_their_own_variant(run, batch, tmp_path):
    (tmp_path / "class.csv").write_text("name,id\nJane Doe,1\nJane Doe,2\nBo Li,3\nCy Ng,4\n")
    command = ("generate", "--like", "expressions", "--roster", "class.csv", "--out", "handouts")
    assert "Wrote 4 exercises" in run(*command, "--seed", "x").stdout
    assert "kept 4" in run(*command, "--seed", "y").stdout
    answers = {path.stem[-1]: solve(load_exercise(path)).to_dict() for path in (tmp_path / "handouts").iterdir()}
    answers["2"]["exercise"] = "expressions"
    files = {"doejane_1_7_a.yaml": "1", "doejane_2_8_a.yaml": "2", "libo_3_9_a.yaml": "4"}
    export = b"Student,ID,Section,Lab (9)\nDoe,1,A,\nDoe,2,A,\n"
    rows = batch(
        {name: answer_yaml(answers[n]) for name, n in files.items()},
        folder=tmp_path / "handouts",
        roster=tmp_path / "class.csv",
        gradebook=export,
    )
    assert marks(rows) == [
        ("Bo Li", "0", "other exercise"),
        ("Cy Ng", "0", "missing"),
        ("Jane Doe (1)", "10", "correct"),
        ("Jane Doe (2)", "10", "correct"),
    ]
    assert (batch.out / "gradebook.csv").read_bytes() == export.replace(b"A,\n", b"A,10.00\n")
