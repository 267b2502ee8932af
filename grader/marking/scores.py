"""The points that each mistake costs: its shares, rounded, and then raised to the floors."""

from collections.abc import Iterable, Mapping, Sequence
from math import ceil, floor, fsum

from grader.exercises.exercise import PLACES, Exercise, Task, total
from grader.marking.differences import Difference
from grader.marking.mistakes import Mistake
from grader.marking.shares import NO_SHARE

IDEA_FLOOR = 0.1
"""The least share of the exercise that missing its point costs."""
LEAST_LOSS = 0.01
"""The least share of the exercise that a wrong answer loses, so that it never shows as 100% in a gradebook."""
_STEP, _SMALL_TASK, _STEPS_IF_SMALL = 0.01, 0.1, 100
"""Losses come in hundredths of a point, or in hundredths of a task that is too small for that."""


class Losses:
    def __init__(self, exercise: Exercise, shares: Mapping[str, Mapping[Mistake, float]]) -> None:
        self._exercise = exercise
        self._lost = {task.name: _in_points(task, shares[task.name]) for task in exercise.tasks}
        self._left = {t.name: round(t.points - fsum(self._lost[t.name].values()), PLACES) + 0.0 for t in exercise.tasks}
        self.missing_the_point: set[Mistake] = set()
        """Those that cost more than their share for that reason."""

    def score(self, task: Task) -> float:
        return self._left[task.name]

    def cost(self, *mistakes: Mistake) -> float:
        return total(costs.get(mistake, 0) for costs in self._lost.values() for mistake in mistakes)

    def raise_to_floors(self, mistakes: Sequence[Mistake], missed: Iterable[Sequence[Difference]]) -> None:
        """The mistakes in each of `missed` have the floor of a misconception between them."""
        for places in map(set, missed):
            together = [mistake for mistake in mistakes if not places.isdisjoint(mistake.places)]
            if raised := self._raise(together, IDEA_FLOOR * self._exercise.points):
                self.missing_the_point.add(raised)
        for mistake in mistakes if self._exercise.mistake_cost else ():
            self._raise([mistake], self._exercise.mistake_cost)
        self._raise([mistake for mistake in mistakes if mistake.is_counted], LEAST_LOSS * self._exercise.points)

    def _raise(self, mistakes: Sequence[Mistake], least: float) -> Mistake | None:
        """Add to the first, in the tasks that they touch. What is wrong only in a bonus costs only the bonus."""
        first = next((m for m in mistakes if m.is_counted), None) or next((m for m in mistakes if m.charged), None)
        if first is None:
            return None
        touched = [d.task for m in mistakes for d in m.charged] + [d.task for m in mistakes for d in m.consequences]
        tasks = [task for task in self._exercise.tasks if task.name in touched and task.is_required == first.is_counted]
        lacking = least - fsum(self._lost[task.name].get(mistake, 0) for task in tasks for mistake in mistakes)
        raised = None
        for task in sorted(tasks, key=lambda task: touched.index(task.name)):
            if lacking > NO_SHARE and (left := self._left[task.name]):
                added = min(left, ceil(round(lacking / _step(task), PLACES)) * _step(task))
                self._lost[task.name][first] = total([self._lost[task.name].get(first, 0), added])
                self._left[task.name] = total([left, -added]) + 0.0
                lacking, raised = lacking - added, first
        return raised


def _step(task: Task) -> float:
    return _STEP if task.points >= _SMALL_TASK else task.points / _STEPS_IF_SMALL


def _in_points(task: Task, shares: Mapping[Mistake, float]) -> dict[Mistake, float]:
    """The costs are rounded so that they add up to the task's loss."""
    if not shares or not task.points:
        return {}
    share, step = fsum(shares.values()), _step(task)
    # At least one step is lost, so that rounding never hides a mistake.
    steps = max(1, round(round(min(share, 1) * task.points / step, PLACES)))
    exact = {mistake: round(steps * own / share, PLACES) for mistake, own in shares.items()}
    whole = {mistake: floor(value) for mistake, value in exact.items()}
    by_need = sorted(exact, key=lambda mistake: (whole[mistake] > 0, whole[mistake] - exact[mistake]))
    for mistake in by_need[: steps - sum(whole.values())]:
        whole[mistake] += 1
    lost = {mistake: round(count * step, PLACES) for mistake, count in whole.items()}
    if share >= 1 - NO_SHARE or fsum(lost.values()) > task.points:
        largest = max(lost, key=lost.__getitem__)
        lost[largest] = round(lost[largest] + task.points - fsum(lost.values()), PLACES)
    return lost
