"""What a misconception must provide, and the questions that several of them ask."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from grader.lr.grammar import Production
from grader.lr.table import EMPTY
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Wording

Mistakes = list[Difference]


class Idea(NamedTuple):
    key: str
    """Its key in the catalogue: a stable code, then perhaps a slash and a variant."""
    explains: Callable[[Comparison, Mistakes], Iterable[Difference]]
    """It builds what the idea would produce, and gives the mistakes that match."""
    wording: Wording
    """Its texts may hold the facts of `feedback/findings.py`, such as `{where}`, `{cell}` and `{method}`."""


def of_kind(mistakes: Mistakes, *kinds: str) -> Mistakes:
    return [mistake for mistake in mistakes if mistake.key[0] in kinds]


def reductions(comparison: Comparison, mistake: Difference) -> tuple[set[Production], set[Production]]:
    """The reductions of a cell, as written and as they should be."""
    name, symbol = str(mistake.state), str(mistake.symbol)
    written = comparison.automaton.table.get(name, {}).get(symbol, EMPTY)
    if name in comparison.state_map:
        right = comparison.reference.table[comparison.state_map[name]].get(symbol, EMPTY).reductions
    else:
        right = comparison.own_reductions(name, symbol)
    return set(written.reductions), set(right)
