"""A variant of an exercise. The search is bounded by counts, never by time, so a seed gives the same one anywhere."""

from collections.abc import Collection, Iterator, Sequence
from hashlib import sha256
from typing import NamedTuple

from grader.documents.errors import InputError
from grader.exercises.exercise import AUTOMATON_KINDS, Exercise
from grader.lr.construction import Construction
from grader.variants.composing import composed
from grader.variants.dice import Dice
from grader.variants.likeness import Likeness, Rules, structure
from grader.variants.questions import new_tasks
from grader.variants.walking import Walk, lettered
from grader.variants.writing import exercise_file

_TOLERANCE, _WIDE_TOLERANCE = 0.15, 0.5
_WALKS = 12
_MODEL_IN_ID, _SEED_IN_ID = 80, 8
"""Together they fit in an id, which has at most 100 characters."""


class Variant(NamedTuple):
    id: str
    text: str
    """The exercise file."""
    structure: str


def generate(
    model: Exercise, seed: str, name: str = "", assigned_to: Sequence[str] = (), avoid: Collection[str] = ()
) -> Variant:
    """`assigned_to` is a student's name and ids. A structure in `avoid` is used only if the search meets no other."""
    grammar = model.grammar
    wraps_start = len(grammar.start_rule.body) == 1 and grammar.start_rule.body[0] in grammar.by_head
    start = grammar.start_rule.body[0] if wraps_start else grammar.start_rule.head
    rules = tuple(sorted(grammar.productions[wraps_start:], key=lambda rule: rule.head != start))
    dice = Dice(f"{model.column} {seed}")
    name = name or f"{model.column[:_MODEL_IN_ID]}-{sha256(seed.encode('utf-8', 'replace')).hexdigest()[:_SEED_IN_ID]}"
    original, repeat = structure(rules), None
    for walks, construction in _relatives(model, rules, dice, for_class=bool(assigned_to)):
        if repeat and walks > 1:
            break
        shape = structure(construction.grammar.productions[1:])
        if shape != original and not (repeat and shape in avoid) and (tasks := new_tasks(model, construction, dice)):
            variant = Variant(name, exercise_file(model, construction, tasks, name, assigned_to), shape)
            if shape not in avoid:
                return variant
            repeat = variant
    if repeat:
        return repeat
    advice = "Try another seed, or a larger grammar without useless symbols."
    raise InputError(model.production_lines[0], "no other grammar like this one was found", advice, model.file)


def _relatives(model: Exercise, rules: Rules, dice: Dice, for_class: bool) -> Iterator[tuple[int, Construction]]:
    """The best first, each with the number of walks taken so far."""
    likeness = Likeness(model.built(), _TOLERANCE)
    if not all(len(terminal) == 1 and terminal.isalpha() for terminal in model.grammar.terminals):
        for found in composed(rules, likeness, dice, for_class):
            if construction := likeness.judge(found).construction:
                yield 0, construction
    builds = any(map(model.task_asking, AUTOMATON_KINDS))
    for walks in range(1, _WALKS + 1):
        for found in Walk(rules, likeness, dice).relatives():
            if construction := likeness.judge(lettered(found, model.grammar.end_marker)).construction:
                yield walks, construction
        if not builds:
            # A tiny grammar may have no relative of its size, which does not matter where no automaton is asked for.
            likeness = Likeness(model.built(), _WIDE_TOLERANCE)
