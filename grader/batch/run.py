"""Grading a whole class: intake, marking, overrides, and the outputs."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol, TypeVar

from grader.batch import outputs
from grader.batch.assignment import Assignment
from grader.batch.class_page import class_page
from grader.batch.downloads import Download, Entry
from grader.batch.gradebook import Gradebook
from grader.batch.handouts import assign_variants, refuse_unlike
from grader.batch.intake import identify
from grader.batch.jobs import MarkFile, Needs, WritePage
from grader.batch.lms.site import Submission
from grader.batch.overrides import apply_overrides, assign_overrides, read_overrides, refuse_leftovers
from grader.batch.pool import run_jobs
from grader.batch.roster import read_roster
from grader.batch.spreadsheets import encoding_warnings, for_excel
from grader.batch.students import Student, add_roster, choose_grades, group_by_identity, in_order
from grader.documents.errors import InputError
from grader.documents.loading import read_bytes
from grader.exercises.exercise import Exercise, Feedback, total
from grader.wording import counted, printable, quoted

PAGE_SUFFIXES = {"html": ".html", "markdown": ".md"}
T = TypeVar("T")
_MAX_PATH = 500
"""Characters of a file's name that `files.csv` shows."""


class Progress(Protocol):
    def __call__(self, steps: Iterable[T], count: int, label: str, /) -> Iterable[T]: ...


@dataclass(frozen=True)
class Options:
    path: Path
    out: Path
    exercises: Sequence[str] = ()
    folder: Path | None = None
    reports: str = "html"
    feedback: Feedback | None = None
    roster: Path | None = None
    overrides: Path | None = None
    gradebook: Path | None = None
    column: str | None = None
    jobs: int = 1


@dataclass(frozen=True)
class Outcome:
    students: list[Student]
    max_score: float
    overview: str
    changes: list[list[str]] | None
    """None on the first run into a folder."""
    remarks: list[str]


def grade_class(options: Options, progress: Progress) -> Outcome:
    _refuse_overwriting_inputs(options)
    assignment = Assignment(Download(options.path), options.folder, options.exercises, options.feedback)
    for exercise in assignment.credited.values():
        exercise.built()
    remembered = options.out / outputs.OVERRIDES
    overrides_file = options.overrides or (remembered if remembered.exists() else None)
    overrides = read_overrides(overrides_file) if overrides_file else []
    roster = read_roster(options.roster) if options.roster else []
    gradebook = Gradebook(options.gradebook, options.column) if options.gradebook else None

    entries = assignment.download.entries(leave_out=options.out)
    submissions = identify(assignment.download, entries, [*assignment.credited, *assignment.library.columns()])
    students = group_by_identity(submissions)
    if not students and not roster:
        raise InputError(None, "there are no answers here", "Name the download or its folder.", str(options.path))
    assign_variants(students, assignment.library, roster)
    has_pages = options.reports in PAGE_SUFFIXES
    needs: Needs = "report and answer" if has_pages else "report" if overrides else "summary"
    fates = _mark(assignment, students, needs, options.jobs, progress)
    if roster:
        add_roster(students, roster)
    students = in_order(students)
    exercises = _columns(assignment, students)
    max_score = total(exercise.points for exercise in exercises.values())
    if gradebook and not options.exercises:
        _refuse_strays(students, options.path)
    before, names, old_pages = outputs.earlier_run(options.out)
    if before and not options.overrides:
        refuse_leftovers(overrides, {column for _, column in before if column}, exercises)
    assign_overrides(overrides, students, exercises)
    for student in students:
        if not student.submissions and not student.is_overridden:
            student.attention.append("Submitted nothing.")
        student.unanswered = [column for column in exercises if column not in student.grades]
        if student.is_marked and student.unanswered:
            student.attention.append(f"No answer to {', '.join(map(quoted, student.unanswered))}.")
        apply_overrides(student, assignment)

    remarks = [f"Overrides: {counted(len(overrides), 'row')} from {overrides_file}."] if overrides else []
    for table in filter(None, (options.roster, overrides_file, options.gradebook)):
        remarks += encoding_warnings(table)
    with outputs.staging(options.out) as stage:
        if has_pages:
            _write_pages(assignment, students, stage, options, len(exercises) > 1, progress)
        overview = _overview(students, submissions)
        if gradebook:
            filled = gradebook.filled(students, list(exercises.values()), max_score)
            (stage / outputs.GRADEBOOK).write_bytes(filled.content)
            remarks += filled.remarks
        elif (options.out / outputs.GRADEBOOK).exists():
            remarks.append(f"{outputs.GRADEBOOK} is from an earlier run. Pass --gradebook to fill it in again.")
        if options.overrides:
            (stage / outputs.OVERRIDES).write_bytes(read_bytes(options.overrides))
        (stage / "grades.csv").write_bytes(outputs.grades_csv(students, exercises, max_score))
        (stage / "files.csv").write_bytes(_account(submissions, students, fates))
        (stage / "index.html").write_text(class_page(students, exercises, max_score, overview), "utf-8", "replace")
        with (stage / outputs.RESULTS).open("w", encoding="utf-8", newline="") as stream:
            stream.writelines(outputs.result_lines(students))
        outputs.publish(stage, options.out, old_pages)
    return Outcome(
        students, max_score, overview, None if before is None else outputs.changes(before, names, students), remarks
    )


