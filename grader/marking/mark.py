"""Marking one answer."""

from grader.answers.answer import Answer
from grader.documents.limits import MAX_NOTES
from grader.exercises.exercise import Exercise, Feedback, total
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.reference import reference_for
from grader.marking.feedback.findings import file_note, finding_for, held_finding
from grader.marking.ideas.explaining import explain
from grader.marking.mistakes import gather
from grader.marking.report import Report, TaskScore
from grader.marking.review import under_review
from grader.marking.scores import Losses
from grader.marking.shares import shares_lost

_WITNESSES = 10
"""Only the first findings get a witness: the later ones may vanish once those are fixed."""


def mark(exercise: Exercise, answer: Answer, level: Feedback | None = None) -> Report:
    """The whole report. `level` only spares work that it would hide."""
    comparison, diagnosis, missed = explain(Comparison(exercise, answer, reference_for(exercise.built()).construction))
    mistakes = gather(diagnosis, exercise)
    behind = "table" if answer.table else "states" if answer.states else None
    losses = Losses(exercise, shares_lost(exercise, mistakes, exercise.name_for(behind) if behind else ""))
    kept = {task.name: losses.score(task) / task.points for task in exercise.tasks if task.points}
    held = under_review(exercise, answer, mistakes, kept)
    waiting = {mistake for _, own in held for mistake in own}
    losses.raise_to_floors([mistake for mistake in mistakes if mistake not in waiting], missed)
    tasks = {task.name: TaskScore(losses.score(task), task.points) for task in exercise.tasks}
    shows_witnesses = (level or exercise.feedback) in ("hints", "solution")
    findings = [held_finding(review, losses.cost(*own), any(m.is_counted for m in own)) for review, own in held if own]
    findings += [
        finding_for(comparison, mistake, losses, shows_witnesses and position < _WITNESSES)
        for position, mistake in enumerate(mistakes)
        if (mistake.charged or mistake.lead.task) and mistake not in waiting
    ]
    notes = sorted([*answer.notes, *comparison.notes], key=lambda remark: remark.line or 0)
    findings += map(file_note, notes[:MAX_NOTES])
    return Report(
        exercise,
        "incorrect" if any(mistake.is_counted for mistake in mistakes) else "correct",
        exercise.rounded(total(task.score for task in tasks.values())),
        exercise.points,
        tasks,
        tuple(sorted(findings, key=lambda finding: finding.severity == "note")),
        dict(sorted(comparison.state_map.items(), key=lambda pair: pair[1])),
        comparison.isomorphic,
        answer=comparison.given,
        review=tuple(review._replace(points=losses.cost(*own)) for review, own in held),
    )
