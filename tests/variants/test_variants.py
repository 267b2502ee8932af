from hashlib import sha256

import pytest
import yaml

from grader import InputError, load_exercise, solve
from grader.exercises.reading import parse_exercise
from grader.variants.generate import generate
from grader.variants.likeness import settling_precedence
from tests.conftest import ROOT
from tests.support.student import exercise_from
from tests.support.variants import canonical, faults


def variant_of(model, seed):
    return parse_exercise(generate(model, seed).text.encode(), "variant.yaml")


@pytest.mark.parametrize("path", sorted((ROOT / "exercises").iterdir()), ids=lambda path: path.stem)
def test_variants_are_new_and_as_hard_as_their_model(path):
    model = load_exercise(path)
    # `B -> B a | b` has four states, and no other grammar of its kind is within 15% of its size.
    excused = {"states", "cells"} if len(model.construction.automaton) == 4 else set()
    for seed in "ab":
        assert set(faults(model, generate(model, seed).text)[0]) <= excused


@pytest.mark.parametrize("name", ["expressions", "ambiguous-expressions"])
def test_variants_of_a_small_language_are_small_languages_and_differ(name):
    variants = [variant_of(load_exercise(name), str(seed)) for seed in range(40)]
    assert sum(any(len(terminal) > 1 for terminal in variant.grammar.terminals) for variant in variants) >= 36
    assert len(set(map(canonical, variants))) >= 38


def test_a_grammar_in_letters_gets_letters():
    assert set(variant_of(load_exercise("two-as"), "a").grammar.terminals) <= set("abcdef")


def test_the_end_marker_is_never_a_terminal():
    model = exercise_from(grammar="L -> L , x | x | ( L )", method="slr1", conventions={"end_marker": "id"})
    assert all("id" not in variant_of(model, seed).grammar.terminals for seed in "abc")


def test_signs_bind_as_they_usually_do():
    ambiguous = exercise_from(grammar="E -> E * E | E ^ E | E - E | E + E | id", method="slr1").construction
    assert [(level.associativity, level.members) for level in settling_precedence(ambiguous).levels] == [
        ("left", ("+", "-")),
        ("left", ("*",)),
        ("right", ("^",)),
    ]


def test_a_structure_in_use_is_given_again_only_if_there_is_no_other():
    model = load_exercise("lists")
    first = generate(model, "a")
    assert generate(model, "a", avoid={first.structure}).structure != first.structure

    class Everything:
        def __contains__(self, structure):
            return True

    assert generate(model, "a", avoid=Everything()) == first


@pytest.mark.parametrize(
    ("model", "digest"), [("expressions", "05eef1ffd878529f"), ("two-cs-lalr", "fa68f91a2242f171")]
)
def test_a_seed_always_gives_the_same_file(run, model, digest):
    """Drafts on the site name a variant by its seed. If this must change, give the site's ids a new version."""
    texts = {run("generate", "--like", model, "--seed", "spring", PYTHONHASHSEED=seed).stdout for seed in "12"}
    assert [sha256(text.encode()).hexdigest()[:16] for text in texts] == [digest]


def test_a_new_trace_ends_as_the_models_does():
    variant = variant_of(load_exercise("expressions-trace"), "a")
    answer = solve(variant).to_dict()
    assert [answer[task][-1]["action"] for task in ("good", "bad")] == ["acc", "error"]


@pytest.mark.parametrize("name", ["precedence", "dangling-else"])
def test_a_new_trace_needs_the_precedence_as_the_models_does(name):
    for seed in "abcd":
        fields = yaml.safe_load(generate(load_exercise(name), seed).text)
        with pytest.raises(InputError, match="conflict"):
            solve(exercise_from(**fields | {"precedence": []})).to_dict()


@pytest.mark.parametrize("seed", ["71", "72", "192"])
def test_a_walk_that_meets_no_suitable_trace_need_not_be_repeated(monkeypatch, seed):
    monkeypatch.setattr("grader.variants.generate._WALKS", 1)
    model = load_exercise("dangling-else")
    assert faults(model, generate(model, seed).text)[0] == []
