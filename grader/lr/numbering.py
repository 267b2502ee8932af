"""LR(0) items as small integers, and sets of terminals as bit sets: the form in which automata are built."""

from collections.abc import Iterable

from grader.lr.grammar import Grammar, Symbol
from grader.lr.items import items_of

Core = int
"""The number of an LR(0) item. Moving the dot one place adds 1."""

Bits = int
"""A set of lookaheads: bit i stands for `grammar.lookaheads[i]`."""


class Numbering:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.items = [item for production in grammar.productions for item in items_of(production)]
        self.next_symbol = [item.next_symbol for item in self.items]
        self.initial: dict[Symbol, list[Core]] = {head: [] for head in grammar.by_head}
        for core, item in enumerate(self.items):
            if item.dot == 0:
                self.initial[item.production.head].append(core)
        self.bit = {terminal: 1 << position for position, terminal in enumerate(grammar.lookaheads)}
        self._terminals: dict[Bits, tuple[Symbol, ...]] = {}

    def bits(self, terminals: Iterable[Symbol]) -> Bits:
        return sum(self.bit[terminal] for terminal in set(terminals))

    def terminals(self, bits: Bits) -> tuple[Symbol, ...]:
        if bits not in self._terminals:
            self._terminals[bits] = tuple(terminal for terminal, bit in self.bit.items() if bits & bit)
        return self._terminals[bits]
