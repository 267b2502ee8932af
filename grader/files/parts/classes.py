"""A `class` part: yes or no for each method."""

import re
from collections.abc import Iterator, Sequence

from grader.files.exercise_data import method_named
from grader.files.nodes import Text, as_text
from grader.files.parts.entries import entries_and_lines
from grader.files.sheet import Part
from grader.notation.spellings import NO, YES, any_of
from grader.notation.text import Unreadable, tidy

_METHOD = r"\b((?:LALR|SLR|CLR|LR)(?:\s?\([01]\)|[01])?)(?!\w)"
_WORD = rf"({any_of(YES + NO)})(?=$|[\s,.;(])(?! or\b)"
_STATED = re.compile(rf"{_METHOD}\s*[:=?-]?\s*{_WORD}", re.IGNORECASE)
_IN_WORDS = re.compile(rf"(\bis|\bbut|\bnot|n't|\bnor|\bneither)\s+(?:an?\s+)?{_METHOD}", re.IGNORECASE)
_BARE = re.compile(_WORD, re.IGNORECASE)


def read_classes(part: Part, asked: Sequence[str]) -> dict[str, tuple[bool, int]]:
    """For each method, whether the student says that the grammar fits it, and on which line."""
    verdicts: dict[str, tuple[bool, int]] = {}
    advice = f"Write `{asked[0]}: yes` or `{asked[0]}: no`."
    for entry in (entry for node in part.nodes for entry in entries_and_lines(node)):
        line = (
            entry
            if isinstance(entry, Text)
            else entry[0]._replace(value=f"{entry[0].value}: {as_text(entry[1]).value}")
        )
        text = tidy(line.value[:1000].partition(" #")[0])
        said = list(_said(text, asked))
        for method, verdict in said:
            if verdicts.setdefault(method, (verdict, line.line))[0] != verdict:
                part.problem(Unreadable(text, "it contradicts an earlier line", advice), line.line, symbol=method)
        if not said and not (text.endswith(":") and method_named(text)):
            part.problem(Unreadable(text, "it does not give a method and a yes or no", advice), line.line)
    return verdicts


def _said(text: str, asked: Sequence[str]) -> Iterator[tuple[str, bool]]:
    """A plain yes or no comes first, since the reason after it may mention other methods."""
    found = [(name, word.casefold() in YES) for name, word in _STATED.findall(text)]
    if not found and len(asked) == 1 and (bare := _BARE.match(text)):
        found = [(asked[0], bare[1].casefold() in YES)]
    found = found or [(name, word.casefold() in ("is", "but")) for word, name in _IN_WORDS.findall(text)]
    return ((method, verdict) for name, verdict in found if (method := method_named(name)))
