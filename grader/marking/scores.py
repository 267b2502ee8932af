"""The points that each mistake costs."""

from collections.abc import Sequence
from math import floor, fsum

from grader.exercises.exercise import PLACES, Exercise, Task
from grader.marking.mistakes import Mistake

FORGIVEN_GAPS = 0.2
"""The most of a task that may be left out, as a consequence, and still earn credit."""
MISCONCEPTION_CAP = 0.3
_NO_SHARE, _WHOLE_SHARE = 1e-12, 1 - 1e-9
"""0 and 1, with room for the noise of floating-point sums."""
_STEP, _SMALL_TASK, _STEPS_IF_SMALL = 0.01, 0.1, 100
"""Losses come in hundredths of a point, or in hundredths of a task that is too small for that."""


def points_lost(exercise: Exercise, task: Task, mistakes: Sequence[Mistake]) -> dict[Mistake, float]:
    """What each mistake costs in this task. The costs are rounded so that they add up to the task's loss."""
    shares = _shares(exercise, task, mistakes)
    total = fsum(shares.values())
    if total < _NO_SHARE:
        return {}
    step = _STEP if task.points >= _SMALL_TASK else task.points / _STEPS_IF_SMALL
    # At least one step is lost, so that rounding never hides a mistake.
    steps = max(1, round(round(min(total, 1) * task.points / step, PLACES)))
    exact = {mistake: round(steps * share / total, PLACES) for mistake, share in shares.items()}
    whole = {mistake: floor(value) for mistake, value in exact.items()}
    by_need = sorted(exact, key=lambda mistake: (whole[mistake] > 0, whole[mistake] - exact[mistake]))
    for mistake in by_need[: steps - sum(whole.values())]:
        whole[mistake] += 1
    lost = {mistake: round(count * step, PLACES) for mistake, count in whole.items()}
    if total >= _WHOLE_SHARE or fsum(lost.values()) > task.points:
        largest = max(lost, key=lost.__getitem__)
        lost[largest] = round(lost[largest] + task.points - fsum(lost.values()), PLACES)
    return lost


def _shares(exercise: Exercise, task: Task, mistakes: Sequence[Mistake]) -> dict[Mistake, float]:
    def weights(mistake: Mistake, charged: bool, effect: str) -> float:
        differences = mistake.charged if charged else mistake.consequences
        return fsum(d.weight for d in differences if d.task == task.name and d.effect == effect)

    gaps = {mistake: weights(mistake, False, "omitted") for mistake in mistakes}
    all_gaps = fsum(gaps.values())
    forgiven = min(1, FORGIVEN_GAPS / all_gaps) if all_gaps else 1
    shares = {}
    for mistake in mistakes:
        wrong, omitted, surplus = (weights(mistake, True, effect) for effect in ("wrong", "omitted", "surplus"))
        # What stands in the place of a right entry is one wrong entry, not a missing one and a surplus one.
        written = max(wrong, surplus - omitted) if task.ask != "table" else wrong + max(0, surplus - omitted)
        written += (1 - exercise.follow_through) * weights(mistake, False, "wrong")
        if mistake.is_misconception:
            written = min(written, MISCONCEPTION_CAP)
        share = written + omitted + gaps[mistake] * (1 - exercise.follow_through * forgiven)
        if share > _NO_SHARE:
            shares[mistake] = share
    return shares
