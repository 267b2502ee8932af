"""The grammar of an exercise: its productions, its start rule and its precedence levels."""

import re
from typing import Any, NamedTuple, cast

from grader.documents.characters import SOURCE_ARROW
from grader.documents.errors import InputError
from grader.documents.nodes import Items, Text
from grader.documents.source import Signs, unshielded
from grader.exercises.grammar_text import GrammarTextError, read_grammar
from grader.exercises.values import ExerciseData
from grader.lr.first_follow import first_of, first_sets
from grader.lr.grammar import EPSILON, Grammar, Production, Symbol, augment
from grader.lr.precedence import Associativity, Level, Precedence
from grader.notation.items import ItemReader
from grader.notation.symbols import Alphabet
from grader.wording import quoted

RESERVED = (EPSILON, "•")
_HEAD_AND_ARROW = rf"\S+?\s*{SOURCE_ARROW}"


class WrittenGrammar(NamedTuple):
    grammar: Grammar
    lines: tuple[int, ...]
    augmented: bool
    marker_in_start_rule: bool


def words(value: Any) -> list[str]:
    return [str(word) for word in value] if isinstance(value, list) else str(value).split()


def without_macros(text: str, grammar: Grammar) -> str:
    """An exercise may spell its items and inputs with LaTeX's macros. It holds no other markup."""
    if "\\" not in text:
        return text
    from grader.documents.latex import printed

    return unshielded(printed(text, Signs([*grammar.by_head, *grammar.lookaheads])))


def grammar_of(data: ExerciseData) -> WrittenGrammar:
    conventions = data.values.get("conventions", {})
    marker, convention = conventions.get("end_marker", "$"), conventions.get("augment", "plain")
    try:
        lines = [(text.line, text.value) for text in _grammar_lines(data)]
        numbered = read_grammar(lines, words(data.values.get("terminals", [])))
    except GrammarTextError as error:
        raise InputError(error.line, error.problem, error.advice) from None
    if not numbered:
        raise InputError(data.line("grammar"), "the grammar has no production", "Write one, such as `S -> a S | b`.")
    (first_line, (head, body)), *others = numbered
    alone = head not in body and all(head != p.head and head not in p.body for _, p in others)
    marked = alone and len(body) > 1 and body[-1] == marker
    if convention == "given" and not alone:
        problem = f"the first rule cannot be the start rule, because {quoted(head)} occurs again"
        raise InputError(first_line, problem, "Remove `augment: given`, or begin with a rule such as `S' -> S`.")
    given = convention == "given" or marked or (alone and head.endswith("'") and len(body) == 1 and bool(others))
    if marked:
        numbered[0] = first_line, Production(head, body[:-1])
    _refuse_reserved_and_repeated(numbered, marker)
    productions = [production for _, production in numbered]
    grammar = Grammar(tuple(productions), marker) if given else augment(productions, marker)
    at = tuple(line for line, _ in numbered)
    written = WrittenGrammar(
        grammar, at if given else (first_line, *at), not given, marked or convention == "with-end-marker"
    )
    if data.values.get("method") in ("lalr1", "lr1"):
        _refuse_items_without_lookahead(written)
    return written


def _grammar_lines(data: ExerciseData) -> list[Text]:
    texts = data.texts("grammar")
    node = data.nodes["grammar",]
    if not (isinstance(node, Items) and node.flow):
        return texts
    joined: list[Text] = []
    for text in texts:
        if joined and not text.value.startswith("|") and not re.match(_HEAD_AND_ARROW, text.value):
            joined[-1] = joined[-1]._replace(value=f"{joined[-1].value} , {text.value}")
        else:
            joined.append(text)
    return joined


def _refuse_reserved_and_repeated(numbered: list[tuple[int, Production]], marker: Symbol) -> None:
    seen: dict[Production, int] = {}
    for line, production in numbered:
        for symbol in (production.head, *production.body):
            if symbol == marker:
                advice = "Leave it out, or set another `end_marker` under `conventions`."
                raise InputError(line, f"{quoted(symbol)} is reserved: it is the end marker", advice)
            if symbol in RESERVED:
                advice = "Write `ε` alone for an empty body, and give any other symbol another name."
                raise InputError(line, f"{quoted(symbol)} is reserved and cannot be a symbol", advice)
        if production in seen:
            problem = f"{quoted(production)} is given twice, here and on line {seen[production]}"
            raise InputError(line, problem, "Keep one of them.")
        seen[production] = line


def _refuse_items_without_lookahead(written: WrittenGrammar) -> None:
    grammar = written.grammar
    first = first_sets(grammar)
    for line, (_, body) in zip(written.lines, grammar.productions, strict=True):
        for position, symbol in enumerate(body):
            if symbol in grammar.by_head and not first_of(body[position + 1 :], first):
                problem = f"what follows {quoted(symbol)} derives no terminal, so its items would have no lookahead"
                raise InputError(line, problem, "Give each nonterminal a production that ends the recursion.")


def precedence_of(data: ExerciseData, grammar: Grammar) -> Precedence:
    reader = ItemReader(Alphabet(grammar), with_lookaheads=False)
    levels = []
    ranked: set[Symbol | Production] = set()
    for position, level in enumerate(data.values.get("precedence", [])):
        line = data.line("precedence", position)
        if isinstance(level, str):
            associativity, *names = level.removeprefix("%").split()
        else:
            [(associativity, value)] = level.items()
            names = words(value)
        members: list[Symbol | Production] = []
        for name in names:
            plain = without_macros(name, grammar)
            member = reader.alphabet.symbol(plain) or reader.production(plain)
            if not isinstance(member, str | Production) or member not in (*grammar.terminals, *grammar.productions):
                problem = f"{quoted(name)} is neither a terminal nor a production of the grammar"
                raise InputError(line, problem, "Check its spelling.")
            if member in ranked:
                raise InputError(line, f"{quoted(name)} has two precedence levels", "Keep one of them.")
            ranked.add(member)
            members.append(member)
        levels.append(Level(cast(Associativity, associativity), tuple(members)))
    return Precedence(tuple(levels))
