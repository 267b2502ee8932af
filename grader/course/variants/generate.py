"""A variant of an exercise: a seeded walk through the grammars that are like its own."""

from collections.abc import Collection, Iterator
from hashlib import sha256
from typing import Any, NamedTuple

import yaml

from grader.course.people import Person
from grader.course.variants.dice import Dice
from grader.course.variants.edits import edited, renamed, rewired
from grader.course.variants.likeness import Likeness, Rules, length, structure
from grader.course.variants.naming import named, suits
from grader.course.variants.questions import new_tasks
from grader.files.errors import InputError
from grader.files.exercise import Exercise
from grader.files.saving import file_stem
from grader.lr.construction import Construction
from grader.lr.grammar import EPSILON

# The walk is bounded by counts and never by time, so that a seed gives the same variant on any machine.
_MOVES, _PROPOSALS, _WALKS, _PATIENCE = 34, 1150, 12, 40
_SETTING_OUT, _TRIES, _REWIRINGS, _PLENTY = 480, 4, 30, 14
_TOLERANCE = 0.15


class Variant(NamedTuple):
    id: str
    text: str
    """The exercise file."""
    structure: str


def generate(
    model: Exercise, seed: str, name: str = "", person: Person | None = None, avoid: Collection[str] = ()
) -> Variant:
    """`avoid` holds structures that are used only if the walk meets no other."""
    grammar = model.grammar
    wraps_start = len(grammar.start_rule.body) == 1 and grammar.start_rule.body[0] in grammar.by_head
    start = grammar.start_rule.body[0] if wraps_start else grammar.start_rule.head
    rules = tuple(sorted(grammar.productions[wraps_start:], key=lambda rule: rule.head != start))
    dice = Dice(f"{model.column} {seed}")
    original = structure(rules)
    for likeness, walk in _walks(model, rules, dice):
        # There are few short grammars and many long ones, so a short one would come up again and again.
        longest = sorted(dice.shuffled(walk[len(walk) // 2 :])[: 2 * _TRIES], key=length, reverse=True)[:_TRIES]
        for position, found in enumerate(longest, 1):
            if structure(other := _rewire(found, likeness, dice)) != original:
                found = other
            shape = structure(found)
            is_fresh = shape != original and (shape not in avoid or position == len(longest))
            construction = likeness.judge(named(found, grammar, dice))[1] if is_fresh else None
            if construction and (tasks := new_tasks(model, construction, dice)):
                variant_id = name or f"{model.column[:80]}-{sha256(seed.encode('utf-8', 'replace')).hexdigest()[:8]}"
                return Variant(variant_id, _file(model, construction, tasks, variant_id, person), shape)
    advice = "Try another seed, or a larger grammar without useless symbols."
    raise InputError(model.production_lines[0], "no other grammar like this one was found", advice, model.file)


def _walks(model: Exercise, rules: Rules, dice: Dice) -> Iterator[tuple[Likeness, list[Rules]]]:
    construction = model.built()
    if suits(rules, model.grammar) and dice.below(4) == 0:
        # A small language stays one if it has plenty of such relatives. They are too few to serve every seed.
        likeness = Likeness(construction, rules, _TOLERANCE, lambda rules: suits(rules, model.grammar))
        if len(walk := list(_walk(rules, likeness, dice, _PROPOSALS // 2, 0))) >= _PLENTY:
            yield likeness, walk
    # A tiny grammar may have no relative of its size, which does not matter where no automaton is asked for.
    builds = model.task_asking("states") or model.task_asking("transitions") or model.task_asking("table")
    for number in range(_WALKS):
        likeness = Likeness(construction, rules, _TOLERANCE if builds or not number else 0.5, lambda _: True)
        yield likeness, list(_walk(rules, likeness, dice, _PROPOSALS, _SETTING_OUT))


def _walk(rules: Rules, likeness: Likeness, dice: Dice, proposals: int, far: int) -> Iterator[Rules]:
    """The like grammars form islands. To reach others, the walk wanders through near ones at first and when stuck."""
    verdicts: dict[Rules, tuple[bool, bool]] = {}
    home, visited, stuck = rules, {renamed(rules)}, 0
    for proposal in range(proposals):
        candidate = renamed(edited(rules, dice))
        if candidate not in verdicts:
            near, construction = likeness.judge(candidate)
            verdicts[candidate] = near, construction is not None
        near, alike = verdicts[candidate]
        stuck += 1
        setting_out = proposal < far and len(visited) == 1
        if alike and proposal > 2 * _PATIENCE:
            rules = home = candidate
            if home not in visited:
                visited.add(home)
                stuck = 0
                yield home
        elif not setting_out and stuck % (2 * _PATIENCE) < _PATIENCE:
            rules = home
        elif near:
            rules = candidate
        if len(visited) > _MOVES:
            return


def _rewire(rules: Rules, likeness: Likeness, dice: Dice) -> Rules:
    for _ in range(_REWIRINGS):
        candidate = rewired(rules, dice)
        if candidate != rules and likeness.judge(candidate)[1]:
            rules = candidate
    return rules


def for_class(model: Exercise, seed: str, people: list[Person]) -> list[Variant]:
    """One variant each. A student's own depends on the seed, on their id or name, and on the rows above theirs."""
    variants: dict[str, Variant] = {}
    used: set[str] = set()
    for person in people:
        name = f"{model.column[:40]}-{file_stem(' '.join(dict.fromkeys([person.name, *person.ids[:1]])))[:55]}"
        if name in variants:
            raise InputError(person.line, "this student cannot be told from an earlier one", "Add a column of ids.")
        variants[name] = generate(model, f"{seed} {(person.ids or [person.name])[0]}", name, person, used)
        used.add(variants[name].structure)
    return list(variants.values())


class _Dumper(yaml.SafeDumper):
    def represent_scalar(self, tag: str, value: Any, style: str | None = None) -> yaml.ScalarNode:
        awkward = tag.endswith("str") and not value[:1].isalnum()
        return super().represent_scalar(tag, value, "|" if "\n" in value else '"' if awkward else style)


def _file(model: Exercise, variant: Construction, tasks: dict[str, Any], name: str, person: Person | None) -> str:
    grammar = variant.grammar
    lines = [
        f"{head} -> {' | '.join(' '.join(p.body) or EPSILON for p in grammar.by_head[head])}\n"
        for head in grammar.nonterminals
    ]
    fields = {
        "id": name,
        "title": model.title if model.variant_of else f"In the style of: {model.title}",
        "variant_of": model.column,
        "assigned_to": [person.name, *person.ids] if person else None,
        "order": model.order,
        "method": model.method,
        "grammar": "".join(lines),
        "terminals": list(grammar.terminals),
        "precedence": [{level.associativity: list(level.members)} for level in variant.precedence.levels],
        "tasks": tasks,
        "conventions": {
            "augment": "with-end-marker" if model.writer.marker_in_start_rule else "plain",
            "end_marker": grammar.end_marker,
            "first_rule": model.writer.first_rule,
            "accept": "whole-row" if variant.accept_in_whole_row else "end-marker",
        },
        "rubric": {"follow_through": model.follow_through, "pass_mark": model.pass_mark},
        "feedback": model.feedback,
    }
    given = {key: value for key, value in fields.items() if value}
    return yaml.dump(given, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=1000)
