"""The files of a graded class, and putting them in place all at once."""

import json
import re
import shutil
import signal
import tempfile
import threading
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from grader.batch.spreadsheets import for_excel
from grader.batch.students import Student
from grader.exercises.exercise import Exercise
from grader.reports.phrases import number
from grader.saving import cannot_write, file_stem

RESULTS, FEEDBACK, GRADEBOOK, OVERRIDES = "results.jsonl", "feedback", "gradebook.csv", "overrides-applied.csv"
Scores = dict[tuple[str, str], float]
_OWN_PAGE = re.compile(rf"{FEEDBACK}/[\w-][\w.-]*")


def name_pages(students: Sequence[Student], suffix: str, several: bool) -> None:
    used: Counter[str] = Counter()
    for student in students:
        for column, grade in student.grades.items():
            stem = file_stem(
                " ".join(
                    [student.identity.name, student.id if student.id != student.identity.name else "", column * several]
                )
            )
            used[stem] += 1
            grade.page = f"{FEEDBACK}/{stem}{'' if used[stem] == 1 else f'.{used[stem]}'}{suffix}"


def grades_csv(students: Sequence[Student], exercises: Mapping[str, Exercise], max_score: float) -> bytes:
    """A column for each task if there is one exercise, and else for each exercise."""
    only = next(iter(exercises.values())) if len(exercises) == 1 else None
    details = [f"{only.column}: {task.name}" for task in only.tasks] if only else list(exercises)
    rows = [
        [
            "student",
            "id",
            "score",
            "max_score",
            "status",
            "late",
            "overridden",
            *details,
            "attention",
            "file",
            "feedback",
        ]
    ]
    for student in students:
        if only:
            grade = student.grades.get(only.column)
            scores = (
                [number(score) for score in grade.summary.tasks]
                if grade and grade.summary.marked and grade.entry
                else []
            )
            scores = (scores + [""] * len(details))[: len(details)]
        else:
            scores = [
                number(student.grades[column].summary.score) if column in student.grades else "" for column in exercises
            ]
        files = " | ".join(grade.entry.name for grade in student.grades.values() if grade.entry)
        totals = [student.label, student.id, number(student.score), number(max_score), student.status]
        notes = [" ".join(student.attention).replace("`", ""), files, " | ".join(student.pages)]
        rows.append(
            [
                *totals,
                *("yes" if flag else "" for flag in (student.identity.late, student.is_overridden)),
                *scores,
                *notes,
            ]
        )
    return for_excel(rows)


def result_lines(students: Sequence[Student]) -> Iterator[str]:
    for student in students:
        for column, grade in student.grades.items():
            more = {
                "student": student.label,
                "student_id": student.id or None,
                "file": grade.entry.name if grade.entry else None,
                "late": student.identity.late,
                "column": column or None,
                "page": grade.page,
            }
            yield f"{grade.summary.as_json[:-1]}, {json.dumps(more)[1:]}\n"


def earlier_run(out: Path) -> tuple[Scores | None, dict[str, str], set[str]]:
    """The marks of the last run into this folder, its students' names, and the pages that it wrote."""
    scores: Scores = {}
    names, pages = {}, set()
    try:
        with (out / RESULTS).open(encoding="utf-8") as stream:
            for line in stream:
                record = json.loads(line)
                key = str(record.get("student_id") or record["student"])
                scores[key, record.get("column") or ""], names[key] = float(record["score"]), str(record["student"])
                pages.add(str(record.get("page")))
    except (OSError, ValueError, KeyError, TypeError):
        return None, {}, set()
    return scores, names, {page for page in pages if _OWN_PAGE.fullmatch(page)}


def changes(before: Scores, names: Mapping[str, str], students: Sequence[Student]) -> list[list[str]]:
    """Who has another mark than in the last run: student, exercise, old and new."""
    before, found = dict(before), []
    for student in students:
        for column, grade in student.grades.items():
            # A roster added since then may have given the student an id or a fuller name.
            known = [(key, column) for key in (*student.identity.ids, student.label, student.identity.key)]
            old = next((before.pop(key) for key in known if key in before), None)
            if old != grade.summary.score:
                found.append(
                    [student.label, column, "none" if old is None else number(old), number(grade.summary.score)]
                )
    return found + [[names[key], column, number(old), "none"] for (key, column), old in before.items()]


@contextmanager
def staging(out: Path) -> Iterator[Path]:
    """A folder in which to build the new outputs. The earlier ones stay whole until `publish`."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        stage = Path(tempfile.mkdtemp(prefix=".grading-", dir=out))
        try:
            yield stage
        finally:
            shutil.rmtree(stage, ignore_errors=True)
    except OSError as error:
        raise cannot_write(Path(error.filename2 or error.filename or out), error) from None


def publish(stage: Path, out: Path, stale: set[str]) -> None:
    """Move the new files in, and remove those of the last run that have no successor. Ctrl-C waits until it is done."""
    files = sorted(path.relative_to(stage) for path in stage.rglob("*") if path.is_file())
    for name in files:
        if name.parent == Path() and (out / name).exists():
            # Fail now, not halfway, if a spreadsheet program has locked one.
            (out / name).open("a").close()
    on_main_thread = threading.current_thread() is threading.main_thread()
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN) if on_main_thread else None
    try:
        for name in files:
            (out / name).parent.mkdir(exist_ok=True)
            (stage / name).replace(out / name)
        for page in stale - {name.as_posix() for name in files}:
            (out / page).unlink(missing_ok=True)
    finally:
        if handler is not None:
            signal.signal(signal.SIGINT, handler)
