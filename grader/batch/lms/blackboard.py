"""Blackboard: `Lab_jdoe_attempt_2026-09-20-10-35-00_lab.yaml`, beside a receipt with the full name."""

import os
import re

from grader.batch.downloads import Download, Entry
from grader.batch.identities import sent_by
from grader.batch.lms.site import Paths, Site, Submission
from grader.documents.errors import InputError

NAME = "blackboard"
_FILE = re.compile(
    r"""(?P<stem>.+_.+?)                        # the assignment's title, then the user
    _attempt_(?P<time>\d{4}(?:-\d\d){5})
    (?: _.+ | (?P<receipt>\.txt) )""",
    re.VERBOSE,
)
_NAME_LINE = re.compile(r"^Name: (?P<name>.+) \((?P<user>.+)\)\s*$", re.MULTILINE)
_RECEIPT_HEAD = 2_000
"""The name opens a receipt. Further down is what the student typed."""


class Blackboard(Site):
    def __init__(self, download: Download, paths: Paths) -> None:
        super().__init__(download, paths)
        files = [(entry, match) for entry, path in paths.items() if (match := _FILE.fullmatch(path[0]))]
        self._receipts = {
            match["stem"]: found for entry, match in files if match["receipt"] and (found := self._receipt(entry))
        }
        # Titles and user names may both hold underscores, so the title is what all the names share.
        stems = sorted({match["stem"] for _, match in files})
        self._title = os.path.commonprefix(stems).rpartition("_")[0] if len(stems) > 1 else ""  # noqa: RUF071

    def _receipt(self, entry: Entry) -> tuple[str, str] | None:
        try:
            text = self.download.read(entry).decode("utf-8-sig", "replace")
        except InputError:
            return None
        match = _NAME_LINE.search(text[:_RECEIPT_HEAD])
        return (match["name"], match["user"]) if match else None

    def submission(self, entry: Entry, path: list[str]) -> Submission | None:
        if not (match := _FILE.fullmatch(path[0])):
            return None
        stem = match["stem"]
        user = stem.removeprefix(self._title + "_") if self._title else stem.rpartition("_")[2]
        name, user = self._receipts.get(stem, (user, user))
        return Submission(entry, () if match["receipt"] else (sent_by(NAME, user, name, user),), match["time"])
