"""Placing reductions by another method's rule, or choosing between actions."""

from collections.abc import Callable, Iterable

from grader.lr.grammar import Production, Symbol
from grader.lr.items import cores
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Wording
from grader.marking.ideas.idea import Idea, Mistakes, of_kind
from grader.marking.tasks.table import expected_row

_MOST_ROWS = 2 / 3
"""The share of the rows that could show an idea, and must."""


def _reduces_as(
    comparison: Comparison, mistakes: Mistakes, columns: Callable[[Production], Iterable[Symbol]]
) -> Mistakes:
    """The mistaken cells of rows that reduce in `columns`, if most rows in which that shows do so."""
    cells = of_kind(mistakes, "cell")
    if len(cells) < 2 and not (cells and comparison.construction.method != "lr0"):
        return []
    start = comparison.grammar.start_rule
    showing, matching = 0, set()
    for name, state in comparison.state_map.items():
        complete = {
            item.production for item in comparison.items(name) if item.complete
        } & comparison.grammar.position.keys()
        would = {(symbol, production) for production in complete - {start} for symbol in columns(production)}
        right, written = (
            {(symbol, p) for symbol, cell in row.items() for p in cell.reductions if p != start}
            for row in (
                comparison.reference.construction.unresolved_table[state],
                comparison.automaton.table.get(name, {}),
            )
        )
        if would != right:
            showing += 1
            matching |= {name} if written == would else set()
    found = [
        m for m in cells if m.state in matching and m.group is not None and m.group[0] in ("reduction", "row", "rows")
    ]
    return found if len(matching) == showing or (len(matching) > 1 and len(matching) / showing >= _MOST_ROWS) else []


def _reduce_on_follow(comparison: Comparison, mistakes: Mistakes) -> Mistakes:
    if comparison.construction.method == "slr1":
        return []
    follow = comparison.follow
    found = _reduces_as(comparison, mistakes, lambda production: follow[production.head])
    lookaheads = [
        mistake for mistake in mistakes if mistake.code in ("lookahead-surplus", "lookahead-missing") and mistake.state
    ]
    if len({(m.state, m.facts["core"]) for m in lookaheads}) > 1 and all(
        items == {core._replace(lookahead=s) for core in cores(items) for s in follow.get(core.production.head, ())}
        for items in comparison.automaton.items.values()
    ):
        found += lookaheads
    return found


def _reduce_everywhere(comparison: Comparison, mistakes: Mistakes) -> Mistakes:
    if comparison.construction.method == "lr0":
        return []
    return _reduces_as(comparison, mistakes, lambda _: comparison.grammar.lookaheads)


def _conflict_hidden(comparison: Comparison, mistakes: Mistakes) -> Mistakes:
    cells = [mistake for mistake in of_kind(mistakes, "cell") if mistake.effect == "wrong"]
    if not cells or any(cell.size > 1 for row in comparison.automaton.table.values() for cell in row.values()):
        return []

    def hides(mistake: Difference) -> bool:
        name, symbol = str(mistake.state), str(mistake.symbol)
        written, right = comparison.automaton.table[name][symbol], expected_row(comparison, name)[symbol]
        return set(written.targets) <= set(right.targets) and set(written.reductions) <= set(right.reductions)

    return [mistake for mistake in cells if hides(mistake)]


IDEAS = (
    Idea(
        "reduce-on-follow",
        _reduce_on_follow,
        Wording(
            "Reductions or lookaheads are misplaced throughout, starting in {where}.",
            "You use FOLLOW sets, as SLR(1) does, but this exercise asks for {method}. An LR(0) state reduces under "
            "every terminal; LR(1) and LALR(1) items carry their own lookaheads, which closure works out from FIRST.",
            "For a start, {right}.",
        ),
    ),
    Idea(
        "reduce-everywhere",
        _reduce_everywhere,
        Wording(
            "Reductions are misplaced throughout, starting in {where}.",
            "You reduce under every terminal, as LR(0) does, but this exercise asks for {method}. SLR(1) reduces only "
            "under FOLLOW of the head; LR(1) and LALR(1) only under the item's lookaheads.",
            "For a start, {right}.",
        ),
    ),
    Idea(
        "conflict-hidden",
        _conflict_hidden,
        Wording(
            "The cell {cell} is incomplete.",
            "The construction puts more than one action here. Do not choose between them: write them all, with `/` "
            "between, since such a conflict is how you see that a grammar is not {method}.",
            "{right}.",
        ),
    ),
)
