"""The `rules` part: the augmented grammar under the student's own numbers."""

import re
from typing import NamedTuple

from grader.files.nodes import Text, as_text
from grader.files.parts.entries import entries_and_lines
from grader.files.sheet import Part
from grader.lr.grammar import Production
from grader.notation.text import Unreadable, quoted

_NUMBER = r"\(?\s*(?:r|rule\s*)?(\d{1,9})\s*"
_NUMBERED = re.compile(rf"\s*(?:- )?{_NUMBER}(?:[).:]+\s*|\s+)(.+)", re.IGNORECASE)


class Rule(NamedTuple):
    number: int
    production: Production
    line: int


def read_rules(part: Part) -> list[Rule]:
    exercise = part.sheet.exercise
    grammar = exercise.grammar
    found: list[tuple[int | None, Production | Unreadable, int]] = []
    for entry in (entry for node in part.nodes for entry in entries_and_lines(node)):
        text = entry if isinstance(entry, Text) else _joined(entry[0], as_text(entry[1]))
        numbered = _NUMBERED.fullmatch(text.value[:1000])
        productions = part.read(
            text._replace(value=numbered[2]) if numbered else text,
            exercise.item_reader.productions,
            lambda productions: all(production in grammar.position for production in productions),
        )
        for offset, production in enumerate(productions):
            found.append((int(numbered[1]) + offset if numbered else None, production, text.line))
    # A list without numbers counts like the exercise, where the start rule has the first number.
    number = exercise.writer.first_rule - any(production == grammar.start_rule for _, production, _ in found)
    rules: dict[int, Rule] = {}
    for written, production, line in found:
        number = number + 1 if written is None else written
        if isinstance(production, Unreadable):
            part.problem(production, line)
        elif number in rules and rules[number].production != production:
            reason = f"its number {number} already belongs to {quoted(rules[number].production)}"
            part.problem(Unreadable(str(production), reason, "Give each production its own number."), line)
        else:
            rules[number] = Rule(number, production, line)
    return list(rules.values())


def _joined(key: Text, value: Text) -> Text:
    is_number = re.fullmatch(rf"{_NUMBER}[).]?", key.value, re.IGNORECASE)
    return value._replace(value=f"{key.value}{':' if is_number else ' :'} {value.value}", line=key.line)
