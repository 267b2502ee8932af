"""The canonical collection of item sets, and the one builder behind every method."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from grader.lr.grammar import Grammar, Symbol
from grader.lr.items import Item
from grader.lr.numbering import Bits, Core, Numbering

MAX_STATES = 20_000
Kernel = TypeVar("Kernel", bound=Hashable)


class TooManyStatesError(Exception):
    def __init__(self, limit: int) -> None:
        super().__init__(f"the automaton has more than {limit:,} states, which is the limit")
        self.limit = limit


@dataclass(frozen=True, eq=False)
class Automaton:
    """States are numbers, and 0 is the start state."""

    numbering: Numbering
    kernels: Sequence[tuple[Core, ...]]
    closures: Sequence[tuple[Core, ...]]
    """What closure adds to each kernel, in the order in which it is added."""
    transitions: Sequence[dict[Symbol, int]]
    lookaheads: Callable[[int, Core], Bits] | None = None

    def __len__(self) -> int:
        return len(self.kernels)

    @property
    def grammar(self) -> Grammar:
        return self.numbering.grammar

    def items(self, state: int) -> list[Item]:
        """The items of a state, kernel first."""
        cores = (*self.kernels[state], *self.closures[state])
        items = self.numbering.items
        if self.lookaheads is None:
            return [items[core] for core in cores]
        return [
            items[core]._replace(lookahead=terminal)
            for core in cores
            for terminal in self.numbering.terminals(self.lookaheads(state, core))
        ]


def explore(
    start: Kernel, successors: Callable[[Kernel], Iterable[tuple[Symbol, Kernel]]], limit: int
) -> tuple[list[Kernel], list[dict[Symbol, int]]]:
    """Number the states breadth first, taking symbols in the order of the items, as textbooks do."""
    kernels = [start]
    number = {start: 0}
    transitions = []
    for kernel in kernels:
        row = {}
        for symbol, successor in successors(kernel):
            target = number.get(successor)
            if target is None:
                target = number[successor] = len(kernels)
                kernels.append(successor)
            row[symbol] = target
        if len(kernels) > limit:
            raise TooManyStatesError(limit)
        transitions.append(row)
    return kernels, transitions


def lr0_automaton(grammar: Grammar, limit: int = MAX_STATES) -> Automaton:
    numbering = Numbering(grammar)
    next_symbol, initial = numbering.next_symbol, numbering.initial
    closures = []

    def moves(cores: Iterable[Core]) -> dict[Symbol, tuple[Core, ...]]:
        moved: dict[Symbol, list[Core]] = {}
        for core in cores:
            if (symbol := next_symbol[core]) is not None:
                moved.setdefault(symbol, []).append(core + 1)
        return {symbol: tuple(sorted(advanced)) for symbol, advanced in moved.items()}

    # Closure depends only on the nonterminals after the kernel's dots, which many states share.
    @cache
    def close(wanted: tuple[Symbol, ...]) -> tuple[tuple[Core, ...], dict[Symbol, tuple[Core, ...]]]:
        added = [core for symbol in wanted for core in initial[symbol]]
        seen = set(wanted)
        for core in added:
            symbol = next_symbol[core]
            if symbol in initial and symbol not in seen:
                seen.add(symbol)
                added += initial[symbol]
        return tuple(added), moves(added)

    def successors(kernel: tuple[Core, ...]) -> Iterable[tuple[Symbol, tuple[Core, ...]]]:
        from_kernel = moves(kernel)
        added, from_closure = close(tuple(symbol for symbol in from_kernel if symbol in initial))
        closures.append(added)
        row = from_kernel | from_closure
        for symbol in from_kernel.keys() & from_closure.keys():
            row[symbol] = tuple(sorted(from_kernel[symbol] + from_closure[symbol]))
        return row.items()

    start: tuple[Core, ...] = (0,)
    kernels, transitions = explore(start, successors, limit)
    return Automaton(numbering, kernels, closures, transitions)
