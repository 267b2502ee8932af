"""The `first` and `follow` parts: a set of terminals for each nonterminal."""

import re
from collections.abc import Callable
from typing import NamedTuple

from grader.files.nodes import Node, Pairs, Text, as_text, is_blank
from grader.files.parts.entries import entries_and_lines
from grader.files.sheet import Part
from grader.lr.first_follow import SymbolSets
from grader.lr.grammar import Grammar, Symbol
from grader.notation.spellings import ARROW
from grader.notation.symbols import has_spaced_separators
from grader.notation.text import Unreadable, quoted

_NAME = r"\s*(?:- )?(?:(?:first|follow)\s*[(\[]\s*(\S+?)\s*[)\]]|(\S+?))\s*"
_KEY = re.compile(_NAME, re.IGNORECASE)
_LINE = re.compile(rf"{_NAME}{ARROW}(.*)", re.IGNORECASE)
_WORKING = re.compile(r"(?=.*(?:first|follow)\s*\().*=\s*(?=\{)", re.IGNORECASE)
"""`FIRST(B) U {a} =`, before the set that it comes to."""
_CHAINED = re.compile(r"\s*(?:first|follow)\s*\((\S+?)\)\s*=(?=\s*(?:first|follow)\s*\(\S+?\)\s*=)", re.IGNORECASE)


class WrittenSet(NamedTuple):
    members: frozenset[Symbol]
    line: int


def read_sets(part: Part, right_sets: Callable[[Grammar], SymbolSets]) -> dict[Symbol, WrittenSet]:
    sheet = part.sheet
    grammar = sheet.exercise.grammar
    sets: dict[Symbol, WrittenSet] = {}
    spaced: dict[Symbol, list[str]] = {}
    for entry in (entry for node in part.nodes for entry in entries_and_lines(node)):
        text = entry if isinstance(entry, Text) else entry[0]
        also: list[Symbol | None] = []
        while isinstance(entry, Text) and (chained := _CHAINED.match(text.value)) and len(also) < 100:
            also.append(sheet.alphabet.symbol(chained[1]))
            text = text._replace(value=text.value[chained.end() :])
        match = (_LINE if isinstance(entry, Text) else _KEY).fullmatch(text.value[:2000])
        if not match:
            part.misshapen(text, "Write each set as `X: {a, b}`.")
            continue
        node = text._replace(value=match[3]) if isinstance(entry, Text) else entry[1]
        node = _result(node) if isinstance(node, Text) else node
        name = match[1] or match[2]
        symbol = sheet.alphabet.symbol(name)
        if symbol is None and re.fullmatch(r"\w+['’′`]|START|\$accept", name):
            symbol = grammar.start_rule.head
        if symbol is None:
            part.problem(sheet.alphabet.unknown(name), text.line)
        elif isinstance(members := _members(part, node), Unreadable):
            part.problem(members, text.line, symbol=symbol)
        elif members or not is_blank(node):
            if symbol in sets:
                sheet.note(text.line, f"{quoted(symbol)} is given twice in {quoted(part.name)}", "Both were read.")
                members |= sets[symbol].members
            heads = [*filter(None, also), symbol]
            sets |= dict.fromkeys(heads, WrittenSet(members, text.line))
            if isinstance(node, Text) and "," in sheet.alphabet.own:
                words = re.sub(r"^[{\[](.*)[}\]]$", r"\1", node.value.strip()).split()
                spaced |= dict.fromkeys(heads, words)
    return sets | _commas_settled(part, sets, spaced, right_sets)


def _commas_settled(
    part: Part,
    sets: dict[Symbol, WrittenSet],
    spaced: dict[Symbol, list[str]],
    right_sets: Callable[[Grammar], SymbolSets],
) -> dict[Symbol, WrittenSet]:
    """In `a , b` the comma may be a member. The other sets may show the habit; if not, the doubt helps the student."""
    doubtful = [symbol for symbol, words in spaced.items() if [word == "," for word in words] == [False, True, False]]
    if not doubtful:
        return {}
    right = {} if any(map(has_spaced_separators, spaced.values())) else right_sets(part.sheet.exercise.grammar)
    problem = "a comma between two spaces may separate two members of a set, or be a third"
    part.sheet.note(sets[doubtful[0]].line, problem, "Write the terminal in quotes, as in `{x, ',', y}`.")
    separated = [symbol for symbol in doubtful if "," not in right.get(symbol, ())]
    return {symbol: sets[symbol]._replace(members=sets[symbol].members - {","}) for symbol in separated}


def _result(text: Text) -> Text:
    working = _WORKING.match(text.value[:2000])
    return text._replace(value=text.value[working.end() :]) if working else text


def _members(part: Part, node: Node) -> frozenset[Symbol] | Unreadable:
    read = part.sheet.alphabet.set
    if isinstance(node, Text):
        return part.read(node, read)
    if isinstance(node, Pairs) and not all(is_blank(value) for _, value in node.entries):
        return read(as_text(node).value)
    members: frozenset[Symbol] = frozenset()
    for entry in [key for key, _ in node.entries] if isinstance(node, Pairs) else node.entries:
        if isinstance(found := part.read(as_text(entry), read), Unreadable):
            return found
        members |= found
    return members
