"""Setting a table beside the one that an idea would give, on the student's own items."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from grader.lr.grammar import Production, Symbol
from grader.lr.table import EMPTY, Cell
from grader.marking.alignment.comparison import UNWRITTEN, Comparison
from grader.marking.differences import Difference
from grader.marking.ideas.idea import Mistakes, Sign, grouped, of_kind, signs_at, verdict_on

Columns = Callable[[Production, set[Symbol]], Iterable[Symbol]]
"""Where an idea would reduce by a production, given where the student's items say that it should."""


def reductions(comparison: Comparison, mistake: Difference) -> tuple[set[Production], set[Production]]:
    """The reductions of a cell, as written and as they should be."""
    name, symbol = str(mistake.state), str(mistake.symbol)
    written = comparison.automaton.table.get(name, {}).get(symbol, EMPTY)
    if name in comparison.state_map:
        right = comparison.reference.table[comparison.state_map[name]].get(symbol, EMPTY).reductions
    else:
        right = comparison.own_reductions(name, symbol)
    return set(written.reductions), set(right)


def reducing_in(comparison: Comparison, mistakes: Mistakes, columns: Columns) -> Iterator[Sign]:
    """One sign for each row. Accepting is left aside, since few who misplace reductions misplace that."""
    grammar, precedence = comparison.grammar, comparison.construction.precedence

    def gives_way(name: str, symbol: Symbol, production: Production) -> bool:
        shift = (UNWRITTEN,) if comparison.moved(name, symbol) else ()
        return not precedence.resolve(grammar, symbol, Cell(shift, (production,))).reductions

    def settled(name: str, placed: Mapping[Production, Iterable[Symbol]]) -> set[tuple[Symbol, Production]]:
        return {
            (symbol, production)
            for production, symbols in placed.items()
            for symbol in symbols
            if not (precedence.levels and gives_way(name, symbol, production))
        }

    def sign_at(name: str, own: Mistakes) -> Sign | None:
        placed = {p: symbols for p, symbols in comparison.own_columns(name).items() if p != grammar.start_rule}
        if not placed:
            return None
        right, would = settled(name, placed), settled(name, {p: columns(p, placed[p]) for p in placed})
        row = comparison.automaton.table.get(name, {})
        written = {(symbol, p) for symbol, cell in row.items() for p in cell.reductions if p != grammar.start_rule}
        verdict = verdict_on(written, right, would)
        if verdict == "shows" and not row:
            verdict = "misses"
        telling = {symbol for symbol, _ in right ^ would}
        return verdict and Sign(verdict, [mistake for mistake in own if mistake.symbol in telling])

    if comparison.automaton.table:
        yield from signs_at(comparison.rank, grouped(of_kind(mistakes, "cell"), lambda m: str(m.state)), sign_at)
