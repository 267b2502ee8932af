"""The canonical LR(1) collection. A state is an LR(0) state with a set of lookaheads for each kernel item."""

from collections.abc import Iterator
from functools import cache, lru_cache

from grader.lr.automaton import MAX_STATES, Automaton, explore
from grader.lr.digraph import digraph
from grader.lr.first_follow import first_of, first_sets
from grader.lr.grammar import EPSILON, Symbol
from grader.lr.numbering import Bits, Core

Kernel = tuple[int, tuple[Bits, ...]]


def lr1_automaton(lr0: Automaton, limit: int = MAX_STATES) -> Automaton:
    grammar, numbering = lr0.grammar, lr0.numbering
    first = first_sets(grammar)
    rests = [first_of(item.production.body[item.dot + 1 :], first) for item in numbering.items]
    generated = [numbering.bits(rest - {EPSILON}) for rest in rests]

    @cache
    def slots(state: int) -> dict[Core, int]:
        """Where each item keeps its lookaheads: a slot for each kernel item, then one for each head in the closure."""
        slot = {core: position for position, core in enumerate(lr0.kernels[state])}
        heads: dict[Symbol, int] = {}
        for core in lr0.closures[state]:
            slot[core] = len(lr0.kernels[state]) + heads.setdefault(numbering.items[core].production.head, len(heads))
        return slot

    @cache
    def flow(state: int) -> list[tuple[Bits, list[int]]]:
        """For each closure slot: the lookaheads generated in the state, and the kernel slots that pass theirs on."""
        slot, size = slots(state), len(lr0.kernels[state])
        total = max(slot.values()) + 1
        spontaneous = [0] * total
        inherits: list[list[int]] = [[] for _ in range(total)]
        for core, source in slot.items():
            if (symbol := numbering.next_symbol[core]) in numbering.initial:
                target = slot[numbering.initial[symbol][0]]
                spontaneous[target] |= generated[core]
                if EPSILON in rests[core]:
                    inherits[target].append(source)
        own = digraph(inherits, spontaneous)
        reached = digraph(inherits, [1 << position for position in range(total)])
        return [(own[at], [k for k in range(size) if reached[at] >> k & 1]) for at in range(size, total)]

    @cache
    def sources(state: int) -> list[tuple[Symbol, int, list[int]]]:
        """For each transition, the slots from which the target's kernel items take their lookaheads."""
        slot = slots(state)
        return [
            (symbol, target, [slot[core - 1] for core in lr0.kernels[target]])
            for symbol, target in lr0.transitions[state].items()
        ]

    @lru_cache(maxsize=1)
    def close(kernel: Kernel) -> list[Bits]:
        state, lookaheads = kernel
        closed = list(lookaheads)
        for bits, inherited in flow(state):
            for position in inherited:
                bits |= lookaheads[position]
            closed.append(bits)
        return closed

    def successors(kernel: Kernel) -> Iterator[tuple[Symbol, Kernel]]:
        lookaheads_at = close(kernel).__getitem__
        for symbol, target, positions in sources(kernel[0]):
            yield symbol, (target, tuple(map(lookaheads_at, positions)))

    def lookaheads(state: int, core: Core) -> Bits:
        return close(kernels[state])[slots(kernels[state][0])[core]]

    start: Kernel = (0, (numbering.bit[grammar.end_marker],))
    kernels, transitions = explore(start, successors, limit)
    return Automaton(
        numbering,
        [lr0.kernels[state] for state, _ in kernels],
        [lr0.closures[state] for state, _ in kernels],
        transitions,
        lookaheads,
    )
