import json

import pytest
import yaml
from jsonschema import Draft202012Validator

from grader import InputError, load_exercise, solve
from grader.exercises.library import Library
from grader.exercises.reading import parse_exercise
from grader.exercises.validation import violations
from grader.lessons.lint import lint
from grader.lessons.solution_formats import SOLUTION_FORMATS
from grader.lessons.template import template
from grader.marking.tasks import KINDS
from tests.conftest import ROOT
from tests.support.student import exercise_from, marked

BUNDLED = sorted((ROOT / "exercises").iterdir())


@pytest.mark.parametrize("path", BUNDLED, ids=lambda path: path.stem)
def test_each_bundled_exercise_is_solved_and_graded(path):
    exercise = load_exercise(path)
    assert (exercise.id, lint(exercise)[1], exercise.remarks) == (path.stem, True, ())
    assert list(violations("exercise", yaml.safe_load(path.read_text("utf-8")))) == []
    assert list(violations("answer", solve(exercise).to_dict())) == []
    for name in ("yaml", "json"):
        report = marked(exercise, SOLUTION_FORMATS[name](solve(exercise)))
        assert (report.status, report.findings) == ("correct", ())
    blank = marked(exercise, template(exercise))
    assert (blank.status, blank.score, blank.notes) == ("incorrect", 0, [])
    assert max(map(len, SOLUTION_FORMATS["text"](solve(exercise)).split("\n"))) <= 80


def test_the_bundled_set_covers_every_kind_of_task():
    exercises, errors = Library(ROOT / "exercises").exercises()
    assert (len(exercises) >= 24, errors) == (True, [])
    assert {task.ask for exercise in exercises for task in exercise.tasks} == set(KINDS)


@pytest.mark.parametrize("path", sorted((ROOT / "schemas").iterdir()), ids=lambda path: path.name)
def test_the_schemas_are_valid_and_describe_every_key(path):
    schema = json.loads(path.read_text("utf-8"))
    Draft202012Validator.check_schema(schema)
    assert all(entry["description"] for entry in schema["properties"].values())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gramar: S -> a", "x.yaml:1: `gramar` is not a key of the file. Did you mean `grammar`?"),
        ("title: x", "x.yaml:1: the file has no `grammar`. Add it."),
        ("grammar: S -> a\nmethod: lr2", "x.yaml:2: `method` cannot be `lr2`."),
        ("grammar: |\n  S -> a\n  oops\n", "x.yaml:3: `oops` is not a production."),
        ("grammar: S -> a\ngrammar: S -> b", "x.yaml:2: `grammar` is given twice"),
        ("grammar:\n- S -> a # b", "x.yaml:2: `# b` can be read as a comment or as symbols."),
        ("grammar: S -> a\nrubric:\n  pass_mark: 60", "x.yaml:3: `pass_mark` must be at most 1."),
        ("grammar: S -> a\ntasks:\n  q1: 2", "x.yaml:3: the task `q1` does not say what it asks."),
        ("grammar: S -> a\ntasks:\n  q: {ask: goto, of: S -> . a}", "x.yaml:3: the task `q` has no `symbol`."),
        (
            "grammar: S -> a\ntasks:\n  q:\n    ask: closure\n    of:\n    - S -> . S",
            "x.yaml:6: `S -> S` is not a production",
        ),
        (
            "grammar: S -> S S | a\ntasks:\n  trace: {input: a a a}",
            "x.yaml:3: on this input the LR(0) parser meets a conflict",
        ),
        ("grammar: S -> a S | b\nconventions: {augment: given}", "x.yaml:1: the first rule cannot be the start rule"),
        ("grammar: S -> a\nprecedence:\n- left: [b]", "x.yaml:3: `b` is neither a terminal nor a production"),
    ],
)
def test_an_error_gives_file_line_and_advice(text, message):
    with pytest.raises(InputError) as raised:
        parse_exercise(text.encode(), "x.yaml")
    assert str(raised.value).startswith(message)
    assert raised.value.advice


@pytest.mark.parametrize(
    ("grammar", "start"),
    [
        ("S' -> S\nS -> a", "S' -> S"),
        ("S -> a S'\nS' -> b", "S'' -> S"),
        ("S' -> a S' | b", "S'' -> S'"),
        ("Z -> S $\nS -> a", "Z -> S"),
    ],
)
def test_the_start_rule(grammar, start):
    assert str(exercise_from(grammar=grammar).grammar.start_rule) == start


def test_bare_symbols_survive_in_an_exercise():
    text = (
        "grammar: |\n  E -> E * E | E - E | 0\nconventions:\n  end_marker: #\nprecedence:\n- left: [-]\n- '%left *'\n"
    )
    construction = parse_exercise(text.encode(), "x.yaml").construction
    assert (construction.grammar.end_marker, [level.members for level in construction.precedence.levels]) == (
        "#",
        [("-",), ("*",)],
    )


def test_an_automaton_past_the_limit_is_an_error_with_a_line():
    with pytest.raises(InputError, match=r"x\.yaml:1: the LR\(0\) automaton has more than the limit of 3 states"):
        solve(parse_exercise(b"grammar: S -> a b c", "x.yaml", limit=3))
