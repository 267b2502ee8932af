"""Which of the student's states stands for which state of the reference, even when the automaton is wrong."""

from collections import Counter
from collections.abc import Hashable, Set
from functools import lru_cache
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from grader.lr.grammar import Grammar, Production
from grader.lr.items import ItemSet, cores, kernel
from grader.marking.alignment.reference import Reference
from grader.marking.alignment.student_automaton import StudentAutomaton
from grader.wording import nearest

Mapping = dict[str, int]
_ROUNDS = 5
_ENOUGH = 1.5
"""The least evidence for a pair: one agreeing edge, or a kernel on the same productions."""
_CANDIDATES = 12
_EXACT_ASSIGNMENT = 30
"""Munkres is cubic, so above this many doubtful states the best pairs are taken greedily."""
_PLACES = 9
"""Scores are rounded, so that the order of a sum breaks no tie."""
_HALF_RIGHT = 0.5
_FEATURE_WEIGHTS = (2, 2, 1.5, 1)
_ROW_WEIGHT, _ENTERING_WEIGHT, _LEAVING_WEIGHT, _START_WEIGHT = 3, 1.5, 2, 1.5
"""The evidence that each kind of agreement gives."""
_LEAST_LIKENESS = 3
"""An edge is followed to a state that has at least one part in this many of the evidence that it could have."""
_ABOVE_ANY_SCORE, _COST_SCALE = 20, 1000
"""Munkres wants whole, positive costs."""


class _Features(NamedTuple):
    kernel: ItemSet
    kernel_cores: ItemSet
    productions: frozenset[Production]
    closure_cores: ItemSet


@lru_cache(maxsize=1024)
def nearest_production(grammar: Grammar, production: Production) -> Production | None:
    if production in grammar.position:
        return production
    by_text = {str(candidate): candidate for candidate in grammar.productions}
    return by_text.get(nearest(str(production), by_text) or "")


@lru_cache(maxsize=4096)
def _features(grammar: Grammar, items: ItemSet) -> _Features:
    own = kernel(grammar, items)
    meant = frozenset(nearest_production(grammar, item.production) or item.production for item in own)
    return _Features(own, cores(own), meant, cores(items - own))


def overlap(left: Set[Hashable], right: Set[Hashable]) -> float:
    """Jaccard's index; 0 for two empty sets, which are no evidence."""
    shared = len(left & right)
    return shared / (len(left) + len(right) - shared) if shared else 0.0


def align(automaton: StudentAutomaton, reference: Reference) -> Mapping:
    mapping = _Aligner(automaton, reference).run()
    return mapping if automaton.transitions or automaton.table else _in_written_order(automaton, mapping)


def _in_written_order(automaton: StudentAutomaton, mapping: Mapping) -> Mapping:
    """Equal sets without edges are interchangeable. Sets are listed as they are found, which tells which is which."""
    equal: dict[ItemSet, list[str]] = {}
    for name, items in automaton.items.items():
        equal.setdefault(items, []).append(name)
    return {
        name: state
        for names in equal.values()
        for name, state in zip(names, sorted(mapping[name] for name in names if name in mapping), strict=False)
    }


