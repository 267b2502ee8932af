"""Judging a variant against its model, by the naive construction rather than by the generator's own measures."""

from itertools import permutations

from grader import solve
from grader.exercises.reading import parse_exercise
from grader.lessons.lint import lint
from tests.support.student import Paper, marked
from tests.support.textbook import EPSILON, METHODS, Textbook


def rules_of(exercise):
    return [tuple(rule) for rule in exercise.grammar.productions[1:]]


def profile(exercise):
    """States, non-empty cells, and the features that must be equal."""
    rules, book = rules_of(exercise), Textbook(rules_of(exercise))
    tables = {method: Paper.worked(Textbook(rules, method)).table for method in METHODS}
    classes = [all(len(cell) == 1 for row in table.values() for cell in row.values()) for table in tables.values()]
    begins = {(head, s) for head, body in rules for at, s in enumerate(body) if EPSILON in book.first_of(body[:at])}
    for _ in book.heads:
        begins |= {(a, d) for a, b in begins for c, d in begins if b == c}
    own = tables[exercise.method]
    features = (
        classes,
        any(not body for _, body in rules),
        any(a == b for a, b in begins),
        bool(exercise.construction.conflicts),
    )
    return (
        len(own),
        sum(map(len, own.values())),
        (exercise.method, features, [(t.name, t.ask, t.points) for t in exercise.tasks]),
    )


def canonical(exercise):
    """The least spelling of the grammar over all renamings of its nonterminals and all orders of its rules."""
    rules = rules_of(exercise)
    start, *others = dict.fromkeys(head for head, _ in rules)
    spellings = []
    for order in permutations(others):
        heads = {head: f"N{number}" for number, head in enumerate([start, *order])}
        beams = [((), {}, frozenset(rules))]
        for _ in rules:
            grown = []
            for done, names, left in beams:
                for rule in left:
                    more = dict(names)
                    spelled = tuple(heads.get(s) or more.setdefault(s, f"t{len(more)}") for s in (rule[0], *rule[1]))
                    grown.append(((*done, spelled), more, left - {rule}))
            beams = [beam for beam in grown if beam[0] == min(other[0] for other in grown)]
        spellings.append(beams[0][0])
    return min(spellings)


def faults(model, text):
    variant = parse_exercise(text.encode(), "variant.yaml")
    (states, cells, features), (own_states, own_cells, own_features) = profile(model), profile(variant)
    checks = {
        "states": abs(own_states - states) <= 0.15 * states,
        "cells": abs(own_cells - cells) <= 0.15 * cells,
        "features": own_features == features,
        "lint": lint(variant)[1] and not variant.remarks,
        "solvable": marked(variant, solve(variant).to_dict()).status == "correct",
        "new": canonical(variant) != canonical(model),
    }
    return [name for name, passed in checks.items() if not passed], canonical(variant)
