"""LALR(1) lookaheads on the LR(0) automaton, by the relations of DeRemer and Pennello (1982)."""

from collections import defaultdict
from dataclasses import replace
from itertools import count

from grader.lr.automaton import Automaton
from grader.lr.digraph import digraph
from grader.lr.first_follow import nullable
from grader.lr.grammar import Symbol
from grader.lr.numbering import Bits, Core

Gotos = list[dict[Symbol, int]]
"""For each state p, the number of each nonterminal transition (p, A)."""


def lalr_automaton(lr0: Automaton) -> Automaton:
    grammar, numbering = lr0.grammar, lr0.numbering
    empty = nullable(grammar)
    # Transition 0 is an imagined (0, S'), after which the end marker is read.
    numbers = count(1)
    gotos = [{symbol: next(numbers) for symbol in row if symbol in grammar.by_head} for row in lr0.transitions]
    gotos[0] = {grammar.start_rule.head: 0} | gotos[0]
    read = _read_sets(lr0, gotos, empty)
    includes, lookback = _includes_and_lookback(lr0, gotos, empty, len(read))
    follow = digraph(includes, read)

    def lookaheads(state: int, core: Core) -> Bits:
        item = numbering.items[core]
        if item.dot == 0:
            return follow[gotos[state][item.production.head]]
        bits = 0
        for transition in lookback[state][core]:
            bits |= follow[transition]
        return bits

    return replace(lr0, lookaheads=lookaheads)


def _read_sets(lr0: Automaton, gotos: Gotos, empty: frozenset[Symbol]) -> list[Bits]:
    """Read(p, A): the terminals that can be shifted next after A, across nullable nonterminals."""
    bit = lr0.numbering.bit
    shifted = [sum(bit[symbol] for symbol in row if symbol in bit) for row in lr0.transitions]
    skipped = [[number for symbol, number in row.items() if symbol in empty] for row in gotos]
    targets = [
        row[symbol] for row, named in zip(lr0.transitions, gotos, strict=True) for symbol in named if symbol in row
    ]
    direct_reads = [bit[lr0.grammar.end_marker], *(shifted[target] for target in targets)]
    reads = [[], *(skipped[target] for target in targets)]
    return digraph(reads, direct_reads)


def _includes_and_lookback(
    lr0: Automaton, gotos: Gotos, empty: frozenset[Symbol], size: int
) -> tuple[list[list[int]], list[dict[Core, list[int]]]]:
    """Walk each production of B from each transition (p', B).

    (p, A) includes (p', B) when B -> β A γ, γ is nullable and β leads from p' to p. Every item met on the way looks
    back to (p', B), not only the complete one, since students write lookaheads on them all.
    """
    numbering, transitions = lr0.numbering, lr0.transitions

    def steps(core: Core) -> list[tuple[Symbol, Core, bool]]:
        body = numbering.items[core].production.body
        return [
            (symbol, core + dot, symbol in numbering.initial and empty.issuperset(body[dot:]))
            for dot, symbol in enumerate(body, 1)
        ]

    walks = {head: [steps(core) for core in cores] for head, cores in numbering.initial.items()}
    includes: list[list[int]] = [[] for _ in range(size)]
    lookback: list[dict[Core, list[int]]] = [defaultdict(list) for _ in transitions]
    for origin, row in enumerate(gotos):
        for head, transition in row.items():
            for walk in walks[head]:
                state = origin
                for symbol, core, ends_body in walk:
                    if ends_body:
                        includes[gotos[state][symbol]].append(transition)
                    state = transitions[state][symbol]
                    lookback[state][core].append(transition)
    return includes, lookback
