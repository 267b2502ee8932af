"""The student's automaton, pieced together from whichever of items, transitions and table they gave."""

from collections import deque
from collections.abc import Iterable
from functools import cached_property, lru_cache

from grader.answers.answer import Answer
from grader.lr.construction import Construction
from grader.lr.grammar import Grammar, Symbol
from grader.lr.items import ItemSet, closure, goto_kernels, kernel
from grader.lr.table import Cell
from grader.marking.alignment.reference import Shape, identity, shape_of

Edge = tuple[Symbol, str]

# Most states in a class's answers are the same few sets, so what follows from a set is worked out once.
moves_of = lru_cache(maxsize=4096)(goto_kernels)


@lru_cache(maxsize=4096)
def _kernel_of(grammar: Grammar, items: ItemSet) -> ItemSet:
    return kernel(grammar, items)


class StudentAutomaton:
    def __init__(self, answer: Answer, construction: Construction, kernel_only: bool) -> None:
        self.construction = construction
        grammar = construction.grammar
        self.items = {name: frozenset(state.items) for name, state in answer.states.items()}
        self.kernels = {name: _kernel_of(grammar, items) for name, items in self.items.items()}
        if kernel_only:
            self.items = {name: items | closure(grammar, self.kernels[name]) for name, items in self.items.items()}
        self.identities = {name: identity(construction, items) for name, items in self.kernels.items()}
        self.by_identity: dict[ItemSet, list[str]] = {}
        for name, items in self.identities.items():
            self.by_identity.setdefault(items, []).append(name)
        self.transitions = {
            name: {symbol: entry.cell.targets for symbol, entry in row.cells.items()}
            for name, row in answer.transitions.items()
        }
        self.table = {
            name: {
                symbol: self._in_rule_order(entry.cell) if entry.cell.reductions[1:] else entry.cell
                for symbol, entry in row.cells.items()
            }
            for name, row in answer.table.items()
        }
        self.outgoing: dict[str, list[Edge]] = {name: [] for name in (*self.items, *self.transitions, *self.table)}
        """Every piece of evidence for an edge, so one that is in both `transitions` and `table` is there twice."""
        self.incoming: dict[str, list[Edge]] = {name: [] for name in self.outgoing}
        for source in list(self.outgoing):
            for symbol, target in self._edges_from(source):
                self.outgoing[source].append((symbol, target))
                self.outgoing.setdefault(target, [])
                self.incoming.setdefault(target, []).append((symbol, source))
        self._signatures: dict[str, str] = {}
        self.rank = self._ranked()
        """The states in an order that depends on neither their names nor their places in the file."""

    def _in_rule_order(self, cell: Cell[str]) -> Cell[str]:
        position = self.construction.grammar.position
        return cell._replace(reductions=tuple(sorted(cell.reductions, key=lambda p: (position.get(p, -1), p))))

    def _edges_from(self, source: str) -> Iterable[Edge]:
        written = self.transitions.get(source, {})
        for symbol, targets in written.items():
            for target in targets:
                yield symbol, target
        for symbol, cell in self.table.get(source, {}).items():
            for target in cell.targets:
                yield symbol, target
        for symbol, moved in moves_of(self.items.get(source, frozenset())).items():
            if symbol not in written:
                for target in self.with_kernel(moved):
                    yield symbol, target

    def with_kernel(self, items: ItemSet) -> list[str]:
        return self.by_identity.get(identity(self.construction, items), [])

    def has_content(self, name: str) -> bool:
        """False for a name that only ever stands as a target."""
        return name in self.items or bool(self.transitions.get(name) or self.table.get(name))

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        return {name: shape_of(row) for name, row in self.table.items() if row}

    def _content(self, name: str) -> str:
        if name not in self._signatures:
            row = [(symbol, len(cell.targets), cell.reductions) for symbol, cell in self.table.get(name, {}).items()]
            symbols = [sorted(symbol for symbol, _ in edges[name]) for edges in (self.outgoing, self.incoming)]
            self._signatures[name] = repr((sorted(map(str, self.items.get(name, ()))), sorted(row), symbols))
        return self._signatures[name]

    def _signature(self, name: str, rank: dict[str, int]) -> tuple[str, list[list[tuple[Symbol, int, str]]]]:
        around = [
            sorted((symbol, rank.get(other, -1), self._content(other)) for symbol, other in edges[name])
            for edges in (self.outgoing, self.incoming)
        ]
        return self._content(name), around

    def _ranked(self) -> dict[str, int]:
        """Breadth first from the start state, then from whatever it does not reach."""
        rank: dict[str, int] = {}
        appearance = self.construction.grammar.appearance

        def visit(root: str, rank: dict[str, int]) -> dict[str, int]:
            rank[root] = len(rank)
            pending = deque([root])
            while pending:
                edges = [edge for edge in dict.fromkeys(self.outgoing[pending.popleft()]) if edge[1] not in rank]
                if len({symbol for symbol, _ in edges}) < len(edges):
                    edges.sort(key=lambda edge: self._signature(edge[1], rank))
                for _, target in sorted(edges, key=lambda edge: (appearance.get(edge[0], -1), edge[0])):
                    if target not in rank:
                        rank[target] = len(rank)
                        pending.append(target)
            return rank

        def promise(name: str) -> tuple[bool, bool, int]:
            starts = any(item.dot == 0 for item in self.kernels.get(name, ()))
            entered = any(source != name for _, source in self.incoming[name])
            return not starts, entered, 0 if entered or starts else -len(visit(name, {}))

        promises = {name: promise(name) for name in self.outgoing}
        for level in sorted(set(promises.values())):
            roots = [name for name in self.outgoing if name not in rank and promises[name] == level]
            for root in sorted(roots, key=lambda name: self._signature(name, rank)) if len(roots) > 1 else roots:
                if root not in rank:
                    visit(root, rank)
        return rank
