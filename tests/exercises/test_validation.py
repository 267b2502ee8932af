"""Users' exercises are validated. Marking needs no jsonschema, which cannot be had everywhere."""

import json
import subprocess
import sys
from hashlib import sha256

import pytest

from grader import InputError
from grader.exercises.reading import parse_exercise
from tests.conftest import ROOT
from tests.support.files import RIGHT, WRONG, write_folder

TWO_AS = (ROOT / "exercises/two-as.yaml").read_text("utf-8")
ANSWERS = {
    "right.yaml": RIGHT,
    "wrong.yaml": WRONG,
    "deep.yaml": "exercise: two-as\ntable: [[[[[[[s3]]]]]]]",
    "path.yaml": "exercise: ../two-as",
    "nested-id.json": '{"exercise": ["two-as"], "student": {"a": []}}',
    "unknown.yaml": "exercise: three-as",
    "pasted.yaml": "exercise: lists\nstates: |\n  **I0**: $S' \\to \\cdot S$\nfirst: [",
}


def without_jsonschema(code, *arguments, cwd):
    blocked = f"import sys; sys.modules['jsonschema'] = None\n{code}"
    return subprocess.run([sys.executable, "-c", blocked, *arguments], cwd=cwd, capture_output=True, encoding="utf-8")


def test_the_digests_are_those_of_the_bundled_exercises():
    """Each of them is checked against the schema in `test_exercises.py`."""
    paths = sorted((ROOT / "exercises").iterdir())
    digests = {f"{sha256(path.read_text('utf-8').encode()).hexdigest()}  exercises/{path.name}" for path in paths}
    listed = set((ROOT / "grader/exercises/bundled.sha256").read_text().splitlines())
    assert listed == digests, "Run: sha256sum exercises/* > grader/exercises/bundled.sha256"


def test_any_answer_to_a_bundled_exercise_is_marked_alike_without_jsonschema(run, tmp_path):
    write_folder(tmp_path, ANSWERS | {"exercises/two-as.yaml": TWO_AS})
    command = ["check", *ANSWERS, "--format", "json"]
    done = without_jsonschema("from grader.__main__ import start; start()", *command, cwd=tmp_path)
    assert done.stdout == run(*command).stdout
    statuses = [json.loads(line)["status"] for line in done.stdout.splitlines()]
    assert statuses == ["correct", "incorrect", "incorrect", "unreadable", "unreadable", "unreadable", "incorrect"]


def test_an_exercise_that_was_validated_elsewhere_needs_no_jsonschema(tmp_path):
    write_folder(tmp_path, {"a.yaml": WRONG})
    code = """
from grader import grade
from grader.exercises.reading import parse_exercise
print(grade(parse_exercise(b"grammar: [S -> A A, A -> a A | b]", "own.yaml", validated=True), "a.yaml").score)
"""
    assert without_jsonschema(code, cwd=tmp_path).stdout == "9.81\n"


def test_a_bundled_exercise_that_was_edited_is_validated():
    with pytest.raises(InputError, match="`metod` is not a key"):
        parse_exercise(f"{TWO_AS}metod: lr1\n".encode(), str(ROOT / "exercises/two-as.yaml"))
