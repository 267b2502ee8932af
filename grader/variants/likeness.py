"""What makes one grammar as hard as another."""

from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

from grader.lr.automaton import TooManyStatesError
from grader.lr.construction import METHOD_NAMES, Construction
from grader.lr.first_follow import nullable
from grader.lr.grammar import Grammar, Production, Symbol, augment, unproductive, unreachable
from grader.lr.precedence import Level, Precedence
from grader.lr.table import find_conflicts
from grader.variants.phrasebook import BINDING, RIGHT_ASSOCIATIVE

Rules = tuple[Production, ...]
_METHODS = list(METHOD_NAMES)
_COLOUR_DIGITS = 16
_MAX_GROWTH = 20
"""A candidate whose LR(1) automaton has this many times the model's states is given up."""


class Features(NamedTuple):
    has_empty: bool
    left_recursive: bool
    recursive: bool
    cyclic: bool


def _loops(edges: set[tuple[Symbol, Symbol]]) -> bool:
    while edges:
        sources = {source for source, _ in edges}
        remaining = {edge for edge in edges if edge[1] in sources}
        if remaining == edges:
            return True
        edges = remaining
    return False


def features(grammar: Grammar) -> Features:
    empty = nullable(grammar)
    places = [
        (head, symbol, body[:at], body[at + 1 :])
        for head, body in grammar.productions
        for at, symbol in enumerate(body)
    ]
    return Features(
        bool(empty),
        _loops({(head, symbol) for head, symbol, before, _ in places if empty.issuperset(before)}),
        _loops({(head, symbol) for head, symbol, _, _ in places}),
        _loops({(head, symbol) for head, symbol, before, after in places if empty.issuperset(before + after)}),
    )


def structure(rules: Sequence[Production]) -> str:
    """The same for grammars that differ only in their letters and the order of their rules."""
    colour = {symbol: "terminal" for _, body in rules for symbol in body} | {head: "head" for head, _ in rules}
    colour[rules[0].head] = "start"
    for _ in range(len(colour)):
        shapes = [[colour[symbol] for symbol in (head, *body)] for head, body in rules]
        seen: dict[Symbol, list[tuple[int, list[str]]]] = {symbol: [] for symbol in colour}
        for (head, body), shape in zip(rules, shapes, strict=True):
            for position, symbol in enumerate((head, *body)):
                seen[symbol].append((position, shape))
        colour = {
            symbol: sha256(repr(sorted(uses)).encode()).hexdigest()[:_COLOUR_DIGITS] for symbol, uses in seen.items()
        }
    return " ".join(sorted(colour.values()))


def settling_precedence(construction: Construction) -> Precedence:
    """A level for each terminal that a conflict involves: the usual one for a sign, else the first is the loosest."""
    grammar, table = construction.grammar, construction.unresolved_table
    involved = set()
    for state, symbol, _ in find_conflicts(table):
        involved.add(symbol)
        for _, body in table[state][symbol].reductions:
            involved.update([terminal for terminal in body if terminal not in grammar.by_head][-1:])
    levels = [*BINDING, *((terminal,) for terminal in grammar.terminals if not any(terminal in of for of in BINDING))]
    return Precedence(
        tuple(
            Level("right" if members[0] in RIGHT_ASSOCIATIVE else "left", members)
            for level in levels
            if (members := tuple(terminal for terminal in level if terminal in involved))
        )
    )


class Verdict(NamedTuple):
    near: bool
    """The grammar has the model's features, no useless symbols, and not too many states."""
    construction: Construction | None = None
    """Given if it is as hard as the model too."""


class Likeness:
    def __init__(self, model: Construction, tolerance: float) -> None:
        self._model, self._tolerance = model, tolerance
        self.features = features(model.grammar)
        self.states, self._cells = len(model.automaton), sum(map(len, model.table.values()))
        self._weakest = next(
            (n for n, method in enumerate(_METHODS) if replace(model, method=method).in_class), len(_METHODS)
        )
        self.in_no_class = self._weakest == len(_METHODS)

    def judge(self, rules: Rules) -> Verdict:
        if len(set(rules)) < len(rules) or any(not body for _, body in rules) != self.features.has_empty:
            return Verdict(False)
        grammar = augment(rules, self._model.grammar.end_marker)
        if grammar.end_marker in grammar.appearance or unproductive(grammar) or unreachable(grammar):
            return Verdict(False)
        if features(grammar) != self.features:
            return Verdict(False)
        most = int(self.states * (1 + self._tolerance))
        candidate = replace(self._model, grammar=grammar, precedence=Precedence(), limit=most)
        try:
            if len(candidate.automaton) < self.states * (1 - self._tolerance):
                return Verdict(True)
            if self._model.precedence.levels:
                candidate = replace(candidate, precedence=settling_precedence(candidate))
            return Verdict(True, candidate if self._same_table(candidate) and self._same_class(candidate) else None)
        except TooManyStatesError:
            return Verdict(False)

    def _same_table(self, candidate: Construction) -> bool:
        if abs(sum(map(len, candidate.table.values())) - self._cells) > self._tolerance * self._cells:
            return False
        own, wanted = candidate.conflicts, self._model.conflicts
        return {c.kinds for c in own} == {c.kinds for c in wanted} and len(own) <= 2 * len(wanted)

    def _same_class(self, candidate: Construction) -> bool:
        def fits(position: int) -> bool:
            method = _METHODS[position]
            return (
                candidate
                if method == candidate.method
                else replace(candidate, method=method, limit=_MAX_GROWTH * self.states)
            ).in_class

        return (self._weakest == 0 or not fits(self._weakest - 1)) and (self.in_no_class or fits(self._weakest))
