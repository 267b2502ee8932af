"""Marking one answer."""

from math import fsum

from grader.answers.answer import Answer
from grader.documents.limits import MAX_NOTES
from grader.exercises.exercise import PLACES, Exercise, Feedback, total
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.reference import reference_for
from grader.marking.feedback.findings import file_note, finding_for, held_finding
from grader.marking.ideas.naming import name_misconceptions
from grader.marking.judging import judge
from grader.marking.mistakes import Mistake, gather
from grader.marking.report import Report, TaskScore
from grader.marking.review import under_review
from grader.marking.scores import points_lost

_WITNESSES = 10
"""Only the first findings get a witness: the later ones may vanish once those are fixed."""


def mark(exercise: Exercise, answer: Answer, level: Feedback | None = None) -> Report:
    """The whole report. `level` only spares work that it would hide."""
    comparison = Comparison(exercise, answer, reference_for(exercise.built()).construction)
    diagnosis = judge(comparison)
    name_misconceptions(comparison, diagnosis.mistakes)
    mistakes = gather(diagnosis, {task.name for task in exercise.tasks})
    lost = {task.name: points_lost(exercise, task, mistakes) for task in exercise.tasks}
    tasks = {
        t.name: TaskScore(round(t.points - fsum(lost[t.name].values()), PLACES) + 0.0, t.points) for t in exercise.tasks
    }

    def cost(*charged: Mistake) -> float:
        return total(costs.get(mistake, 0) for costs in lost.values() for mistake in charged)

    held = under_review(exercise, answer, mistakes, {name: task.score / task.max_score for name, task in tasks.items()})
    waiting = {mistake for _, own in held for mistake in own}
    shows_witnesses = (level or exercise.feedback) in ("hints", "solution")
    findings = [held_finding(review, cost(*own)) for review, own in held if own]
    findings += [
        finding_for(comparison, mistake, cost(mistake), shows_witnesses and position < _WITNESSES)
        for position, mistake in enumerate(mistakes)
        if (mistake.charged or mistake.lead.task) and mistake not in waiting
    ]
    notes = sorted([*answer.notes, *comparison.notes], key=lambda remark: remark.line or 0)
    findings += map(file_note, notes[:MAX_NOTES])
    return Report(
        exercise,
        "incorrect" if any(mistake.charged for mistake in mistakes) else "correct",
        total(task.score for task in tasks.values()),
        exercise.points,
        tasks,
        tuple(sorted(findings, key=lambda finding: finding.severity == "note")),
        dict(sorted(comparison.state_map.items(), key=lambda pair: pair[1])),
        comparison.isomorphic,
        answer=answer,
        review=tuple(review._replace(points=cost(*own)) for review, own in held),
    )
