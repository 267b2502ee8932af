"""Judging the answer again with its names or numbers as the student meant them, if that explains it better."""

from collections.abc import Iterator
from dataclasses import replace
from math import fsum
from typing import NamedTuple

from grader.exercises.exercise import Exercise
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Theme
from grader.marking.ideas import RELABELLINGS
from grader.marking.ideas.idea import Mistakes, Relabelled, Relabelling, grouped, of_kind, slips_in
from grader.marking.judging import Diagnosis, judge

CONVENTION_COST = 0.04
"""The share of the exercise that another numbering costs."""
_SEVERAL = 2
_BY_HAND = 200
"""An answer with more states was printed by a program, which keeps one numbering, and is slow to judge again."""


def reread(comparison: Comparison, diagnosis: Diagnosis) -> tuple[Comparison, Diagnosis]:
    """Each relabelling that is applied stands first in the diagnosis, as one mistake."""
    may_relabel = slips_in(diagnosis.mistakes) >= _SEVERAL and len(comparison.rank) <= _BY_HAND
    labels, untried = [], list(RELABELLINGS) if may_relabel else []
    while readings := [found for idea in untried for found in _readings(idea, comparison, diagnosis)]:
        idea, comparison, diagnosis, label = min(readings, key=lambda found: found.faults)
        untried = [other for other in untried if other.labels != idea.labels]
        labels.append(label)
    return comparison, Diagnosis({label: label for label in labels} | diagnosis.causes)


class _Reading(NamedTuple):
    idea: Relabelling
    comparison: Comparison
    diagnosis: Diagnosis
    label: Difference
    """The one mistake that stands for those that have vanished."""

    @property
    def faults(self) -> tuple[int, int]:
        return slips_in(self.diagnosis.mistakes), len(self.diagnosis.mistakes)


def _readings(idea: Relabelling, comparison: Comparison, diagnosis: Diagnosis) -> Iterator[_Reading]:
    before = diagnosis.mistakes
    if slips_in(of_kind(before, *idea.kinds)) < idea.least:
        return
    for reading in idea.readings(comparison):
        other = Comparison(comparison.exercise, reading.answer, comparison.construction)
        after = judge(other)
        if _is_simpler(before, after.mistakes) and (
            label := _label(comparison.exercise, idea, reading, diagnosis, after)
        ):
            yield _Reading(idea, other, after, label)


def _is_simpler(before: Mistakes, after: Mistakes) -> bool:
    """Several slips vanish. Or, where each row has another fault as well, more still shrink and nothing is new."""
    was, left = ({mistake.key for mistake in mistakes} for mistakes in (before, after))
    shrunk = slips_in(mistake for mistake in before if mistake.key not in left)
    return slips_in(before) - slips_in(after) >= _SEVERAL or (shrunk > _SEVERAL and left <= was)


def _label(
    exercise: Exercise, idea: Relabelling, reading: Relabelled, before: Diagnosis, after: Diagnosis
) -> Difference | None:
    """It never costs more than the slips that it replaces."""
    was, left = ([d for d in diagnosis.causes if d.task == reading.task] for diagnosis in (before, after))
    weight = fsum(m.weight for m in was) - fsum(m.weight for m in left)
    kept = {mistake.key for mistake in left}
    explained = [mistake for mistake in was if mistake.key not in kept]
    if not explained or weight <= 0:
        return None
    if idea.nature == "convention":
        points = next((task.points for task in exercise.tasks if task.name == reading.task), 0) or exercise.points
        slips = [fsum(m.weight for m in slip) for slip in grouped(explained, lambda mistake: mistake.slip).values()]
        # Two slips may only happen to be a swap, and mending one of them must not cost points.
        dearest = max(slips) if len(slips) <= _SEVERAL else 0
        weight = min(weight, max(CONVENTION_COST * exercise.points / points, dearest))
    label = replace(explained[0], key=("label", idea.key), wording=idea.key, effect="wrong", weight=weight, group=None)
    label.theme, label.facts, label.is_asked = Theme(idea.key, idea.nature), reading.facts, reading.is_asked
    return label
