"""Items, closure and goto, as the textbook defines them."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from grader.lr.first_follow import SymbolSets, first_of, first_sets
from grader.lr.grammar import EPSILON, Grammar, Production, Symbol


class Item(NamedTuple):
    """An LR(0) item, or with a lookahead an LR(1) item: `A -> a • A, a/b` is two of these."""

    production: Production
    dot: int
    lookahead: Symbol | None = None

    @property
    def next_symbol(self) -> Symbol | None:
        body = self.production.body
        return body[self.dot] if self.dot < len(body) else None

    @property
    def complete(self) -> bool:
        return self.dot == len(self.production.body)

    @property
    def core(self) -> "Item":
        return self if self.lookahead is None else Item(self.production, self.dot)

    def advanced(self) -> "Item":
        return Item(self.production, self.dot + 1, self.lookahead)

    def retreated(self) -> "Item":
        return Item(self.production, self.dot - 1, self.lookahead)

    def __str__(self) -> str:
        head, body = self.production
        text = " ".join((head, "->", *body[: self.dot], "•", *body[self.dot :]))
        return text if self.lookahead is None else f"{text}, {self.lookahead}"


ItemSet = frozenset[Item]


def in_kernel(grammar: Grammar, item: Item) -> bool:
    return item.dot > 0 or item.production == grammar.start_rule


def kernel(grammar: Grammar, items: Iterable[Item]) -> ItemSet:
    return frozenset(item for item in items if in_kernel(grammar, item))


def cores(items: Iterable[Item]) -> ItemSet:
    return frozenset(item.core for item in items)


def items_of(production: Production) -> list[Item]:
    return [Item(production, dot) for dot in range(len(production.body) + 1)]


def predictions(grammar: Grammar, item: Item, first: SymbolSets | None = None) -> Iterator[Item]:
    """The items that closure adds for `item` alone: for `A -> α • B β, a`, every `B -> • γ, b`, b in FIRST(β a)."""
    symbol = item.next_symbol
    if symbol not in grammar.by_head:
        return
    lookaheads: list[Symbol] | list[None] = [None]
    if item.lookahead is not None:
        rest = (*item.production.body[item.dot + 1 :], item.lookahead)
        lookaheads = sorted(first_of(rest, first or first_sets(grammar)) - {EPSILON})
    for production in grammar.by_head[symbol]:
        for lookahead in lookaheads:
            yield Item(production, 0, lookahead)


def closed_under(items: Iterable[Item], added: Callable[[Item], Iterable[Item]]) -> ItemSet:
    """The least set that holds `items`, and with each item what is `added` for it."""
    found = set(items)
    pending = list(found)
    while pending:
        new = set(added(pending.pop())) - found
        found |= new
        pending += new
    return frozenset(found)


def closure(grammar: Grammar, items: Iterable[Item], first: SymbolSets | None = None) -> ItemSet:
    return closed_under(items, lambda item: predictions(grammar, item, first))


def goto_kernels(items: Iterable[Item]) -> dict[Symbol, ItemSet]:
    """For each symbol after a dot, the items with the dot moved over it."""
    moved: dict[Symbol, list[Item]] = {}
    for item in items:
        if (symbol := item.next_symbol) is not None:
            moved.setdefault(symbol, []).append(item.advanced())
    return {symbol: frozenset(advanced) for symbol, advanced in moved.items()}


def goto(grammar: Grammar, items: Iterable[Item], symbol: Symbol) -> ItemSet:
    """Move the dot over `symbol` wherever it comes next, then close."""
    return closure(grammar, goto_kernels(items).get(symbol, ()))
