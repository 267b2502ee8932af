"""The right answer, indexed for marking. It is built once for each exercise and shared by all its answers."""

from collections.abc import Hashable, Mapping
from functools import cached_property, lru_cache

from grader.lr.construction import Construction
from grader.lr.grammar import Symbol
from grader.lr.items import Item, ItemSet, cores, kernel
from grader.lr.sentences import Sentences
from grader.lr.table import Cell, State

Shape = frozenset[Hashable]


def shape_of(row: Mapping[Symbol, Cell[State]]) -> Shape:
    """A table row with its state names left out."""
    shifts = [symbol for symbol, cell in row.items() if cell.targets]
    reductions = [(symbol, production) for symbol, cell in row.items() for production in cell.reductions]
    return frozenset([*shifts, *reductions, *(production for _, production in reductions)])


def identity(construction: Construction, items: ItemSet) -> ItemSet:
    """What makes two kernels the same state."""
    return cores(items) if construction.method == "lalr1" else items


class Reference:
    def __init__(self, construction: Construction) -> None:
        self.construction = construction
        self.automaton = construction.automaton
        self.transitions = self.automaton.transitions
        self.table = construction.table
        self.size = len(self.automaton)

    @cached_property
    def items(self) -> list[ItemSet]:
        return [frozenset(self.automaton.items(state)) for state in range(self.size)]

    @cached_property
    def kernels(self) -> list[ItemSet]:
        return [kernel(self.construction.grammar, items) for items in self.items]

    @cached_property
    def by_identity(self) -> dict[ItemSet, int]:
        return {identity(self.construction, items): state for state, items in enumerate(self.kernels)}

    @cached_property
    def by_kernel_core(self) -> dict[Item, list[int]]:
        index: dict[Item, list[int]] = {}
        for state, items in enumerate(self.kernels):
            for core in cores(items):
                index.setdefault(core, []).append(state)
        return index

    @cached_property
    def shapes(self) -> list[Shape]:
        return [shape_of(self.table[state]) for state in range(self.size)]

    @cached_property
    def by_shape(self) -> dict[Shape, list[int]]:
        index: dict[Shape, list[int]] = {}
        for state, shape in enumerate(self.shapes):
            index.setdefault(shape, []).append(state)
        return index

    @cached_property
    def predecessors(self) -> list[list[tuple[int, Symbol]]]:
        incoming: list[list[tuple[int, Symbol]]] = [[] for _ in range(self.size)]
        for source, row in enumerate(self.transitions):
            for symbol, target in row.items():
                incoming[target].append((source, symbol))
        return incoming

    @cached_property
    def item_count(self) -> int:
        return sum(map(len, self.items))

    @cached_property
    def transition_count(self) -> int:
        return sum(map(len, self.transitions))

    @cached_property
    def cell_count(self) -> int:
        return sum(map(len, self.table.values()))

    @cached_property
    def sentences(self) -> Sentences:
        return Sentences(self.construction)


@lru_cache(maxsize=32)
def reference_for(construction: Construction) -> Reference:
    return Reference(construction)
