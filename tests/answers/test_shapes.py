"""The reader and the answer schema agree. Editors use the schema, and marking must not need it."""

import json

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

from grader import InputError
from grader.answers.answer_file import open_answer
from grader.answers.shapes import well_formed
from grader.documents.characters import tidy
from grader.documents.nodes import Items, Pairs, Text
from grader.exercises.exercise import HEADER_KEYS
from grader.marking.tasks import KINDS
from grader.resources import schema

SCHEMA = Draft202012Validator(schema("answer"))
PARTS = sorted({*KINDS, *SCHEMA.schema["properties"]} - {*HEADER_KEYS})
VALUES = st.recursive(
    st.just("x"),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["k", "state"]), inner, max_size=2),
    max_leaves=6,
)


def as_node(value, path=()):
    """Each node has its path in place of a line."""
    if isinstance(value, list):
        return Items(tuple(as_node(entry, (*path, n)) for n, entry in enumerate(value)), path)
    if isinstance(value, dict):
        return Pairs(tuple((Text(key, path), as_node(entry, (*path, key))) for key, entry in value.items()), path)
    return Text(value, path)


def assert_agreement(kind, value):
    rejected = []
    well_formed(kind, as_node(value), rejected.append)
    assert {node.line for node in rejected} == {tuple(error.path)[1:] for error in SCHEMA.iter_errors({kind: value})}
    return bool(rejected)


@pytest.mark.parametrize("kind", PARTS)
def test_both_allow_a_part_the_same_depth(kind):
    value, rejected = "x", []
    for depth in range(8):
        rejected.append(assert_agreement(kind, value))
        value = [value] if depth % 2 else {"k": value}
    assert (rejected[0], rejected[-1]) == (False, True)


@settings(max_examples=150)
@given(st.sampled_from(PARTS), st.lists(VALUES, max_size=2), VALUES)
def test_both_reject_the_same_entries(kind, left, right):
    assert_agreement(kind, {"a": left, "b": [{"c": right}]})


@settings(max_examples=150)
@given(st.text("aé語7_.-/ :", min_size=1, max_size=4).map(tidy).filter(bool), st.text("a <:", max_size=3))
@example("a" * 100, "")
@example("a" * 101, "")
def test_both_accept_the_same_header(exercise, student):
    header = {"exercise": exercise, "student": student, "schema": student}
    try:
        is_read = open_answer(json.dumps(header).encode()).exercise == exercise
    except InputError:
        is_read = False
    assert is_read == SCHEMA.is_valid(header)
