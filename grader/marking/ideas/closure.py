"""Leaving closure out, or stopping it early."""

from collections.abc import Iterator

from grader.lr.grammar import Grammar, Symbol
from grader.lr.items import Item, ItemSet, closure, cores, predictions
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.student_automaton import moves_of
from grader.marking.differences import Difference, Wording
from grader.marking.ideas.idea import Idea, Mistakes, of_kind


def _closure_skipped(comparison: Comparison, mistakes: Mistakes) -> Mistakes:
    """The start state is often written out even by those who give only kernels after it."""
    automaton = comparison.automaton
    closed = {name for name, items in automaton.items.items() if items != automaton.kernels[name]}
    found = [m for m in mistakes if m.code == "closure-missing-item" and m.state is not None and m.state not in closed]
    enough = len({mistake.state for mistake in found}) > 1 or (not closed and len(found) > 1)
    return found if enough and closed <= {comparison.name_of.get(0)} else []


def _rows_not_closed(comparison: Comparison, mistakes: Mistakes) -> Mistakes:
    """With no item sets to show it: rows with just the edges of their kernels, and what the next states then lack."""
    reference, table = comparison.reference, comparison.automaton.table
    missing = [m for m in of_kind(mistakes, "cell") if m.wording.endswith(("missing/shift", "missing/goto"))]
    if comparison.automaton.items or len(missing) < 2:
        return []

    def edges(name: str) -> set[Symbol]:
        return {symbol for symbol, cell in table.get(name, {}).items() if cell.targets}

    unclosed, after = set(), set()
    for name in {str(mistake.state) for mistake in missing} & comparison.state_map.keys():
        moves = moves_of(reference.kernels[comparison.state_map[name]])
        if edges(name) == moves.keys() and sum(mistake.state == name for mistake in missing) > 1:
            unclosed.add(name)
            for symbol, moved in moves.items():
                would = moves_of(closure(comparison.grammar, moved)).keys()
                after |= {target for target in table[name][symbol].targets if edges(target) == would}
    # One such row may be a slip of the pen.
    if len(unclosed) + len(after) < 2:
        return []
    found = [mistake for mistake in missing if mistake.state in unclosed | after]
    first = min((m for m in found if m.state in unclosed), key=lambda mistake: mistake.line or 0)
    first.order = (first.order[0], -1)
    return found


def _stopped_closures(grammar: Grammar, seeds: list[Item]) -> Iterator[ItemSet]:
    """Closure cut short: after one round; or with each core expanded once, later lookaheads kept or not."""
    yield frozenset([*seeds, *(item for seed in seeds for item in predictions(grammar, seed))])
    for keeps_late_lookaheads in (False, True) if seeds and seeds[0].lookahead else ():
        found, wave = set(seeds), seeds
        while wave:
            known = cores(found)
            new = {item for parent in wave for item in predictions(grammar, parent)} - found
            wave = [item for item in new if item.core not in known]
            found.update(new if keeps_late_lookaheads else wave)
        yield frozenset(found)


def _closure_not_repeated(comparison: Comparison, mistakes: Mistakes) -> Iterator[Difference]:
    by_state: dict[str, Mistakes] = {}
    for mistake in of_kind(mistakes, "item"):
        if mistake.state is not None and isinstance(mistake.right, Item) and mistake.right.dot == 0:
            by_state.setdefault(mistake.state, []).append(mistake)
    matching = [
        found
        for name, found in by_state.items()
        if comparison.automaton.items[name]
        in _stopped_closures(comparison.grammar, list(comparison.automaton.kernels[name]))
    ]
    # One line left out is a slip, even if it happens to be the whole second round.
    if len({(m.state, m.right.core) for found in matching for m in found if isinstance(m.right, Item)}) > 1:
        yield from (mistake for found in matching for mistake in found)


IDEAS = (
    Idea(
        "closure-skipped",
        _closure_skipped,
        Wording(
            "The item sets are incomplete, starting with {where}.",
            "You list only kernels. Close each set: wherever the dot stands before a nonterminal, add all of its "
            "productions with the dot at the far left, and repeat.",
            "{state} also needs {right}.",
        ),
    ),
    Idea(
        "closure-skipped/table",
        _rows_not_closed,
        Wording(
            "Rows are incomplete, starting with {state}.",
            "These rows hold only what the kernels of their states give, so those states seem not to be closed. "
            "Wherever the dot stands before a nonterminal, add its productions: they give more shifts and GOTO "
            "entries, and more items in the states that follow.",
            "For a start, {right}.",
        ),
    ),
    Idea(
        "closure-not-repeated",
        _closure_not_repeated,
        Wording(
            "The closure of {where} stops too early.",
            "What closure adds can call for more: new items, or new lookaheads for items that are already there. "
            "Go through the added items as you did through the kernel, until a whole round adds nothing.",
            "{state} also needs {right}.",
        ),
    ),
)
