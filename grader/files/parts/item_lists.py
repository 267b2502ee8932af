"""A list of items, in any of the shapes that YAML gives it."""

from collections.abc import Iterable, Iterator

from grader.files.nodes import Node, Pairs, Text, as_text, is_blank
from grader.files.sheet import Part, content_lines
from grader.lr.grammar import Grammar
from grader.lr.items import Item
from grader.notation.items import ItemReader, past_end
from grader.notation.spellings import NOTHING
from grader.notation.text import Unreadable, plain_key, unwrapped

ItemLines = dict[Item, int]
"""Items, each with its line."""
_GROUPS = ("items", "kernel", "closure", "nonkernel")


def _all_known(found: Iterable[Item | Unreadable], grammar: Grammar) -> bool:
    return all(isinstance(item, Item) and item.production in grammar.position for item in found)


def whole_items(node: Node, reader: ItemReader) -> Iterator[Text]:
    """The lines of items in `node`, with those that YAML cut at a comma or a colon made whole."""
    if isinstance(node, Text):
        yield from content_lines(node)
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
        while end < min(len(fragments), first + 100) and not reader.starts_item(fragments[end].value):
            end += 1
        # What follows a comma in a body can look like the start of an item, as in `S -> a , L = . R`.
        for last in (end, end + 1, end + 2, *range(end - 1, first, -1)):
            text = ", ".join(fragment.value for fragment in fragments[first:last])
            if last <= len(fragments) and _all_known(reader.items(text), reader.grammar):
                if last <= end or not _all_known(reader.items(fragments[end].value), reader.grammar):
                    break
        else:
            last = end if reader.with_lookaheads or "," in reader.alphabet.own else first + 1
            text = ", ".join(fragment.value for fragment in fragments[first:last])
        if last == first + 1:
            yield from content_lines(fragments[first])
        else:
            yield Text(text, fragments[first].line, comment=fragments[last - 1].comment, rejoined=True)
        first = last


def read_items(part: Part, node: Node, state: str | None = None) -> ItemLines:
    sheet = part.sheet
    reader = sheet.item_reader
    items: ItemLines = {}
    for text in whole_items(node, reader):
        if text.rejoined:
            problem = "YAML cuts an item at a comma or a colon, and the pieces were put together again"
            sheet.note(text.line, problem, "Put each item in quotes, or write the items below a `|`.")
        for found in part.read(text, reader.items, lambda found: _all_known(found, reader.grammar)):
            if isinstance(found, Unreadable):
                if unwrapped(found.text.strip()).casefold() not in ("", "{", "}", "|", "#", "-", *NOTHING):
                    heading = (
                        " A new state starts with a line such as `I3:`." if state and "no head" in found.reason else ""
                    )
                    part.problem(found._replace(advice=found.advice + heading), text.line, state)
                continue
            if found.lookahead is not None and not reader.with_lookaheads:
                problem = f"{sheet.exercise.method_name} item sets have no lookaheads, so yours were not marked"
                sheet.note(text.line, problem, "Leave them out.")
                found = found.core
            items.setdefault(found, text.line)
    return items


def read_item_task(part: Part | None, may_be_empty: bool) -> ItemLines | None:
    """The one list of items that answers a task. None if it is unanswered: `none` and `[]` answer only an empty set."""
    if part is None:
        return None
    items = {item: line for node in part.nodes for item, line in read_items(part, node).items() if not past_end(item)}
    says_empty = any(not isinstance(node, Text) or any(content_lines(node)) for node in part.nodes)
    return items if items or (may_be_empty and says_empty) else None
