"""Nullable symbols, FIRST and FOLLOW. A FIRST set holds ε when its symbol is nullable."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from grader.lr.grammar import EPSILON, Grammar, Symbol

SymbolSets = Mapping[Symbol, frozenset[Symbol]]


def nullable(grammar: Grammar) -> frozenset[Symbol]:
    found: set[Symbol] = set()
    while new := {head for head, body in grammar.productions if head not in found and found.issuperset(body)}:
        found |= new
    return frozenset(found)


def first_of(symbols: Iterable[Symbol], first: SymbolSets) -> set[Symbol]:
    """FIRST of a string, given FIRST of each nonterminal."""
    result: set[Symbol] = set()
    for symbol in symbols:
        starts = first.get(symbol, (symbol,))
        result.update(starts)
        if EPSILON not in starts:
            result.discard(EPSILON)
            return result
    return result | {EPSILON}


@lru_cache(maxsize=64)
def first_sets(grammar: Grammar) -> SymbolSets:
    first = dict.fromkeys(grammar.by_head, frozenset[Symbol]())
    changed = True
    while changed:
        changed = False
        for head, body in reversed(grammar.productions):
            if not (starts := first_of(body, first)) <= first[head]:
                first[head] |= starts
                changed = True
    return first


@lru_cache(maxsize=64)
def follow_sets(grammar: Grammar) -> SymbolSets:
    first = first_sets(grammar)
    follow = dict.fromkeys(grammar.by_head, frozenset[Symbol]())
    follow[grammar.start_rule.head] = frozenset({grammar.end_marker})
    occurrences = [
        (head, symbol, first_of(body[position + 1 :], first))
        for head, body in grammar.productions
        for position, symbol in enumerate(body)
        if symbol in follow
    ]
    changed = True
    while changed:
        changed = False
        for head, symbol, rest in occurrences:
            after = (rest - {EPSILON}) | follow[head] if EPSILON in rest else rest
            if not after <= follow[symbol]:
                follow[symbol] |= after
                changed = True
    return follow
