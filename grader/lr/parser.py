"""The table-driven parser. It runs any table, a student's included, so it trusts nothing in it."""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import Generic, Literal, NamedTuple

from grader.lr.grammar import Grammar, Symbol
from grader.lr.table import EMPTY, Cell, State, Table

MAX_STEPS = 2_000


class Configuration(NamedTuple, Generic[State]):
    stack: tuple[State, ...]
    symbols: tuple[Symbol, ...]
    rest: tuple[Symbol, ...]
    """The unread input, with the end marker."""


class Step(NamedTuple, Generic[State]):
    configuration: Configuration[State]
    action: Cell[State]


class Tree(NamedTuple):
    symbol: Symbol
    children: tuple["Tree", ...] | None = None
    """None for a terminal."""


class Parse(NamedTuple, Generic[State]):
    steps: tuple[Step[State], ...]
    outcome: Literal["accept", "error", "conflict", "loop"]
    tree: Tree | None = None


def initial(grammar: Grammar, start: State, sentence: Sequence[Symbol]) -> Configuration[State]:
    return Configuration((start,), (), (*sentence, grammar.end_marker))


def action_in(table: Table[State], configuration: Configuration[State]) -> Cell[State]:
    return table.get(configuration.stack[-1], {}).get(configuration.rest[0], EMPTY)


def moves(
    table: Table[State], configuration: Configuration[State], action: Cell[State]
) -> Iterator[Configuration[State]]:
    """The configurations to which the actions of a cell lead. Accepting leads to none, and so does a missing GOTO."""
    stack, symbols, rest = configuration
    if len(rest) > 1:
        for target in action.targets:
            yield Configuration((*stack, target), (*symbols, rest[0]), rest[1:])
    for head, body in action.reductions:
        if (kept := len(stack) - len(body)) > 0:
            for target in table.get(stack[kept - 1], {}).get(head, EMPTY).targets:
                yield Configuration((*stack[:kept], target), (*symbols[: kept - 1], head), rest)


def accepts(grammar: Grammar, configuration: Configuration[State], action: Cell[State]) -> bool:
    return grammar.start_rule in action.reductions and len(configuration.rest) == 1


def parse(grammar: Grammar, table: Table[State], start: State, sentence: Sequence[Symbol]) -> Parse[State]:
    """Run until the parser accepts, finds an error or meets a conflict."""
    configuration = initial(grammar, start, sentence)
    steps: list[Step[State]] = []
    trees: list[Tree] = []
    while len(steps) < MAX_STEPS:
        action = action_in(table, configuration)
        steps.append(Step(configuration, action))
        if action.size > 1:
            return Parse(tuple(steps), "conflict")
        if accepts(grammar, configuration, action):
            root = trees[0] if len(trees) == 1 else Tree(grammar.start_rule.head, tuple(trees))
            return Parse(tuple(steps), "accept", root)
        following = next(moves(table, configuration, action), None)
        if following is None:
            return Parse((*steps[:-1], Step(configuration, EMPTY)), "error")
        configuration = following
        kept = len(configuration.symbols) - 1
        trees[kept:] = [Tree(configuration.symbols[-1], tuple(trees[kept:]) if action.reductions else None)]
    return Parse(tuple(steps), "loop")


class Recognition(NamedTuple, Generic[State]):
    outcome: Literal["accept", "error", "loop", "unknown"]
    last: Configuration[State]
    """The configuration that got furthest."""
    cells: frozenset[tuple[State, Symbol]]
    """The cells that were consulted."""


def recognise(
    grammar: Grammar, table: Table[State], start: State, sentence: Sequence[Symbol], budget: int = 300
) -> Recognition[State]:
    """Run a table that may have conflicts, trying every action, for at most `budget` steps."""
    last = initial(grammar, start, sentence)
    pending, seen = deque([last]), {last}
    cells: set[tuple[State, Symbol]] = set()
    branched = False
    for _ in range(budget):
        configuration = pending.popleft()
        action = action_in(table, configuration)
        stack, _, rest = configuration
        cells.add((stack[-1], rest[0]))
        cells.update((stack[-1 - len(body)], head) for head, body in action.reductions if len(body) < len(stack))
        if accepts(grammar, configuration, action):
            return Recognition("accept", configuration, frozenset(cells))
        if len(rest) <= len(last.rest):
            last = configuration
        following = list(moves(table, configuration, action))
        branched |= action.size > 1 or len(following) > 1
        new = [candidate for candidate in following if candidate not in seen]
        seen.update(new)
        pending += new
        if not pending:
            return Recognition("loop" if following and not branched else "error", last, frozenset(cells))
    return Recognition("unknown", last, frozenset(cells))
