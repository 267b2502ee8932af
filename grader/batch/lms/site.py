"""What a course site must provide, and what it may."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar, NamedTuple

from grader.batch.downloads import Download, Entry
from grader.batch.identities import Identity
from grader.batch.spreadsheets import Spreadsheet
from grader.exercises.exercise import Exercise

Paths = Mapping[Entry, list[str]]
"""The parts of each file's path, without the folders that enclose the whole download."""


class Submission(NamedTuple):
    entry: Entry
    identities: tuple[Identity, ...]
    """Several for a team, and none for a file that is no answer."""
    attempt: str = ""
    """Later attempts sort later, as text."""
    counts_files: bool = False
    """Whether `attempt` numbers single files, so that an earlier one may have come with the latest."""


class GradebookForm(NamedTuple):
    """The CSV that a site exports, and takes back with the marks filled in."""

    export: str
    """What to export, for a message."""
    fits: Callable[[set[str]], bool]
    """Whether these headings, as plain keys, are its own."""
    grade_columns: Callable[[Sequence[str], Sequence[Exercise]], list[int]]
    """The columns that could take the marks for these exercises."""
    maxima: Callable[[Spreadsheet, int], Mapping[int, str]]
    """By line, what the marks in this column are out of. Empty where the sheet does not say."""
    name_headings: tuple[str, ...] = ()
    id_headings: tuple[str, ...] = ()
    """Where its students' names and ids stand, as plain keys, if not under a heading that any roster may have."""
    short_title: Callable[[str], str | None] = lambda _: None
    """The name by which staff know a column, where its heading has more."""
    bare_id: Callable[[str, str], str] = lambda _, text: text
    """The id that a cell under this heading holds, as the download gives it."""
    not_students: tuple[str, ...] = ()
    """The names, as plain keys, of rows that stand for nobody."""
    takes_bonus: bool = False
    """Whether it accepts a mark above the maximum."""


class Site(ABC):
    """One site's reading of one download."""

    gradebook: ClassVar[GradebookForm | None] = None

    def __init__(self, download: Download, paths: Paths) -> None:
        self.download, self.paths = download, paths

    @staticmethod
    def names_folder(name: str) -> bool:
        """Whether a folder is a student's, even if the download holds no other."""
        return False

    @abstractmethod
    def submission(self, entry: Entry, path: list[str]) -> Submission | None:
        """None if the file is not named in this site's way."""