class _Aligner:
    def __init__(self, automaton: StudentAutomaton, reference: Reference) -> None:
        self.automaton, self.reference = automaton, reference
        self._contents: dict[tuple[str, int], tuple[float, float]] = {}

    def run(self) -> Mapping:
        automaton = self.automaton
        # A kernel that only one state has settles that state, whatever its edges say.
        anchors = {
            owners[0]: state
            for items, names in automaton.by_identity.items()
            if (state := self.reference.by_identity.get(items)) is not None
            and len(owners := self._owners(names, state)) == 1
        }
        start = next(iter(automaton.rank))
        if 0 not in anchors.values() and start not in anchors and self._has_start_item(start):
            anchors[start] = 0
        if len(anchors) == min(len(automaton.rank), self.reference.size):
            return anchors
        mappings = [self._extended(anchors)]
        for _ in range(_ROUNDS):
            mapping = mappings[-1]
            kept = {name: state for name, state in mapping.items() if name in anchors or self._agrees(name, mapping)}
            mapping = self._extended(kept | self._assigned(kept, mapping))
            if mapping in mappings:
                break
            mappings.append(mapping)

        def evidence(mapping: Mapping) -> float:
            doubtful = [name for name in automaton.rank if name in mapping and name not in anchors]
            return round(sum(self._score(name, mapping[name], mapping) for name in doubtful), _PLACES)

        return max(reversed(mappings), key=evidence)

    def _owners(self, names: list[str], state: int) -> list[str]:
        """Of several sets with this state's kernel and no edges to go by, those that are wholly right."""
        if len(names) == 1 or self.automaton.transitions or self.automaton.table:
            return names
        return [name for name in names if self.automaton.items[name] == self.reference.items[state]]

    def _has_start_item(self, name: str) -> bool:
        rivals = [other for other, items in self.automaton.kernels.items() if any(item.dot == 0 for item in items)]
        return rivals == [name]

    def _is_made_up(self, name: str, state: int) -> bool:
        """Nothing leads to it though edges are given, and its kernel is at most half right."""
        automaton = self.automaton
        if state == 0 or not automaton.kernels.get(name) or not (automaton.transitions or automaton.table):
            return False
        entered = any(source != name for _, source in automaton.incoming[name])
        return (
            not entered and overlap(cores(automaton.kernels[name]), cores(self.reference.kernels[state])) <= _HALF_RIGHT
        )

    def content(self, name: str, state: int) -> tuple[float, float]:
        if (name, state) not in self._contents:
            self._contents[name, state] = self._content(name, state)
        return self._contents[name, state]

    def _content(self, name: str, state: int) -> tuple[float, float]:
        """How alike two states are in themselves, and the most that they could be."""
        automaton, reference = self.automaton, self.reference
        score = most = 0.0
        if automaton.items.get(name):
            grammar = reference.construction.grammar
            own, right = _features(grammar, automaton.items[name]), _features(grammar, reference.items[state])
            score += sum(weight * overlap(a, b) for weight, a, b in zip(_FEATURE_WEIGHTS, own, right, strict=True))
            if not own.kernel:
                # Its kernel was left out, or has lost its dot, so what is there must speak for it.
                productions = {item.production for item in own.closure_cores}
                likeness = max(overlap(own.closure_cores, right.closure_cores), overlap(productions, right.productions))
                score += _ENOUGH * likeness
            most += sum(_FEATURE_WEIGHTS[:-1]) + bool(own.closure_cores or right.closure_cores)
        if name in automaton.shapes:
            score += _ROW_WEIGHT * overlap(automaton.shapes[name], reference.shapes[state])
            most += _ROW_WEIGHT
        if automaton.transitions.get(name):
            score += overlap(automaton.transitions[name].keys(), reference.transitions[state].keys())
            most += 1
        return score, most

    def _score(self, name: str, state: int, mapping: Mapping) -> float:
        transitions = self.reference.transitions
        incoming, outgoing = self.automaton.incoming[name], self.automaton.outgoing[name]
        if self._is_made_up(name, state):
            return 0
        score = self.content(name, state)[0]
        entering = sum(
            transitions[origin].get(symbol) == state
            for symbol, source in incoming
            if (origin := state if source == name else mapping.get(source)) is not None
        )
        leaving = sum(
            transitions[state].get(symbol, -1) == (state if target == name else mapping.get(target))
            for symbol, target in outgoing
        )
        if entering:
            score += _ENOUGH + _ENTERING_WEIGHT * entering / len(incoming)
        if leaving:
            score += _LEAVING_WEIGHT * leaving / max(len(outgoing), len(transitions[state]))
        if state == 0 and self.automaton.rank[name] == 0 and all(source == name for _, source in incoming):
            score += _START_WEIGHT if score else 0
        if name in self.automaton.items and not self.automaton.items[name] and not incoming:
            score += _ENOUGH
        return round(score, _PLACES)

    def _agrees(self, name: str, mapping: Mapping) -> bool:
        state, transitions = mapping[name], self.reference.transitions
        score, most = self.content(name, state)
        return (
            0 < most <= score + 10**-_PLACES
            and all(transitions[state].get(symbol, -1) == mapping.get(t) for symbol, t in self.automaton.outgoing[name])
            and all(
                s in mapping and transitions[mapping[s]].get(symbol) == state
                for symbol, s in self.automaton.incoming[name]
            )
            and bool(self.automaton.incoming[name] or state == 0)
        )

    def _extended(self, settled: Mapping) -> Mapping:
        """Follow the edges of both automata in step, the most alike pair first."""
        automaton = self.automaton
        mapping, taken = dict(settled), set(settled.values())
        pending: list[tuple[float, int, int, str]] = []

        def offer(name: str, state: int | None) -> None:
            if state is not None and name not in mapping and state not in taken:
                score, most = self.content(name, state)
                if _LEAST_LIKENESS * score >= most:
                    heappush(pending, (-score / most if most else 0.0, automaton.rank[name], state, name))

        def follow(name: str) -> None:
            for symbol, target in automaton.outgoing[name]:
                offer(target, self.reference.transitions[mapping[name]].get(symbol))

        offer(next(iter(automaton.rank)), 0)
        for name in settled:
            follow(name)
        while pending:
            _, _, state, name = heappop(pending)
            if name not in mapping and state not in taken:
                mapping[name] = state
                taken.add(state)
                follow(name)
        return mapping

    def _candidates(self, name: str, free: Set[int], mapping: Mapping) -> list[int]:
        if len(free) <= _CANDIDATES:
            return sorted(free)
        automaton, reference = self.automaton, self.reference
        found = {mapping.get(name), 0}
        found.update(
            reference.transitions[mapping[s]].get(symbol) for symbol, s in automaton.incoming[name] if s in mapping
        )
        votes: Counter[int] = Counter()
        for symbol, target in automaton.outgoing[name]:
            if target in mapping:
                votes.update(state for state, on in reference.predecessors[mapping[target]] if on == symbol)
        for core in cores(automaton.kernels.get(name, ())):
            votes.update(reference.by_kernel_core.get(core, ()))
        votes.update(reference.by_shape.get(automaton.shapes.get(name, frozenset()), ()))
        found.add(reference.by_identity.get(automaton.identities.get(name, frozenset())))
        found.update(islice((s for s in sorted(votes, key=lambda s: (-votes[s], s)) if s in free), _CANDIDATES))
        return sorted(state for state in found if state is not None and state in free)

    def _assigned(self, kept: Mapping, mapping: Mapping) -> Mapping:
        """The best assignment of the doubtful states, on all the evidence."""
        free = set(range(self.reference.size)) - set(kept.values())
        scores: dict[str, dict[int, float]] = {}
        for name in self.automaton.rank:
            if name not in kept:
                scored = {state: self._score(name, state, mapping) for state in self._candidates(name, free, mapping)}
                if enough := {state: score for state, score in scored.items() if score >= _ENOUGH}:
                    scores[name] = enough
        best = {name: max(row, key=row.__getitem__) for name, row in scores.items()}
        if len(set(best.values())) == len(best):
            return best
        states = sorted({state for row in scores.values() for state in row})
        if 1 < len(states) <= 2 * _EXACT_ASSIGNMENT and len(scores) <= _EXACT_ASSIGNMENT:
            from munkres import Munkres

            names = list(scores)
            costs = [
                [round(_COST_SCALE * (_ABOVE_ANY_SCORE - scores[name].get(state, 0))) for state in states]
                for name in names
            ]
            return {names[i]: states[j] for i, j in Munkres().compute(costs) if states[j] in scores[names[i]]}
        assigned: Mapping = {}
        pairs = [
            (-score, self.automaton.rank[name], state, name) for name in scores for state, score in scores[name].items()
        ]
        for _, _, state, name in sorted(pairs):
            if name not in assigned and state in free:
                assigned[name] = state
                free.remove(state)
        return assigned
