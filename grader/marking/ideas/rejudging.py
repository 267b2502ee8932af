"""For an idea that builds a whole other automaton: the answer is judged again, with that as the reference."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

from grader.answers.answer import Answer
from grader.lr.automaton import TooManyStatesError
from grader.lr.construction import Construction
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.reference import Reference, reference_for
from grader.marking.differences import Difference
from grader.marking.ideas.idea import Mistakes
from grader.marking.judging import judge

_MAX_GROWTH = 4
"""An automaton that is this many times the size of the answer is not what was built, and is slow to find."""


class Rejudged(NamedTuple):
    explained: Mistakes
    unexplained: Mistakes
    left: Mistakes
    """The mistakes under the other reference."""


def other_reference(comparison: Comparison, construction: Construction) -> Reference | None:
    limit = min(construction.limit, _MAX_GROWTH * max(comparison.reference.size, len(comparison.rank)))
    try:
        return reference_for(replace(construction, limit=limit))
    except TooManyStatesError:
        return None


def rejudged(
    comparison: Comparison, mistakes: Mistakes, other: Reference, kinds: tuple[str, ...], answer: Answer | None = None
) -> Rejudged:
    """`kinds` are those of the tasks to judge again. The items of a single step are in no state, and are left aside."""
    judged = [mistake for mistake in mistakes if mistake.state or mistake.key[0] != "item"]
    again = Comparison(comparison.exercise, answer or comparison.given, other.construction)
    left = [mistake for mistake in judge(again, kinds).mistakes if mistake.key[0] not in ("blank", "unreadable")]
    places = set(map(_place, left))
    return Rejudged([m for m in judged if _place(m) not in places], [m for m in judged if _place(m) in places], left)


def _place(mistake: Difference) -> Hashable:
    """A missing state has another number in each reference."""
    return (mistake.state, mistake.symbol) if mistake.key[0] == "missing" else mistake.key
