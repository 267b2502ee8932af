"""What is wrong with a file, where, and what to do about it."""

from typing import NamedTuple

from grader.wording import MESSAGE, printable


class Remark(NamedTuple):
    line: int | None
    problem: str
    advice: str


class InputError(Exception):
    """A file that cannot be used. It prints as `file:line: what is wrong. What to do.`"""

    def __init__(self, line: int | None, problem: str, advice: str, file: str = "") -> None:
        super().__init__(line, problem, advice, file)
        self.line, self.problem, self.advice, self.file = line, problem, advice, file

    def within(self, file: str) -> "InputError":
        return InputError(self.line, self.problem, self.advice, self.file or file)

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (printable(self.file, MESSAGE), self.line) if part)
        return f"{place + ': ' if place else ''}{self.problem}. {self.advice}".strip()
