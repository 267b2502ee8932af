"""What makes one grammar as hard as another, and whether a grammar looks like one that a teacher would set."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from hashlib import sha256
from itertools import pairwise
from typing import NamedTuple

from grader.lr.automaton import TooManyStatesError
from grader.lr.construction import METHOD_NAMES, Construction
from grader.lr.first_follow import nullable
from grader.lr.grammar import Grammar, Production, Symbol, augment, unproductive, unreachable
from grader.lr.precedence import Level, Precedence
from grader.lr.table import find_conflicts

Rules = tuple[Production, ...]
_METHODS = list(METHOD_NAMES)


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


def length(rules: Rules) -> int:
    return sum(len(body) for _, body in rules)


def _clutter(rules: Rules) -> tuple[int, ...]:
    """Counts that grow as a grammar turns into noise."""
    heads = Counter(head for head, _ in rules)
    pairs = [pair for _, body in rules for pair in pairwise(body)]
    uses = Counter(symbol for _, body in rules for symbol in body if symbol not in heads)
    return (
        len(heads),
        len(uses),
        max(len(body) for _, body in rules),
        max(heads.values()),
        max(sum(symbol in heads for symbol in body) for _, body in rules),
        max(uses.values(), default=0),
        sum(left in heads and right in heads for left, right in pairs),
        sum(left not in heads and right not in heads for left, right in pairs),
        sum(left == right and left not in heads for left, right in pairs),
        sum(heads[head] == 1 and len(body) == 1 and body[0] in heads for head, body in rules),
    )


_ALWAYS_FINE = (4, 5, 4, 4, 3, 3, 2, 3, 1, 0)
_ROOM = (1, 2, 1, 1, 0, 1, 1, 1, 0, 0)
"""Each count of `_clutter` may reach the first figure, or exceed the model's by the second."""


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
        colour = {symbol: sha256(repr(sorted(uses)).encode()).hexdigest()[:16] for symbol, uses in seen.items()}
    return " ".join(sorted(colour.values()))


def settling_precedence(construction: Construction) -> Precedence:
    """A level of its own for each terminal that a conflict involves, the first to appear being the loosest."""
    grammar, table = construction.grammar, construction.unresolved_table
    involved = set()
    for state, symbol, _ in find_conflicts(table):
        involved.add(symbol)
        for _, body in table[state][symbol].reductions:
            involved.update([terminal for terminal in body if terminal not in grammar.by_head][-1:])
    return Precedence(tuple(Level("left", (terminal,)) for terminal in grammar.terminals if terminal in involved))


class Likeness:
    def __init__(self, model: Construction, rules: Rules, tolerance: float, fits: Callable[[Rules], bool]) -> None:
        self._tolerance, self._fits = tolerance, fits
        self._model, self._length = model, length(rules)
        self._features = features(model.grammar)
        self._limits = [
            max(fine, own + room) for fine, own, room in zip(_ALWAYS_FINE, _clutter(rules), _ROOM, strict=True)
        ]
        self._states, self._cells = len(model.automaton), sum(map(len, model.table.values()))
        self._weakest = next(
            (n for n, method in enumerate(_METHODS) if replace(model, method=method).in_class), len(_METHODS)
        )

    def _is_near(self, rules: Rules) -> bool:
        """Whether the rules are tidy, and have the model's features and about its length."""
        if len(set(rules)) < len(rules) or not self._length // 2 <= length(rules) <= max(
            self._length + 4, self._states + 2
        ):
            return False
        if any(not body for _, body in rules) != self._features.has_empty:
            return False
        if any(own > most for own, most in zip(_clutter(rules), self._limits, strict=True)):
            return False
        if not self._fits(rules):
            return False
        grammar = augment(rules)
        return not unproductive(grammar) and not unreachable(grammar) and features(grammar) == self._features

    def judge(self, rules: Rules) -> tuple[bool, Construction | None]:
        """Whether the rules are near the model and no larger; and their construction, if they are as hard too."""
        if not self._is_near(rules):
            return False, None
        grammar = augment(rules, self._model.grammar.end_marker)
        most = int(self._states * (1 + self._tolerance))
        candidate = replace(self._model, grammar=grammar, precedence=Precedence(), limit=most)
        try:
            if len(candidate.automaton) < self._states * (1 - self._tolerance):
                return True, None
            if self._model.precedence.levels:
                candidate = replace(candidate, precedence=settling_precedence(candidate))
            return True, candidate if self._same_table(candidate) and self._same_class(candidate) else None
        except TooManyStatesError:
            return False, None

    def _same_table(self, candidate: Construction) -> bool:
        if abs(sum(map(len, candidate.table.values())) - self._cells) > self._tolerance * self._cells:
            return False
        own, wanted = candidate.conflicts, self._model.conflicts
        return {c.kinds for c in own} == {c.kinds for c in wanted} and len(own) <= 2 * len(wanted)

    def _same_class(self, candidate: Construction) -> bool:
        def fits(position: int) -> bool:
            method = _METHODS[position]
            return (
                candidate if method == candidate.method else replace(candidate, method=method, limit=20 * self._states)
            ).in_class

        return (self._weakest == 0 or not fits(self._weakest - 1)) and (
            self._weakest == len(_METHODS) or fits(self._weakest)
        )
