"""The `first` and `follow` parts: a set of terminals for each nonterminal."""

import re

from grader.answers.answer import WrittenSet
from grader.answers.part import Part
from grader.answers.set_statements import SetStatement, SetStatements, symbol_named
from grader.documents.blocks import Line
from grader.documents.nodes import Node, Pairs, Text, as_text, is_blank
from grader.lr.grammar import Symbol
from grader.notation.symbols import has_spaced_separators
from grader.notation.text import Unreadable
from grader.wording import quoted

_KEY = re.compile(r"\s*(?:(?:first|follow)\s*[(\[]\s*(\S+?)\s*[)\]]|(.+?))\s*", re.IGNORECASE | re.DOTALL)
_BRACKETS = re.compile(r"^[{\[](.*)[}\]]$")


def read_sets(part: Part) -> dict[Symbol, WrittenSet]:
    context, reader = part.context, SetStatements(part)
    entries = list(part.entries_and_lines())
    statements = reader.read([entry for entry in entries if isinstance(entry, Line)])
    in_text = len(statements)
    for key, node in (entry for entry in entries if not isinstance(entry, Line)):
        match = _KEY.fullmatch(key.value)
        name = (match[1] or match[2]) if match else ""
        if (symbol := symbol_named(part, name)) is None:
            part.malformed(context.alphabet.unknown(name), key.line, key=name)
        else:
            statements.append(SetStatement([symbol], reader.result(node) if isinstance(node, Text) else node, key.line))
    sets: dict[Symbol, WrittenSet] = {}
    chained: dict[Symbol, WrittenSet] = {}
    spaced: dict[Symbol, list[str]] = {}
    for position, (heads, node, line) in enumerate(statements):
        if isinstance(members := _members(part, node), Unreadable):
            part.malformed(members._replace(text=as_text(node).value), line, symbol=heads[-1])
        elif members or not is_blank(node):
            written, earlier = WrittenSet(members, line), sets.get(heads[0])
            sets[heads[0]] = _again(part, heads[0], earlier, written, position < in_text) if earlier else written
            chained |= dict.fromkeys(heads[1:], written)
            if isinstance(node, Text) and "," in context.alphabet.own:
                spaced |= dict.fromkeys(heads, _BRACKETS.sub(r"\1", node.value.strip()).split())
    sets = reader.with_unions(sets, chained)
    return sets | _with_doubtful_commas(part, sets, spaced)


def _again(part: Part, symbol: Symbol, earlier: WrittenSet, later: WrittenSet, is_text: bool) -> WrittenSet:
    """Working may add to a set. If it takes a member away, it may as well be a correction."""
    if is_text and earlier.members & later.members and not earlier.members <= later.members:
        part.doubt_with(
            Unreadable("", f"{quoted(symbol)} has two sets, and the later was marked", "Keep only one."), later.line
        )
        return later
    if earlier.members != later.members:
        part.context.note(later.line, f"{quoted(symbol)} is given twice in {quoted(part.name)}", "Both were read.")
    return later._replace(members=earlier.members | later.members)


def _with_doubtful_commas(
    part: Part, sets: dict[Symbol, WrittenSet], spaced: dict[Symbol, list[str]]
) -> dict[Symbol, WrittenSet]:
    """In `a , b` the comma may be a member. The other sets may show the habit; if not, it has both readings."""
    doubtful = [symbol for symbol, words in spaced.items() if [word == "," for word in words] == [False, True, False]]
    if not doubtful:
        return {}
    problem = "a comma between two spaces may separate two members of a set, or be a third"
    part.context.note(sets[doubtful[0]].line, problem, "Write the terminal in quotes, as in `{x, ',', y}`.")
    if any(map(has_spaced_separators, spaced.values())):
        return {symbol: sets[symbol]._replace(members=sets[symbol].members - {","}) for symbol in doubtful}
    return {symbol: sets[symbol]._replace(may_lack_comma=True) for symbol in doubtful}


def _members(part: Part, node: Node) -> frozenset[Symbol] | Unreadable:
    read = part.context.alphabet.set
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
