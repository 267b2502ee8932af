"""One answer beside the reference: the alignment, and what the student's own work implies at each step."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from grader.answers.answer import Answer, Row, WrittenSet
from grader.documents.errors import Remark
from grader.exercises.exercise import Exercise
from grader.lr.construction import Construction
from grader.lr.first_follow import SymbolSets, first_sets, follow_sets
from grader.lr.grammar import Grammar, Production, Symbol
from grader.lr.items import Item, ItemSet, closure
from grader.lr.table import EMPTY, Cell, Table
from grader.marking.alignment.isomorphism import isomorphism
from grader.marking.alignment.matching import align
from grader.marking.alignment.miscopied import with_heads_mended
from grader.marking.alignment.reference import identity, reference_for
from grader.marking.alignment.student_automaton import StudentAutomaton, moves_of
from grader.marking.differences import Key

NO_ITEMS: ItemSet = frozenset()
UNWRITTEN = "\0"
"""Stands for a state that the student's items call for, but that they have not written."""


class Link(NamedTuple):
    """A way into a state, with the kernel that the student's own items give along it."""

    source: str
    symbol: Symbol
    moved: ItemSet
    written: bool


class Comparison:
    def __init__(self, exercise: Exercise, answer: Answer, construction: Construction) -> None:
        self.exercise, self.construction = exercise, construction
        self.grammar, self.writer = construction.grammar, exercise.writer
        self.given = answer
        """As it was handed in. `answer` is what is judged."""
        states, self.miscopies = with_heads_mended(self.grammar, answer.states)
        self.answer = replace(
            answer,
            states=states,
            first=self._settled(answer.first, first_sets),
            follow=self._settled(answer.follow, follow_sets),
        )
        self.notes: list[Remark] = []
        self.reference = reference_for(construction)
        states_task = self.exercise.task_asking("states")
        self.kernel_only = bool(states_task and states_task.kernel_only) or (
            states_task is None and self._only_kernels()
        )
        self._align()
        if answer.has_defaults:
            self.answer = replace(self.answer, table={name: self._narrowed(name) for name in answer.table})
            self._align()

    def _align(self) -> None:
        self.automaton = StudentAutomaton(self.answer, self.construction, self.kernel_only)
        self.rank = self.automaton.rank
        renumbering = isomorphism(self.automaton, self.reference) if self.rank else None
        self.isomorphic = renumbering is not None if self.rank else None
        self.state_map = renumbering or (align(self.automaton, self.reference) if self.rank else {})
        self.name_of = {state: name for name, state in self.state_map.items()}
        self._closures: dict[str, ItemSet] = {}
        self._deviations: dict[str, list[Item]] = {}
        self._columns: dict[str, dict[Production, set[Symbol]]] = {}

    def _narrowed(self, name: str) -> Row:
        """A default reduction only puts off an error, so it is judged only where the state has something to do."""
        row = self.answer.table[name]
        right = self.construction.unresolved_table.get(self.state_map.get(name, -1))
        due = set().union(*self.own_columns(name).values()) if right is None else right.keys()
        cells = {symbol: entry for symbol, entry in row.cells.items() if not entry.is_default or symbol in due}
        rules = {rule for entry in row.cells.values() if entry.is_default for rule in entry.cell.reductions}
        # A default by a wrong rule must stay somewhere, or it would pass.
        is_judged = rules <= self.own_columns(name).keys() or any(entry.is_default for entry in cells.values())
        return row._replace(cells=cells) if is_judged else row

    def _settled(
        self, sets: Mapping[Symbol, WrittenSet], right: Callable[[Grammar], SymbolSets]
    ) -> dict[Symbol, WrittenSet]:
        """Of a set's two readings, with the comma and without, either is accepted."""
        return {
            symbol: entry._replace(members=entry.members - {","})
            if entry.may_lack_comma and "," not in right(self.grammar).get(symbol, ())
            else entry
            for symbol, entry in sets.items()
        }

    def _only_kernels(self) -> bool:
        """Item sets that nobody asked for may be kernels alone, as on scrap paper."""
        return sum(item.dot == 0 for state in self.answer.states.values() for item in state.items) <= 1

    @cached_property
    def first(self) -> SymbolSets:
        """The student's FIRST sets, and the right ones where they gave none."""
        given = {s: entry.members for s, entry in self.answer.first.items() if s in self.grammar.by_head}
        return {**first_sets(self.grammar), **given}

    @cached_property
    def follow(self) -> SymbolSets:
        given = {s: entry.members for s, entry in self.answer.follow.items() if s in self.grammar.by_head}
        return {**follow_sets(self.grammar), **given}

    def line_of(self, name: str) -> int | None:
        for part in (self.answer.states, self.answer.transitions, self.answer.table):
            if name in part:
                return part[name].line
        return None

    def is_unlisted(self, name: str) -> bool:
        """Whether the student gives item sets, but none for this state."""
        return bool(self.automaton.items) and name not in self.automaton.items

    def items(self, name: str) -> ItemSet:
        """The student's items; for a state without any, those of the state that it stands for."""
        if name in self.automaton.items:
            return self.automaton.items[name]
        return self.reference.items[self.state_map[name]] if name in self.state_map else NO_ITEMS

    def identity(self, name: str) -> ItemSet:
        if name in self.automaton.items:
            return self.automaton.identities[name]
        return (
            identity(self.construction, self.reference.kernels[self.state_map[name]])
            if name in self.state_map
            else NO_ITEMS
        )

    def moved(self, name: str, symbol: Symbol) -> ItemSet:
        return moves_of(self.items(name)).get(symbol, NO_ITEMS)

    def leads_to(self, name: str, symbol: Symbol, target: str) -> bool:
        """Whether, by the student's own items, goto(name, symbol) is `target`."""
        moved = identity(self.construction, self.moved(name, symbol))
        # A target whose kernel is miswritten is still the state that it stands for.
        stands_for = self.reference.by_identity.get(moved, -1) == self.state_map.get(target)
        return bool(moved) and (stands_for or moved == self.identity(target))

    def right_target(self, name: str, symbol: Symbol) -> int | None:
        return self.reference.transitions[self.state_map[name]].get(symbol) if name in self.state_map else None

    def written_targets(self, name: str, symbol: Symbol) -> tuple[str, ...]:
        """The student's edge: from `transitions`, or from the table of an answer that has none."""
        if self.automaton.transitions:
            return self.automaton.transitions.get(name, {}).get(symbol, ())
        return self.automaton.table.get(name, {}).get(symbol, EMPTY).targets

    def inferred_targets(self, name: str, symbol: Symbol) -> tuple[str, ...]:
        """Where the student's items lead: the state with that kernel, or else the one that stands for the right one."""
        moved, right = self.moved(name, symbol), self.right_target(name, symbol)
        aligned = () if right not in self.name_of else (self.name_of[right],)
        if not moved or (aligned and identity(self.construction, moved) == self.identity(aligned[0])):
            return aligned if moved else ()
        exact = sorted(
            self.automaton.with_kernel(moved), key=lambda other: (other not in self.state_map, self.rank[other])
        )
        return tuple(exact[:1]) or aligned

    @cached_property
    def links(self) -> dict[str, list[Link]]:
        links: dict[str, list[Link]] = {name: [] for name in self.rank}
        for source in self.rank:
            symbols = {*moves_of(self.items(source)), *(symbol for symbol, _ in self.automaton.outgoing[source])}
            for symbol in self.writer.ordered(symbols):
                written = self.written_targets(source, symbol)
                # A slip in a table says nothing about where the item sets came from.
                inferred = () if written and self.automaton.transitions else self.inferred_targets(source, symbol)
                for target in dict.fromkeys(written + inferred):
                    links[target].append(Link(source, symbol, self.moved(source, symbol), target in written))
        return links

    @cached_property
    def twins(self) -> dict[str, str]:
        """Each state that repeats another, with the one that it repeats."""
        twins: dict[str, str] = {}
        for name in self.rank:
            if name in self.state_map:
                continue
            if name in self.automaton.items:
                same = self.automaton.by_identity[self.identity(name)] if self.identity(name) else [name]
                original = min(same, key=lambda other: (other not in self.state_map, self.rank[other]))
            else:
                original = next(self._same_rows(name, twins), name)
            if original != name:
                twins[name] = original
        return twins

    def _same_rows(self, name: str, twins: dict[str, str]) -> Iterator[str]:
        automaton = self.automaton
        for symbol, source in sorted(automaton.incoming[name], key=lambda edge: (self.rank[edge[1]], edge[0])):
            right = self.right_target(twins.get(source, source), symbol)
            other = name if right is None else self.name_of.get(right, name)
            same_exits = automaton.transitions.get(name, {}).keys() == automaton.transitions.get(other, {}).keys()
            if automaton.has_content(name) and same_exits and automaton.shapes.get(name) == automaton.shapes.get(other):
                yield other

    @cached_property
    def strays(self) -> set[str]:
        """The states that neither witness accounts for. What is written in them is not judged again."""
        strays: set[str] = set()
        for name in self.rank:
            if name not in self.state_map and (name in self.twins or not any(self.origins(name, strays))):
                strays.add(name)
        return strays

    def origins(self, name: str, strays: set[str] | None = None) -> Iterator[Link]:
        """The ways in along which an earlier state's items give exactly this state."""
        for link in self.links[name]:
            earlier = self.rank[link.source] < self.rank[name] and link.source not in (strays or ())
            if earlier and self.leads_to(link.source, link.symbol, name):
                yield link

    def expected_items(self, name: str) -> ItemSet:
        if name in self.state_map:
            return self.reference.items[self.state_map[name]]
        if name not in self._closures:
            self._closures[name] = closure(self.grammar, self.automaton.kernels.get(name, ()), self.first)
        return self._closures[name]

    def deviations(self, name: str) -> list[Item]:
        if name not in self._deviations:
            items, expected = self.items(name), self.expected_items(name)
            self._deviations[name] = [] if items == expected else self.writer.sorted(items ^ expected)
        return self._deviations[name]

    def reasons(self, name: str, symbol: Symbol | None) -> list[Key]:
        """The differences in a state that bear on what it does with `symbol`; with None, on what it reduces."""
        items = [("item", name, item) for item in self.deviations(name) if item.next_symbol == symbol]
        return [*items, ("state", name)]

    def cell_reasons(self, name: str, symbol: Symbol) -> list[Key]:
        """Every earlier difference that could make this cell differ."""
        heads = sorted({item.production.head for item in self.items(name) if item.complete})
        return [
            ("cell", name, symbol),
            ("transition", name, symbol),
            *self.reasons(name, symbol),
            *self.reasons(name, None),
            *(("follow", head, symbol) for head in heads),
            ("missing", self.right_target(name, symbol)),
        ]

    def own_columns(self, name: str) -> dict[Production, set[Symbol]]:
        """Where the student's own items, and FOLLOW sets, reduce by each production, in the order of the rules."""
        if name not in self._columns:
            position, columns = self.grammar.position, self._columns.setdefault(name, {})
            complete = [item for item in self.items(name) if item.complete and item.production in position]
            for production, _, lookahead in sorted(complete, key=lambda item: position[item.production]):
                symbols = columns.setdefault(production, set())
                if self.construction.has_lookaheads:
                    symbols.update([lookahead] if lookahead else [])
                elif self.construction.method == "slr1":
                    symbols.update(self.follow[production.head])
                else:
                    symbols.update(self.construction.columns_for(production))
        return self._columns[name]

    def own_reductions(self, name: str, symbol: Symbol) -> tuple[Production, ...]:
        return tuple(production for production, symbols in self.own_columns(name).items() if symbol in symbols)

    def own_cell(self, name: str, symbol: Symbol, targets: tuple[str, ...]) -> Cell[str]:
        return self.construction.precedence.resolve(
            self.grammar, symbol, Cell(targets, self.own_reductions(name, symbol))
        )

    @cached_property
    def own_table(self) -> Table[str]:
        """The student's table, or the one that their items and transitions give."""
        if self.automaton.table:
            return self.automaton.table
        return {
            name: {
                symbol: cell
                for symbol in self.grammar.columns
                for targets in [self.written_targets(name, symbol) or self.inferred_targets(name, symbol)]
                if (cell := self.own_cell(name, symbol, targets)).size
            }
            for name in self.rank
        }
