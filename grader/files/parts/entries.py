"""Named entries, whether they come as a mapping, a list or lines of text."""

import re
from collections.abc import Iterator

from grader.files.nodes import Items, Node, Pairs, Text, as_text, is_blank
from grader.files.sheet import content_lines
from grader.notation.text import plain_key

Entry = tuple[Text, Node]
NAME_KEYS = ("state", "name", "id")


def fields(node: Pairs) -> dict[str, Node]:
    return {plain_key(key.value): value for key, value in pairs_of(node)}


def pairs_of(node: Pairs) -> list[Entry]:
    """The pairs as they were meant. In braces YAML reads `a:s5` as a key, and `a: s3, r2` as two."""
    if not node.flow:
        return list(node.entries)
    pairs: list[Entry] = []
    for key, value in node.entries:
        if isinstance(value, Text) and value.rejoined and not value.value:
            if tight := re.fullmatch(r"([^\s:]+|:):(?!:)(\S.*)", key.value):
                key, value = key._replace(value=tight[1]), key._replace(value=tight[2], rejoined=True)
            elif pairs:
                before, earlier = pairs.pop()
                joined = f"{as_text(earlier).value}, {key.value}"
                key, value = before, Text(joined, earlier.line, rejoined=True)
        pairs.append((key, value))
    return pairs


def entries_and_lines(node: Node) -> Iterator[Entry | Text]:
    """The pairs of a mapping or a list of mappings, and whatever is text, line by line."""
    if isinstance(node, Pairs):
        yield from pairs_of(node)
    elif isinstance(node, Text):
        yield from content_lines(node)
    else:
        for entry in node.entries:
            if isinstance(entry, Items):
                yield as_text(entry)
            elif not is_blank(entry):
                yield from entries_and_lines(entry)


def without_name(node: Pairs, keys: tuple[str, ...] = NAME_KEYS) -> Entry | None:
    """`{state: I0, a: s3}` as the name and the rest."""
    pairs = pairs_of(node)
    for wanted in keys:
        for position, (key, value) in enumerate(pairs):
            if plain_key(key.value) == wanted and isinstance(value, Text):
                return value, Pairs((*pairs[:position], *pairs[position + 1 :]), node.line)
    return None
