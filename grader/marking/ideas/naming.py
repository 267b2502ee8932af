"""Trying every idea on an answer. One is named if it explains several slips, and nothing written refutes it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import fsum
from typing import NamedTuple

from grader.exercises.exercise import Exercise
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Theme
from grader.marking.ideas import IDEAS, RELABELLINGS
from grader.marking.ideas.idea import Idea, Mistakes, Relabelled, Relabelling, Sign, grouped, of_kind, slips_in
from grader.marking.ideas.repeats import join_repeats
from grader.marking.ideas.unfinished import free_bare_claims, join_unfinished
from grader.marking.judging import Diagnosis, judge

CONVENTION_COST = 0.04
"""The share of the exercise that another numbering costs."""
_SEVERAL = 2
_BY_HAND = 200
"""An answer with more states was printed by a program, which keeps one numbering, and is slow to judge again."""
_KINDS = {idea.kinds for idea in IDEAS}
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
    may_relabel = slips_in(diagnosis.mistakes) >= _SEVERAL and len(comparison.rank) <= _BY_HAND
    labels, untried = [], list(RELABELLINGS) if may_relabel else []
    while readings := [found for idea in untried for found in _readings(idea, comparison, diagnosis)]:
        idea, comparison, diagnosis, label = min(readings, key=lambda found: found.faults)
        untried = [other for other in untried if other.labels != idea.labels]
        labels.append(label)
    missed = _name_ideas(comparison, diagnosis)
    join_unfinished(comparison, _unexplained(diagnosis))
    free_bare_claims(diagnosis)
    join_repeats(comparison, _unexplained(diagnosis))
    missed += [[label] for label in labels if label.theme and label.theme.nature == "misconception"]
    return Explanation(comparison, Diagnosis({label: label for label in labels} | diagnosis.causes), missed)


def _unexplained(diagnosis: Diagnosis) -> Mistakes:
    return [m for m in diagnosis.mistakes if m.theme is None and m.slip[0] not in _JOINED_ALREADY]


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
    was, left = ([m for m in diagnosis.mistakes if m.task == reading.task] for diagnosis in (before, after))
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
    label.theme, label.facts = Theme(idea.key, idea.nature), reading.facts
    return label


class _Evidence(NamedTuple):
    idea: Idea
    signs: list[Sign]

    @property
    def is_refuted(self) -> bool:
        return any(sign.verdict == "refutes" for sign in self.signs)

    def open(self, *verdicts: str) -> list[Sign]:
        """The signs with these verdicts, whose mistakes no other idea has explained."""
        signs = (s._replace(mistakes=[m for m in s.mistakes if not m.theme]) for s in self.signs)
        return [sign for sign in signs if sign.verdict in verdicts and sign.mistakes]

    @property
    def strength(self) -> tuple[bool, int]:
        explained = sum(len(sign.mistakes) + len(sign.following) for sign in self.open("shows", "allows"))
        return not self.is_refuted, explained


def _name_ideas(comparison: Comparison, diagnosis: Diagnosis) -> list[Mistakes]:
    """The idea that explains most has the first choice. One that is refuted somewhere is a habit, and is not named."""
    mistakes = _unexplained(diagnosis)
    by_kinds = {kinds: of_kind(mistakes, *kinds) for kinds in _KINDS}
    trials = [
        _Evidence(idea, _unless_part_of_a_slip(list(idea.signs(comparison, own)), own))
        for idea in IDEAS
        if len(own := by_kinds[idea.kinds]) >= idea.least
    ]
    trials = [trial for trial in trials if any(sign.mistakes for sign in trial.signs if sign.verdict != "refutes")]
    missed = [
        [mistake for sign in trial.signs for mistake in sign.mistakes]
        for trial in trials
        if trial.idea.nature == "misconception" and not trial.is_refuted and _slips(trial.signs) >= trial.idea.least
    ]
    for trial in sorted(trials, key=lambda trial: trial.strength, reverse=True):
        idea, shown = trial.idea, trial.open("shows")
        if not trial.is_refuted and _slips(shown) >= idea.least:
            _claim(diagnosis, trial.open("shows", "allows"), Theme(idea.key, idea.nature), idea.key)
        elif len(shown) >= _SEVERAL and idea.nature == "misconception":
            _claim(diagnosis, shown, Theme(("habit", idea.key), "habit"))
    return missed


def _unless_part_of_a_slip(signs: list[Sign], mistakes: Mistakes) -> list[Sign]:
    """A slip that goes beyond the idea explains its own part of it, so that part is no evidence."""
    fitting = [sign for sign in signs if sign.verdict != "refutes"]
    if not fitting:
        return signs
    covered = {mistake for sign in fitting for mistake in (*sign.mistakes, *sign.following)}
    beyond = {mistake.slip for mistake in mistakes if mistake not in covered}
    return [
        sign._replace(verdict="allows")
        if sign.verdict == "shows" and sign.mistakes and all(mistake.slip in beyond for mistake in sign.mistakes)
        else sign
        for sign in signs
    ]


def _slips(signs: Iterable[Sign]) -> int:
    return sum(sign.slips for sign in signs if sign.mistakes)


def _claim(diagnosis: Diagnosis, signs: list[Sign], theme: Theme, wording: str = "") -> None:
    for sign in signs:
        for mistake in sign.mistakes:
            mistake.theme, mistake.wording = theme, wording or mistake.wording
        diagnosis.trace_to(sign.mistakes[0], sign.following)
