"""The `states` part: each state's name and items."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.files.nodes import Items, Node, Pairs, Text
from grader.files.parts.entries import Entry, pairs_of, without_name
from grader.files.parts.item_lists import ItemLines, read_items
from grader.files.sheet import Part, content_lines
from grader.lr.items import Item
from grader.notation.spellings import ARROW, STRONG_ARROW
from grader.notation.states import is_numbered, looks_like_name
from grader.notation.text import Unreadable, quoted, unwrapped

_ORIGIN = re.compile(r"\s*[=:(]\s*(?:go\s?to|closure)\s*\(.*\)\s*\)?\s*$", re.IGNORECASE)
_HEADING = re.compile(r"(.{1,80}?)\s*[:=](?![:=>])\s*(.*)")
_HEADING_WITH_ORIGIN = re.compile(r"(.{1,40}?)\s*[=:]\s*(?:go\s?to|closure)\s*\(.{1,80}?\)\s*(?:[:=]\s*(.*))?", re.I)


class WrittenState(NamedTuple):
    items: ItemLines
    line: int


def read_states(part: Part) -> dict[str, WrittenState]:
    states: dict[str, WrittenState] = {}
    for written, node in (entry for given in part.nodes for entry in _entries(part, given)):
        name = written._replace(value=_ORIGIN.sub("", written.value[:200]))
        state = part.sheet.define_state(name, "states")
        if state in states:
            problem = f"the state {quoted(state)} is given twice, here and on line {states[state].line}"
            part.sheet.note(
                name.line, problem, "The items of both were read as one state. Give each state its own name."
            )
        items = read_items(part, node, state)
        states.setdefault(state, WrittenState({}, name.line)).items.update(items)
    return states


def _entries(part: Part, node: Node) -> Iterator[Entry]:
    if isinstance(node, Pairs):
        yield from pairs_of(node)
    elif isinstance(node, Text):
        yield from _from_lines(part, list(content_lines(node)))
    elif all(isinstance(entry, Text) for entry in node.entries):
        texts = [entry for entry in node.entries if isinstance(entry, Text)]
        yield from _from_lines(part, [line for text in texts for line in content_lines(text)])
    else:
        for position, entry in enumerate(node.entries):
            if isinstance(entry, Pairs):
                named = without_name(entry)
                yield from [named] if named else pairs_of(entry)
            else:
                yield Text(str(position), entry.line), entry


def _from_lines(part: Part, lines: list[Text]) -> Iterator[Entry]:
    blocks: list[tuple[Text, list[Text]]] = []
    for line in lines:
        if heading := _heading(part, line.value):
            blocks.append((Text(heading[0], line.line), [line._replace(value=heading[1])]))
        elif blocks:
            blocks[-1][1].append(line)
        else:
            advice = "Put a line such as `I0:` above the items of each state."
            part.problem(Unreadable(line.value, "it does not belong to any state", advice), line.line)
    return ((name, Items(tuple(texts), name.line)) for name, texts in blocks)


def _heading(part: Part, line: str) -> tuple[str, str] | None:
    """The state that this line opens, and any items after its name."""
    reader = part.sheet.item_reader
    text = re.sub(r"^- +|(?<=[:|])\s+#\s.*", "", reader.alphabet.clean(line))
    match = _HEADING_WITH_ORIGIN.fullmatch(text) or _HEADING.fullmatch(text)
    if not match:
        name = unwrapped(text)
        return (name, "") if is_numbered(name) else None
    name, rest = unwrapped(match[1]), (match[2] or "").removeprefix("|")
    if not looks_like_name(name) or re.search(STRONG_ARROW, name):
        return None
    # `A = a . A` is an item, and `A: S -> . b` is a state called A.
    is_item = all(isinstance(i, Item) and i.production in reader.grammar.position for i in reader.items(line))
    if is_item or (name in reader.grammar.by_head and rest and not re.search(ARROW, rest)):
        return None
    return name, rest
