"""A list of items, in any of the shapes that YAML gives it."""

from collections.abc import Iterable, Iterator

from grader.documents.characters import plain_key
from grader.documents.nodes import Node, Pairs, Text, as_text, content_lines, is_blank
from grader.lr.grammar import Grammar
from grader.lr.items import Item
from grader.notation.items import ItemReader
from grader.notation.text import Unreadable

_GROUPS = ("items", "kernel", "closure", "nonkernel")
_MAX_FRAGMENTS = 100
"""Pieces into which commas may have cut one item."""


def all_known(found: Iterable[Item | Unreadable], grammar: Grammar) -> bool:
    return all(isinstance(item, Item) and item.production in grammar.position for item in found)


def whole_items(node: Node, reader: ItemReader) -> Iterator[Text]:
    """The texts of items in `node`, with those that YAML cut at a comma or a colon made whole."""
    if isinstance(node, Text):
        yield node
    elif isinstance(node, Pairs):
        if node.entries and all(plain_key(key.value) in _GROUPS for key, _ in node.entries):
            for _, value in node.entries:
                yield from whole_items(value, reader)
        else:
            pairs = [key if is_blank(value) and node.flow else _with_colon(key, value) for key, value in node.entries]
            yield from _rejoined(pairs, reader) if node.flow else pairs
    elif node.flow and any(isinstance(entry, Text) for entry in node.entries):
        yield from _rejoined([as_text(entry) for entry in node.entries], reader)
    else:
        for entry in node.entries:
            yield from whole_items(entry, reader)


def _with_colon(key: Text, value: Node) -> Text:
    return as_text(Pairs(((key, value),), key.line))


def _rejoined(fragments: list[Text], reader: ItemReader) -> Iterator[Text]:
    first = 0
    while first < len(fragments):
        end = first + 1
        while end < min(len(fragments), first + _MAX_FRAGMENTS) and not reader.starts_item(fragments[end].value):
            end += 1
        # What follows a comma in a body can look like the start of an item, as in `S -> a , L = . R`.
        for last in (end, end + 1, end + 2, *range(end - 1, first, -1)):
            text = ", ".join(fragment.value for fragment in fragments[first:last])
            if last <= len(fragments) and all_known(reader.items(text), reader.grammar):
                if last <= end or not all_known(reader.items(fragments[end].value), reader.grammar):
                    break
        else:
            last = end if reader.with_lookaheads or "," in reader.alphabet.own else first + 1
            text = ", ".join(fragment.value for fragment in fragments[first:last])
        if last == first + 1:
            yield from content_lines(fragments[first])
        else:
            yield Text(text, fragments[first].line, comment=fragments[last - 1].comment, rejoined=True)
        first = last
