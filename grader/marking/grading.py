"""Marking one answer, from its bytes to its report."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import fsum

from grader.files.answer import Answer, parse_answer
from grader.files.errors import InputError, Remark
from grader.files.exercise import Exercise, Feedback
from grader.files.library import Library
from grader.files.sheet import Sheet
from grader.files.work import read_work
from grader.marking.comparison import Comparison
from grader.marking.findings import file_note, finding_for, unreadable_file
from grader.marking.judging import judge
from grader.marking.misconceptions import name_misconceptions
from grader.marking.mistakes import gather
from grader.marking.reference import reference_for
from grader.marking.report import Report, TaskScore
from grader.marking.scores import points_lost
from grader.notation.text import quoted

_WITNESSES = 10
"""Only the first findings get a witness: the later ones may vanish once those are fixed."""


def grade_bytes(
    source: Exercise | Library, read: Callable[[], bytes], file: str, level: Feedback | None = None
) -> Report:
    if isinstance(source, Exercise):
        return shown_report(whole_report(lambda _: source, read, file, level, source), level)
    return shown_report(whole_report(partial(named_exercise, library=source), read, file, level), level)


def shown_report(whole: Report, level: Feedback | None) -> Report:
    return whole.at_level(level or (whole.exercise.feedback if whole.exercise else "hints"))


def whole_report(
    choose: Callable[[Answer], Exercise],
    read: Callable[[], bytes],
    file: str,
    level: Feedback | None,
    exercise: Exercise | None = None,
) -> Report:
    """A fault in the answer gives an unreadable report. One in the exercise is not the student's, and is raised."""
    student = None
    try:
        data = read()
        answer = parse_answer(data)
        student, exercise = answer.student, choose(answer)
        return replace(mark(exercise, answer, level), student=student, file=file, source=data)
    except InputError as error:
        if error.file not in ("", file):
            raise
        return replace(
            unreadable(exercise, Remark(error.line, error.problem, error.advice)), student=student, file=file
        )


def named_exercise(answer: Answer, library: Library) -> Exercise:
    if answer.exercise is None:
        if answer.document.first_fault:
            raise InputError(*answer.document.first_fault)
        if any(key.value == "grammar" for key, _ in answer.parts):
            raise InputError(1, "this is an exercise, not an answer", "`grader template` writes a blank answer for it.")
        raise InputError(1, "the answer does not name its exercise", "Add a line such as `exercise: two-as`.")
    try:
        return library.by_id(answer.exercise)
    except InputError as error:
        advice = f"{error.advice} If you have the exercise as a file, add `--exercise FILE`."
        raise error if error.file else InputError(answer.exercise_line, error.problem, advice) from None


def unreadable(exercise: Exercise | None, remark: Remark) -> Report:
    tasks = {task.name: TaskScore(0, task.points) for task in exercise.tasks} if exercise else {}
    points = exercise.points if exercise else 0
    return Report(exercise, "unreadable", 0, points, tasks, (replace(unreadable_file(remark), points_lost=points),))


def mark(exercise: Exercise, answer: Answer, level: Feedback | None = None) -> Report:
    """The whole report. `level` only spares work that it would hide."""
    construction = reference_for(exercise.built()).construction
    sheet = Sheet(exercise, answer)
    comparison = Comparison(sheet, read_work(sheet), construction)
    verdict = judge(comparison)
    if len(verdict.unanswered) == len(exercise.tasks) and answer.document.first_fault:
        raise InputError(*answer.document.first_fault)
    name_misconceptions(comparison, verdict.mistakes)
    mistakes = gather(verdict, {task.name for task in exercise.tasks})
    lost = {task.name: points_lost(exercise, task, mistakes) for task in exercise.tasks}
    tasks = {
        t.name: TaskScore(round(t.points - fsum(lost[t.name].values()), 6) + 0.0, t.points) for t in exercise.tasks
    }
    shows_witnesses = (level or exercise.feedback) in ("hints", "solution")
    findings = [
        finding_for(
            comparison,
            mistake,
            round(fsum(costs.get(mistake, 0) for costs in lost.values()), 6),
            shows_witnesses and position < _WITNESSES,
        )
        for position, mistake in enumerate(mistakes)
        if mistake.charged or mistake.lead.task
    ]
    if answer.exercise and answer.exercise.casefold() not in (exercise.id.casefold(), exercise.column.casefold()):
        problem = (
            f"the file says that it answers {quoted(answer.exercise)}, but it was marked against {quoted(exercise.id)}"
        )
        sheet.note(answer.exercise_line, problem, "Check that it is the right file.")
    findings += map(file_note, sorted(sheet.notes.values(), key=lambda remark: remark.line or 0)[:50])
    return Report(
        exercise,
        "incorrect" if any(mistake.charged for mistake in mistakes) else "correct",
        round(fsum(task.score for task in tasks.values()), 6),
        exercise.points,
        tasks,
        tuple(sorted(findings, key=lambda finding: finding.severity == "note")),
        dict(sorted(comparison.state_map.items(), key=lambda pair: pair[1])),
        comparison.isomorphic,
        work=comparison.work,
    )
