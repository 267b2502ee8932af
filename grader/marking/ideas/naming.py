"""Trying every idea on an answer. One is named if it explains several slips, and nothing written refutes it."""

from collections.abc import Iterable
from typing import NamedTuple

from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Theme
from grader.marking.ideas import IDEAS
from grader.marking.ideas.idea import Idea, Mistakes, Sign, of_kind
from grader.marking.judging import Diagnosis

_SEVERAL = 2
_KINDS = {idea.kinds for idea in IDEAS}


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


def name_ideas(comparison: Comparison, diagnosis: Diagnosis, mistakes: Mistakes) -> list[Mistakes]:
    """The idea that explains most has the first choice. One that is refuted somewhere is a habit, and is not named."""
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
