"""A generated class: different answers to the LR(0) expression exercise."""

import random

import yaml

from tests.support import slips
from tests.support.student import Paper
from tests.support.textbook import EXPRESSIONS, Textbook

EXERCISE = "expressions-lr0"


def answer_text(paper, rng):
    answer = {"exercise": EXERCISE, **paper.answer(rng)}
    return yaml.dump(
        answer, Dumper=yaml.CSafeDumper, allow_unicode=True, sort_keys=False, default_flow_style=None, width=200
    )


def generated_answers(count, seed=0):
    """Each has its own numbering and order. Three in ten are right; the rest have one, two or three slips."""
    rng, right = random.Random(seed), Paper.worked(Textbook(EXPRESSIONS))
    for _ in range(count):
        number = rng.choice([0, 0, 0, 1, 1, 1, 1, 2, 2, 3])
        found = None
        while number and not found:
            found = slips.slipped(rng, right, slips.LR0_SLIPS, number)
        yield answer_text(found[1] if found else right, rng)
