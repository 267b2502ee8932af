"""From differences to findings: which slips are one numbering, one idea, unfinished work, or one slip repeated."""

from typing import NamedTuple

from grader.marking.alignment.comparison import Comparison
from grader.marking.ideas.idea import Mistakes
from grader.marking.ideas.naming import name_ideas
from grader.marking.ideas.repeats import join_repeats
from grader.marking.ideas.rereading import reread
from grader.marking.ideas.unfinished import free_bare_claims, join_unfinished
from grader.marking.judging import Diagnosis, judge

_JOINED_ALREADY = ("unreadable", "bare")


class Explanation(NamedTuple):
    comparison: Comparison
    """With the student's names and numbers as they meant them."""
    diagnosis: Diagnosis
    missed: list[Mistakes]
    """For each misconception that the answer nowhere refutes, named or not, what is wrong where it would show."""


def explain(comparison: Comparison) -> Explanation:
    """Judge the answer, and give a theme to the mistakes that are one finding."""
    diagnosis = judge(comparison)
    if not diagnosis.causes:
        return Explanation(comparison, diagnosis, [])
    comparison, diagnosis = reread(comparison, diagnosis)
    missed = [[label] for label in diagnosis.mistakes if label.theme and label.theme.nature == "misconception"]
    missed += name_ideas(comparison, diagnosis, _unexplained(diagnosis))
    join_unfinished(comparison, _unexplained(diagnosis))
    free_bare_claims(diagnosis)
    join_repeats(comparison, _unexplained(diagnosis))
    return Explanation(comparison, diagnosis, missed)


def _unexplained(diagnosis: Diagnosis) -> Mistakes:
    return [m for m in diagnosis.mistakes if m.theme is None and m.slip[0] not in _JOINED_ALREADY]
