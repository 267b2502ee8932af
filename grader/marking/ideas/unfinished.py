"""Work that is not there yet is one finding, which says what is left to do."""

from collections import Counter

from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Theme
from grader.marking.ideas.idea import Mistakes, of_kind, slips_in
from grader.marking.judging import Diagnosis

_ENTRIES = ("transition", "cell")
_SEVERAL = 2
"""One state, row or set that is absent may be an oversight."""


def join_unfinished(comparison: Comparison, mistakes: Mistakes) -> None:
    omitted = [mistake for mistake in mistakes if mistake.effect == "omitted"]
    if len(omitted) < _SEVERAL:
        return
    _join([mistake for mistake in of_kind(omitted, "first", "follow") if mistake.wording.endswith("/absent")], "sets")
    whole = [mistake for mistake in omitted if _is_whole(comparison, mistake)]
    absent = {(m.code, m.state if m.key[0] == "transition" else m.slip) for m in whole}
    if any(count >= _SEVERAL for count in Counter(code for code, _ in absent).values()):
        # The work stopped in the middle of these states, so what else they lack is not there yet either.
        edge = {mistake.state for mistake in whole}
        begun = [m for m in omitted if m.state in edge and (m.key[0] in _ENTRIES or _is_only_named(comparison, m))]
        _join([*whole, *begun], "automaton")


def free_bare_claims(diagnosis: Diagnosis) -> None:
    """A verdict, or a `none`, follows from a whole table. On less it is a guess, and if wrong a mistake of its own."""
    for difference, cause in diagnosis.causes.items():
        if difference.is_bare and (cause.code == "row-missing" or (cause.theme and cause.theme.nature == "undone")):
            diagnosis.causes[difference] = difference


def _is_whole(comparison: Comparison, mistake: Difference) -> bool:
    """Whether a state, a row or all of a state's transitions are absent."""
    if mistake.code == "transition-missing":
        return not comparison.automaton.transitions.get(str(mistake.state))
    return mistake.code in ("state-missing", "row-missing") and mistake.key != ("missing", 0)


def _is_only_named(comparison: Comparison, mistake: Difference) -> bool:
    name = str(mistake.state)
    return mistake.code == "closure-missing-item" and comparison.items(name) == comparison.automaton.kernels[name]


def _join(mistakes: Mistakes, part: str) -> None:
    if slips_in(mistakes) >= _SEVERAL:
        for mistake in mistakes:
            mistake.theme = Theme(part, "undone")
            mistake.wording = f"{mistake.code}/unfinished"
