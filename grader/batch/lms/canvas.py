"""Canvas: `doejane_4711_90210_lab.yaml`, and its gradebook."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from grader.batch.downloads import Entry
from grader.batch.identities import sent_by
from grader.batch.lms.site import GradebookForm, Site, Submission
from grader.batch.spreadsheets import Spreadsheet, value
from grader.documents.characters import plain_key
from grader.exercises.exercise import Exercise

NAME = "canvas"
_FILE = re.compile(
    r"""(?P<name>\w*?) (?P<late>_(?:LATE|late))? _(?P<user>\d{1,18})
    _(?: (?P<upload>\d{1,18})_.+ | (?:text|link)\.html )""",
    re.VERBOSE,
)
_ANONYMOUS_FILE = re.compile(
    r"(?P<late>LATE_|late_)? anon_(?P<user>[A-Za-z0-9]{5}) _(?P<upload>\d{1,18}) _.+", re.VERBOSE
)
_UPLOAD_DIGITS = 18
"""Upload numbers are padded to this length, so that they sort as text."""
_ASSIGNMENT_HEADING = re.compile(r"(?P<title>.+) \(\d+\)")
_POINTS_ROW = "pointspossible"


def _assignment_title(heading: str) -> str | None:
    return match["title"] if (match := _ASSIGNMENT_HEADING.fullmatch(heading.strip())) else None


def _grade_columns(header: Sequence[str], exercises: Sequence[Exercise]) -> list[int]:
    """The assignment that is named like the run's only exercise, or else every assignment."""
    titles = {n: title for n, heading in enumerate(header) if (title := _assignment_title(heading))}
    names = {plain_key(name) for exercise in exercises for name in (exercise.column, exercise.title)}
    return [n for n, title in titles.items() if plain_key(title) in names and len(exercises) == 1] or list(titles)


def _points_possible(sheet: Spreadsheet, column: int) -> dict[int, str]:
    records = sheet.records
    possible = next((value(cells, [column]) for _, cells in records if plain_key(cells[0]) == _POINTS_ROW), "")
    return {line: possible for line, _ in records}


class Canvas(Site):
    gradebook = GradebookForm(
        "the gradebook from Canvas",
        lambda headings: "id" in headings and bool(headings & {"section", "student"}),
        _grade_columns,
        _points_possible,
        short_title=_assignment_title,
        not_students=(_POINTS_ROW, "studenttest", "teststudent"),
        takes_bonus=True,
    )

    @cached_property
    def _uploads(self) -> Counter[str]:
        """Canvas gives each upload its own number, so names such as hw_1_2_ada and hw_1_2_bo are not Canvas's."""
        tops = {path[0] for path in self.paths.values()}
        return Counter(match["upload"] for top in tops if (match := _FILE.fullmatch(top)) and match["upload"])

    def submission(self, entry: Entry, path: list[str]) -> Submission | None:
        if match := _ANONYMOUS_FILE.fullmatch(path[0]):
            name = f"anon {match['user']}"
        elif len(path) == 1 and (match := _FILE.fullmatch(path[0])) and self._uploads[match["upload"]] <= 1:
            name = match["name"] or match["user"]
        else:
            return None
        identity = sent_by(NAME, match["user"], name, match["user"], late=bool(match["late"]))
        return Submission(entry, (identity,), (match["upload"] or "").zfill(_UPLOAD_DIGITS), counts_files=True)
