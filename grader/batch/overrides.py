"""Marks that a person has set by hand."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from grader.batch.assignment import Assignment
from grader.batch.identities import Directory, Identity
from grader.batch.spreadsheets import read_number, read_spreadsheet, value
from grader.batch.students import Grade, Student
from grader.batch.summary import OTHER_EXERCISE, Summary, packed, summary_of, unpacked
from grader.documents.characters import plain_key, tidy
from grader.documents.errors import InputError, Remark
from grader.documents.loading import FilePath
from grader.exercises.exercise import Exercise
from grader.grading import charged_to, shown_report, unreadable
from grader.marking.report import Override
from grader.reports.phrases import number
from grader.wording import ALL_CHOICES, did_you_mean, listed, printable, quoted

HEADINGS = ("student", "exercise", "task", "score", "comment")
_MAX_COMMENT = 2_000


class OverrideRow(NamedTuple):
    file: str
    line: int
    student: str
    exercise: str
    task: str
    score: float | None
    comment: str

    def error(self, problem: str, advice: str) -> InputError:
        return InputError(self.line, problem, advice, self.file)


def read_overrides(path: FilePath) -> list[OverrideRow]:
    advice = f"Head the columns {listed(HEADINGS)}."
    sheet = read_spreadsheet(path, lambda headings: {"student", "score"} <= headings, advice)
    for title in sheet.header:
        if title.strip() and plain_key(title) not in HEADINGS and (guess := did_you_mean(title, HEADINGS)):
            raise InputError(sheet.rows[sheet.header_at][0], f"{quoted(title)} is not a heading", guess, sheet.file)
    rows = []
    for line, cells in sheet.records:
        student, exercise, task, score, comment = (value(cells, sheet.columns(name)) for name in HEADINGS)
        row = OverrideRow(
            sheet.file,
            line,
            student,
            tidy(exercise),
            tidy(task),
            read_number(tidy(score)),
            printable(comment, _MAX_COMMENT),
        )
        if "".join(cells[len(sheet.header) :]).strip():
            raise row.error("this row has more cells than the headings", "Put quotes around a cell that holds a comma.")
        if score and row.score is None:
            raise row.error(f"the score {quoted(score)} is not a number", "Write the points, such as 3.5.")
        rows.append(row)
    return rows


def refuse_leftovers(rows: Sequence[OverrideRow], earlier: set[str], exercises: Mapping[str, Exercise]) -> None:
    """A row that names no exercise was for that of the earlier run, and must not pass to another."""
    for row in rows:
        if not row.exercise and earlier and earlier.isdisjoint(exercises):
            problem = f"this regrade was for {listed(map(quoted, sorted(earlier)))}, which this run does not mark"
            raise row.error(problem, "Use another --out folder for each assignment, or delete this file.")


def assign_overrides(
    rows: Sequence[OverrideRow], students: Sequence[Student], exercises: Mapping[str, Exercise]
) -> None:
    """Attach each row to its student's grade. A row that fits nobody stops the run, or a regrade would be lost."""
    directory = (
        Directory(Identity(s.identity.name, (*s.identity.ids, s.label)) for s in students) if rows else Directory([])
    )
    for row in rows:
        found = directory.by_id([row.student]) or directory.by_name(row.student)
        if len(found) > 1:
            raise row.error(
                f"{quoted(row.student)} could be {listed(students[i].label for i in sorted(found))}", "Give the id."
            )
        if not found:
            advice = did_you_mean(
                row.student, (student.label for student in students), "Use the name or id in grades.csv."
            )
            advice += " A student who submitted nothing is known only with --roster."
            raise row.error(f"there is no student {quoted(row.student)}", advice)
        student = students[min(found)]
        exercise = _exercise_of(row, student, exercises)
        if exercise.column not in student.grades:
            student.grades[exercise.column] = _placed(student.grades.pop("", None), exercise)
        grade = student.grades[exercise.column]
        grade.overrides += (_override(row, exercise, grade),)


def _placed(unplaced: Grade | None, exercise: Exercise) -> Grade:
    """The grade of a student who has none for this exercise. A file whose exercise is unknown stands for it."""
    if unplaced:
        report = charged_to(exercise, unpacked(unplaced.summary, lambda _: exercise))
    else:
        report = unreadable(exercise, Remark(None, "nothing was submitted", ""))
    grade = unplaced or Grade(None, Summary("unreadable"))
    grade.summary = grade.summary._replace(exercise=exercise.id, packed=packed(report))
    return grade


def apply_overrides(student: Student, assignment: Assignment) -> None:
    for grade in (grade for grade in student.grades.values() if grade.overrides):
        whole = unpacked(grade.summary, assignment.exercise)
        shown = shown_report(whole, assignment.level).overridden(grade.overrides)
        summary = summary_of(whole, shown, answers_another=grade.summary.status == OTHER_EXERCISE)
        student.regrade(grade, summary._replace(packed=grade.summary.packed))


def _exercise_of(row: OverrideRow, student: Student, exercises: Mapping[str, Exercise]) -> Exercise:
    own = {grade.summary.exercise.casefold(): column for column, grade in student.grades.items() if column}
    columns = own | {column.casefold(): column for column in exercises}
    if not row.exercise and len(exercises) == 1:
        return next(iter(exercises.values()))
    if row.exercise.casefold() not in columns:
        problem = f"no answer to {quoted(row.exercise)} was marked" if row.exercise else "the row names no exercise"
        raise row.error(problem, f"Write {listed(exercises, conjunction='or') or 'an exercise that was marked'}.")
    return exercises[columns[row.exercise.casefold()]]


def _override(row: OverrideRow, exercise: Exercise, grade: Grade) -> Override:
    task = next((task for task in exercise.tasks if plain_key(task.name) == plain_key(row.task)), None)
    if task is None and plain_key(row.task) not in ("", "total"):
        names = listed((task.name for task in exercise.tasks), ALL_CHOICES, "or")
        advice = f"Write {names}, or leave it empty to set the total."
        raise row.error(f"{quoted(exercise.column)} has no task {quoted(row.task)}", advice)
    most = task.points if task else exercise.points_with_bonus
    if row.score is not None and not 0 <= row.score <= most:
        raise row.error(
            f"the score {number(row.score)} is not between 0 and {number(most)}", "Write the points earned."
        )
    name = task.name if task else None
    if row.score is not None and any(other.task == name and other.score is not None for other in grade.overrides):
        raise row.error("an earlier row sets the same mark", "Keep one of them.")
    return Override(name, row.score, row.comment)