def _refuse_overwriting_inputs(options: Options) -> None:
    written = [options.out / name for name in ("", "grades.csv", "files.csv", outputs.GRADEBOOK, outputs.FEEDBACK)]
    for given in filter(None, (options.path, options.roster, options.gradebook, options.overrides)):
        if given.resolve() in [path.resolve() for path in written]:
            raise InputError(None, "the results would overwrite this input", "Choose another --out folder.", str(given))


def _refuse_strays(students: list[Student], path: Path) -> None:
    """The gradebook gets the total over all exercises, so one file for another exercise would lower every mark."""
    answered = Counter(column for student in students for column in student.grades if column).most_common()
    if answered and 2 * answered[-1][1] < answered[0][1]:
        (usual, many), (stray, few) = answered[0], answered[-1]
        problem = f"{quoted(usual)} has {counted(many, 'answer')} and {quoted(stray)} only {few:,}"
        advice = f"Say what the gradebook's column is for, as in `--exercise {usual}`. The option may be repeated."
        raise InputError(None, problem, advice, str(path))


def _mark(
    assignment: Assignment, students: list[Student], needs: Needs, processes: int, progress: Progress
) -> dict[Entry, str]:
    jobs = {s.entry: MarkFile(s.entry, student.handed, needs) for student in students for s in student.submissions}
    marked = progress(run_jobs(assignment, list(jobs.values()), processes), len(jobs), "Marking")
    summaries = dict(zip(jobs, list(marked), strict=True))
    fates: dict[Entry, str] = {}
    for student in students:
        fates |= choose_grades(student, summaries)
        if any(grade.summary.exercise not in (column, *student.handed) for column, grade in student.grades.items()):
            student.attention.append(
                "Marked against the variant that the file names, but it is not known to be theirs."
            )
    return fates


def _columns(assignment: Assignment, students: list[Student]) -> dict[str, Exercise]:
    """The exercises of this run, by gradebook column. One variant stands for all, since they have the same tasks."""
    found = {exercise.column: exercise for exercise in assignment.credited.values()}
    used = dict.fromkeys(grade.summary.exercise for student in students for grade in student.grades.values())
    for exercise in map(assignment.exercise, filter(None, used)):
        refuse_unlike(found.setdefault(exercise.column, exercise), [exercise])
    return dict(sorted(found.items(), key=lambda pair: (pair[1].order, pair[0])))


def _write_pages(
    assignment: Assignment, students: list[Student], stage: Path, options: Options, several: bool, progress: Progress
) -> None:
    """A page bears its student's label, which is known only once every file is marked."""
    outputs.name_pages(students, PAGE_SUFFIXES[options.reports], several)
    (stage / outputs.FEEDBACK).mkdir()
    pages = [
        (student, WritePage(grade.summary, student.label, grade.overrides, stage / grade.page, options.reports))
        for student in students
        for grade in student.grades.values()
        if grade.page
    ]
    problems = progress(run_jobs(assignment, [job for _, job in pages], options.jobs), len(pages), "Writing feedback")
    for (student, _), problem in zip(pages, list(problems), strict=True):
        if problem:
            student.attention.append(f"The feedback page could not be made: {problem}")


def _overview(students: list[Student], submissions: list[Submission]) -> str:
    attention = sum(bool(student.attention) for student in students)
    ignored = sum(not submission.identities for submission in submissions)
    return (
        f"{counted(len(students), 'student')}, {sum(student.is_marked for student in students):,} marked, "
        f"{attention:,} needing attention. {counted(len(submissions), 'file')}"
        + (f", {ignored:,} of them ignored." if ignored else ".")
    )


def _account(submissions: list[Submission], students: list[Student], fates: dict[Entry, str]) -> bytes:
    owners: dict[Entry, list[str]] = {}
    for student in students:
        for submission in student.submissions:
            owners.setdefault(submission.entry, []).append(student.label)
    rows = [
        [printable(s.entry.name, _MAX_PATH), " | ".join(owners.get(s.entry, ())), fates.get(s.entry, "ignored")]
        for s in submissions
    ]
    return for_excel([["file", "student", "outcome"], *rows])
