"""Marking one file of a download: the job that each worker process does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import Path
from typing import NamedTuple

from grader.course.downloads import Download, Entry
from grader.course.results import OTHER_EXERCISE, Result, result_of
from grader.files.answer import Answer
from grader.files.errors import InputError, Remark
from grader.files.exercise import Exercise, Feedback
from grader.files.library import Library
from grader.marking.grading import named_exercise, shown_report, unreadable, whole_report
from grader.marking.report import Override, Report
from grader.notation.text import listed, printable, quoted
from grader.reports.formats import render


class Job(NamedTuple):
    entry: Entry | None
    """None for a student who sent nothing, but has a mark by override."""
    own: tuple[str, ...] | None = None
    """The ids of the variants that were handed to this student, if that is known."""
    exercise: str = ""
    """The exercise to which overrides apply, where the file does not say."""
    student: str | None = None
    overrides: tuple[Override, ...] = ()
    page: Path | None = None


class _OtherExerciseError(InputError):
    pass


@dataclass
class Marker:
    download: Download
    folder: Path | None
    named: Sequence[str]
    """The exercises to mark. With none, each answer names its own."""
    level: Feedback | None
    page_format: str

    @cached_property
    def library(self) -> Library:
        return Library(self.folder)

    @cached_property
    def given(self) -> dict[str, Exercise]:
        return {exercise.id.casefold(): exercise for exercise in map(self.library.find, self.named)}

    def exercise(self, name: str) -> Exercise:
        return self.given.get(name.casefold()) or self.library.by_id(name)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name not in ("library", "given")}

    def _choose(self, job: Job, answer: Answer) -> Exercise:
        own = [self.exercise(name) for name in job.own or ()]
        own = [variant for variant in own if not self.given or variant.column.casefold() in self.given]
        said = (answer.exercise or "").casefold()
        expected = {**self.given, **{name.casefold(): v for v in own for name in (v.id, v.column)}}
        if said in expected:
            return expected[said]
        if not said and len(choices := {exercise.id: exercise for exercise in expected.values()}) == 1:
            return next(iter(choices.values()))
        try:
            exercise = named_exercise(answer, self.library)
        except InputError:
            if not (said and self.given):
                raise
            exercise = None
        is_others = exercise is not None and exercise.variant_of and job.own is not None
        if exercise is None or is_others or (self.given and exercise.column.casefold() not in self.given):
            wanted = (
                listed(dict.fromkeys(quoted(e.id) for e in expected.values()), conjunction="or") or "their own variant"
            )
            raise _OtherExerciseError(
                answer.exercise_line, f"it answers {quoted(answer.exercise)}, not {wanted}", "It was not credited."
            )
        return exercise

    def report(self, job: Job) -> tuple[Report, bool]:
        """The whole report, and whether the file answers another exercise."""
        only = next(iter(self.given.values())) if len(self.given) == 1 else None
        fallback = self.exercise(job.exercise) if job.exercise else only
        if job.entry is None:
            return unreadable(fallback, Remark(None, "nothing was submitted", "")), False
        elsewhere = False

        def choose(answer: Answer) -> Exercise:
            nonlocal elsewhere
            try:
                return self._choose(job, answer)
            except _OtherExerciseError:
                elsewhere = True
                raise

        try:
            report = whole_report(choose, partial(self.download.read, job.entry), job.entry.name, self.level, fallback)
        except InputError as error:
            report = unreadable(
                fallback, Remark(None, f"its exercise cannot be used: {printable(str(error), 300)}".rstrip("."), "")
            )
        return replace(report, file=job.entry.name), elsewhere

    def __call__(self, job: Job) -> Result:
        try:
            whole, elsewhere = self.report(job)
            shown = shown_report(whole, self.level).overridden(job.overrides)
            if job.page:
                job.page.write_text(render(self.page_format, [replace(shown, student=job.student)]), "utf-8", "replace")
            result = result_of(whole, shown)
        except OSError:
            raise
        except Exception as error:
            return self.failure(job, type(error).__name__)
        return result._replace(status=OTHER_EXERCISE) if elsewhere and not result.marked else result

    def failure(self, job: Job, cause: str) -> Result:
        """One file must never stop the run, whatever it does to the grader."""
        remark = Remark(
            None, f"the grader failed on this file ({cause}), which is not the student's fault", "Mark it by hand."
        )
        report = unreadable(self.exercise(job.exercise) if job.exercise else None, remark).overridden(job.overrides)
        if job.page:
            job.page.write_text(render(self.page_format, [replace(report, student=job.student)]), "utf-8", "replace")
        return result_of(report, report)
