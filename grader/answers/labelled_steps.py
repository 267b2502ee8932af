"""A trace without columns, in which each value follows its label: `Stack: 0 2`, `Input: b $`, `Action: s3`."""

import re
from collections import Counter
from collections.abc import Sequence

from grader.answers.part import Part
from grader.documents.blocks import Line
from grader.notation.words import meaning_of, own_words

_LABEL = re.compile(r"(?:^|(?<=[\s,;|.)]))((?:[^\W\d_]{2,20} )?[^\W\d_]{1,20}) ?[:=](?![:=>])")
_BETWEEN_VALUES = re.compile(r"\s*(?:(?<=\S)[,;]|\|)?\s*$")
_FEWEST_STEPS = 3


def labelled_rows(part: Part, lines: Sequence[Line]) -> tuple[list[tuple[Line, list[str]]], list[Line]] | None:
    """A row of the labels and one for each step, and the other lines. A step ends where a label comes again."""
    found = [[m for m in _LABEL.finditer(line.text) if own_words(m[1], part.context.alphabet)] for line in lines]
    counts = Counter(_key(label) for labels in found for label in labels)
    keys = [key for key, count in counts.items() if count >= _FEWEST_STEPS]
    if len(keys) < 2 or any(line.in_grid for line in lines):
        return None
    steps: list[tuple[Line, dict[str, str]]] = []
    others = []
    for line, every in zip(lines, found, strict=True):
        labels = [label for label in every if _key(label) in keys]
        ends = [*(label.start() for label in labels[1:]), len(line.text)]
        values = [(_key(label), line.text[label.end() : end]) for label, end in zip(labels, ends, strict=False)]
        if not values and steps and meaning_of(line.text, "shift", "reduce", "accept", "error"):
            values = [("", line.text)]
        others += [] if values else [line]
        for key, value in values:
            if not steps or (key and key in steps[-1][1]):
                steps.append((line, {}))
            step = steps[-1][1]
            step[key] = f"{step.get(key, '')} {_BETWEEN_VALUES.sub('', value)}".strip()
    keys += [""] if any("" in step for _, step in steps) else []
    rows = [(line, [step.get(key, "") for key in keys]) for line, step in steps]
    return [(rows[0][0]._replace(comment=True), keys), *rows], others


def _key(label: re.Match[str]) -> str:
    return label[1].casefold()
