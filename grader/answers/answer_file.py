"""An answer file before any exercise is known: whose it is, what it answers, and its parts as text."""

from typing import NamedTuple

from grader.documents.characters import plain_key, tidy
from grader.documents.errors import InputError
from grader.documents.loading import parse_document
from grader.documents.nodes import Document, Node, Pairs, Text, as_text, is_blank
from grader.exercises.exercise import HEADER_KEYS, ID
from grader.wording import PERSON, printable, quoted


class AnswerFile(NamedTuple):
    exercise: str | None
    exercise_line: int | None
    student: str | None
    parts: tuple[tuple[Text, Node], ...]
    document: Document


def open_answer(data: bytes) -> AnswerFile:
    document = parse_document(data)
    root = document.root
    if not isinstance(root, Pairs):
        problem = "the file has only comments" if is_blank(root) else "this is not an answer"
        raise InputError(root.line, problem, "An answer has a key for each task; `grader template` writes a blank one.")
    header: dict[str, Text] = {}
    parts = []
    for key, node in root.entries:
        name = plain_key(key.value)
        if name not in HEADER_KEYS:
            parts.append((key, node))
        elif not is_blank(node):
            value = Text(tidy(as_text(node).value), key.line)
            if name in header and header[name].value != value.value:
                if name == "exercise":
                    raise InputError(key.line, "the file names two exercises", "Answer each in a file of its own.")
                value = Text(f"{header[name].value}, {value.value}", key.line)
            header[name] = value
    exercise, student = header.get("exercise"), header.get("student")
    if exercise and not ID.fullmatch(exercise.value):
        advice = "Write the id that `grader list` shows, such as `two-as`, not a path."
        raise InputError(exercise.line, f"{quoted(exercise.value)} is not the id of an exercise", advice)
    return AnswerFile(
        exercise.value if exercise else None,
        exercise.line if exercise else None,
        printable(student.value, PERSON) if student else None,
        tuple(parts),
        document,
    )
