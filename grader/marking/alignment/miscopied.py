"""A head that is miscopied throughout, as `S'` for `S`, is one slip. The work is judged without it."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from grader.answers.answer import WrittenState
from grader.lr.grammar import Grammar, Production
from grader.lr.items import Item


class Miscopy(NamedTuple):
    state: str
    wrote: Item
    meant: Item
    line: int


def with_heads_mended(
    grammar: Grammar, states: Mapping[str, WrittenState]
) -> tuple[Mapping[str, WrittenState], list[Miscopy]]:
    """A production stands for the only one with its body, if it is in several states and that one is in none."""
    counts = Counter(p for state in states.values() for p in {item.production for item in state.items})
    meant: dict[Production, Production] = {}
    for production in (p for p, count in counts.items() if count > 1 and p not in grammar.position):
        absent = [p for p in grammar.productions if p.body == production.body and p not in counts]
        if len(absent) == 1 and all(_calls_for(state, production, absent[0]) for state in states.values()):
            meant[production] = absent[0]
    if not meant:
        return states, []

    def mended(item: Item) -> Item:
        return item._replace(production=meant.get(item.production, item.production))

    miscopies = [
        Miscopy(name, item, mended(item), line)
        for name, state in states.items()
        for item, line in state.items.items()
        if item.production in meant
    ]
    return {
        name: state._replace(items={mended(item): line for item, line in state.items.items()})
        for name, state in states.items()
    }, miscopies


def _calls_for(state: WrittenState, written: Production, meant: Production) -> bool:
    """Where the production is a closure item, a dot must stand before the head that is meant."""
    is_added = any(item.production == written and not item.dot for item in state.items)
    return not is_added or any(item.next_symbol == meant.head for item in state.items)
