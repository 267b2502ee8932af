"""Brightspace: `123-456 - Jane Doe - Sep 20, 2026 1035 PM/lab.yaml`."""

import re
from datetime import datetime

from grader.batch.downloads import Entry
from grader.batch.identities import sent_by
from grader.batch.lms.site import Site, Submission

NAME = "brightspace"
_FOLDER = re.compile(
    r"""(?P<user>\d+)-\d+ \ -\ (?P<name>.+?) \ -\x20
    (?P<month>[A-Za-z]{3})[a-z.]* \ (?P<day>\d{1,2}), \ (?P<year>\d{4})
    \ (?P<hour>\d{1,2})[:_]?(?P<minute>\d\d) \s (?P<half>[AP])M    # `105 PM` is five past one
    (?:\ -\ .+)?                                                   # the file, in a download without folders""",
    re.VERBOSE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_LISTING = "index.html"


def _time(match: re.Match[str]) -> str | None:
    year, day, hour, minute = map(int, match.group("year", "day", "hour", "minute"))
    try:
        month = _MONTHS.index(match["month"].casefold()) + 1
        return datetime(year, month, day, hour % 12 + 12 * (match["half"] == "P"), minute).isoformat()
    except ValueError:
        return None


class Brightspace(Site):
    @staticmethod
    def names_folder(name: str) -> bool:
        return _FOLDER.fullmatch(name) is not None

    def submission(self, entry: Entry, path: list[str]) -> Submission | None:
        if path == [_LISTING] and any(self.names_folder(other[0]) for other in self.paths.values()):
            return Submission(entry, ())
        if not (match := _FOLDER.fullmatch(path[0])) or not (time := _time(match)):
            return None
        user, name = match["user"], match["name"]
        return Submission(entry, (sent_by(NAME, f"{user} {name}", name, user),), time)
