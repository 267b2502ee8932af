"""Trying every idea on the mistakes of an answer."""

from grader.marking.alignment.comparison import Comparison
from grader.marking.ideas import IDEAS
from grader.marking.ideas.idea import Mistakes
from grader.marking.ideas.merging import other_method


def name_misconceptions(comparison: Comparison, mistakes: Mistakes) -> None:
    """Regroup the mistakes that a misconception explains, so that it is reported once."""
    remaining = [m for m in mistakes if m.group is None or m.group[0] not in ("unreadable", "bare", "misconception")]
    for wording, claimed in other_method(comparison, remaining, _name_simple_ones):
        remaining = _claim(wording, claimed, remaining)
    _name_simple_ones(comparison, remaining)


def _name_simple_ones(comparison: Comparison, remaining: Mistakes) -> Mistakes:
    for idea in IDEAS:
        if remaining:
            remaining = _claim(idea.key, list(idea.explains(comparison, remaining)), remaining)
    return remaining


def _claim(wording: str, claimed: Mistakes, remaining: Mistakes) -> Mistakes:
    for mistake in claimed:
        mistake.wording, mistake.group = wording, ("misconception", wording)
    return [mistake for mistake in remaining if mistake.group != ("misconception", wording)]
