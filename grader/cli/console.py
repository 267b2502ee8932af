"""Printing on any console, and the options that several commands share."""

import codecs
import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, TextIO

import typer

from grader.documents.errors import InputError
from grader.exercises.exercise import Feedback
from grader.reports.blocks import wrap
from grader.reports.phrases import without_commands
from grader.saving import save
from grader.wording import ALL_CHOICES, listed, quoted

ExerciseArgument = Annotated[
    str, typer.Argument(metavar="EXERCISE", help="An exercise file, or an id from `grader list`.")
]
AnsweredOption = Annotated[
    str | None, typer.Option("--exercise", metavar="EXERCISE", help="A file or an id. Default: the id in the answer.")
]
ExercisesOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Look up ids here, not in ./exercises and the bundled set.")
]
OutputOption = Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write here, in UTF-8.")]
FeedbackOption = Annotated[Feedback | None, typer.Option(help="How much to say, instead of the exercise's level.")]

_ASCII = {"•": ".", "ε": "eps", "α": "alpha", "β": "beta", "→": "->"}
_COLOUR = re.compile(r"\x1b\[[\d;]*m")


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_ASCII.get(character, "?") for character in error.object[error.start : error.end]), error.end


codecs.register_error("lr-grader", _in_ascii)


def say(text: str, stream: TextIO | None = None) -> None:
    """Text for a person: coloured only on a terminal, and in the characters that the console has."""
    stream = stream or sys.stdout
    if not stream.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        text = _COLOUR.sub("", text)
    if os.environ.get("GITHUB_ACTIONS") == "true":
        text = without_commands(text)
    encoding = stream.encoding or "utf-8"
    typer.echo(text.encode(encoding, "lr-grader").decode(encoding), stream, nl=False)


def deliver(text: str, output: Path | None, for_people: bool) -> None:
    """A file format is UTF-8 wherever it goes, so that redirecting it loses no character."""
    if output is not None:
        save(output, _COLOUR.sub("", text))
    elif for_people or sys.stdout.isatty():
        say(text)
    else:
        typer.echo(text.encode("utf-8", "replace"), nl=False)


def fail(error: InputError | str) -> None:
    say(wrap(str(error), rest="  ") + "\n", sys.stderr)


def one_of(value: str, choices: Iterable[str], option: str) -> str:
    names = list(choices)
    if value.casefold() not in names:
        raise InputError(None, f"{option} cannot be {quoted(value)}", f"Write {listed(names, ALL_CHOICES, 'or')}.")
    return value.casefold()


def refuse_overwriting(output: Path | None, inputs: Iterable[Path]) -> None:
    if output and output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(None, "the output would overwrite this input", "Name another file.", str(output))
