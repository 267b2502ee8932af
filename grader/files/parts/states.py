"""The `states` part: each state's name and items."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.files.nodes import Items, Node, Pairs, Text
from grader.files.parts.entries import Entry, pairs_of, without_name
from grader.files.parts.item_lists import ItemLines, read_items, whole_items
from grader.files.sheet import Part, content_lines
from grader.lr.items import Item
from grader.notation.spellings import ARROW, STRONG_ARROW
from grader.notation.states import is_numbered, looks_like_name
from grader.notation.text import Unreadable, quoted, unwrapped

_GOTO = r"go\s?to\s*\(\s*([^,]{1,40}?)\s*,\s*(\S{1,40}?)\s*\)"
_NAME_FIRST = re.compile(
    rf"(.{{1,40}}?)\s*(?:[=:(]\s*(?:{_GOTO}|closure\s*\(.{{1,80}}?\))\)?|\((?:from|on|after|via|start)\b.*?\))(?=\s*(?:[:=]|$))",
    re.I,
)
_GOTO_FIRST = re.compile(
    rf"{_GOTO}\s*[=:]\s*([^:=]{{1,40}}?)(?:\s+\(.*\)|, (?:new|already known))?(?=\s*(?:[:=]|$))", re.I
)
_HEADING = re.compile(r"(.{1,80}?)\s*[:=](?![:=>])\s*(.*)")


class Origin(NamedTuple):
    """The goto that a heading such as `I3 = goto(I0, a)` names, as written."""

    source: str
    symbol: str
    line: int


class WrittenState(NamedTuple):
    items: ItemLines
    line: int
    origins: list[Origin]


def _named(text: str, line: int) -> tuple[str, Origin | None, str] | None:
    """The name in a heading that says where its state comes from; the goto; and the rest of the line."""
    if match := _NAME_FIRST.match(text):
        name, source, symbol = match.groups()
    elif match := _GOTO_FIRST.match(text):
        source, symbol, name = match.groups()
    else:
        return None
    return name, Origin(source, symbol, line) if source else None, text[match.end() :].strip()[1:]


def read_states(part: Part) -> dict[str, WrittenState]:
    sheet = part.sheet
    states: dict[str, WrittenState] = {}
    for written, node in (entry for given in part.nodes for entry in _entries(part, given)):
        name, origin, _ = _named(written.value[:200], written.line) or (written.value[:200], None, "")
        # A goto with no items below it only records a way to a state that is given elsewhere.
        is_record = origin is not None and not any(whole_items(node, sheet.item_reader))
        state = sheet.names.refer(name) if is_record else sheet.define_state(Text(name, written.line), "states")
        if state in states and states[state].items and not is_record:
            problem = f"the state {quoted(state)} is given twice, here and on line {states[state].line}"
            sheet.note(written.line, problem, "The items of both were read as one state. Give each state its own name.")
        entry = states.setdefault(state, WrittenState({}, written.line, []))
        entry.items.update(read_items(part, node, state))
        entry.origins.extend([origin] if origin else [])
        sheet.count_states(written.line)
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
    if (named := _named(text, 0)) and looks_like_name(unwrapped(named[0])):
        return text.removesuffix(named[2]), named[2]
    match = _HEADING.fullmatch(text)
    if not match:
        name = unwrapped(text.removesuffix("."))
        return (name, "") if is_numbered(name) else None
    name, rest = unwrapped(match[1]), match[2].removeprefix("|")
    if not looks_like_name(name) or re.search(STRONG_ARROW, name):
        return None
    # `A = a . A` is an item, and `A: S -> . b` is a state called A.
    is_item = all(isinstance(i, Item) and i.production in reader.grammar.position for i in reader.items(line))
    if is_item or (name in reader.grammar.by_head and rest and not re.search(ARROW, rest)):
        return None
    return name, rest
