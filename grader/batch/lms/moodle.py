"""Moodle: `Jane Doe_8123_assignsubmission_file/lab.yaml`, and its grading worksheet."""

import re

from grader.batch.downloads import Entry
from grader.batch.identities import sent_by
from grader.batch.lms.site import GradebookForm, Site, Submission
from grader.batch.spreadsheets import Spreadsheet, value

NAME = "moodle"
_FOLDER = re.compile(r"(?P<name>.+?) (?:_(?P<participant>\d+))? _assignsubmission_(?:file|onlinetext) .*", re.VERBOSE)
_GRADE_HEADING = re.compile(r"grade(?: \(.*\))?", re.IGNORECASE)
_WORD_BEFORE_NUMBER = re.compile(r"^\D+\s(?=\d+$)")
_IDENTIFIER = "identifier"


def _bare_id(heading: str, text: str) -> str:
    """Moodle writes `Participant 8123` in the user's language, and names its files by the number alone."""
    return _WORD_BEFORE_NUMBER.sub("", text) if heading == _IDENTIFIER else text


def _maximum_grades(sheet: Spreadsheet, _: int) -> dict[int, str]:
    columns = sheet.columns("maximumgrade")
    return {line: value(cells, columns) for line, cells in sheet.records}


class Moodle(Site):
    gradebook = GradebookForm(
        "the grading worksheet from Moodle",
        lambda headings: _IDENTIFIER in headings,
        lambda header, _: [n for n, heading in enumerate(header) if _GRADE_HEADING.fullmatch(heading.strip())],
        _maximum_grades,
        bare_id=_bare_id,
    )

    @staticmethod
    def names_folder(name: str) -> bool:
        return _FOLDER.fullmatch(name) is not None

    def submission(self, entry: Entry, path: list[str]) -> Submission | None:
        if not (match := _FOLDER.fullmatch(path[0])):
            return None
        name, participant = match["name"], match["participant"]
        return Submission(entry, (sent_by(NAME, participant or name, name, participant),))
