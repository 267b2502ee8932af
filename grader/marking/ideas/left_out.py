"""Leaving out a half of the table or the transitions, one kind of entry, or a column."""

from collections.abc import Callable, Iterator, Mapping

from grader.lr.grammar import Grammar, Symbol
from grader.lr.table import Cell
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Wording
from grader.marking.ideas.idea import Idea, Mistakes, Sign, grouped
from grader.marking.tasks.table import expected_row
from grader.wording import listed, quoted

Entries = Callable[[Grammar, Symbol, Cell[str]], bool]
"""Whether a cell has an entry of some kind."""


def _none_of(entries: Entries) -> Callable[[Comparison, Mistakes], Iterator[Sign]]:
    def signs(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
        grammar, table = comparison.grammar, comparison.automaton.table
        if not any(entries(grammar, symbol, cell) for row in table.values() for symbol, cell in row.items()):
            for name, own in grouped(mistakes, lambda mistake: str(mistake.state)).items():
                row = expected_row(comparison, name)
                found = [m for m in own if m.symbol in row and entries(grammar, m.symbol, row[m.symbol])]
                yield Sign("shows", found)

    return _unless_unfinished(signs)


def _columns(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
    written = {symbol for row in comparison.automaton.table.values() for symbol in row}
    blank = grouped((m for m in mistakes if m.symbol not in written), lambda mistake: mistake.symbol)
    columns = {symbol: own for symbol, own in blank.items() if len(own) > 1}
    for own in columns.values():
        for mistake in own:
            mistake.facts = {**mistake.facts, "columns": listed(map(quoted, columns))}
        yield Sign("shows", own, len(own))


def _no_transitions(on_nonterminals: bool) -> Callable[[Comparison, Mistakes], Iterator[Sign]]:
    def signs(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
        def is_of_the_kind(symbol: Symbol | None) -> bool:
            return (symbol in comparison.grammar.by_head) == on_nonterminals

        if not any(is_of_the_kind(symbol) for row in comparison.automaton.transitions.values() for symbol in row):
            found = grouped((m for m in mistakes if is_of_the_kind(m.symbol)), lambda mistake: mistake.state)
            yield from (Sign("shows", own) for own in found.values())

    return signs


def _unless_unfinished(
    signs: Callable[[Comparison, Mistakes], Iterator[Sign]],
) -> Callable[[Comparison, Mistakes], Iterator[Sign]]:
    """Blank rows that these entries would not fill are work left to do, and then so is the rest."""

    def guarded(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
        found = list(signs(comparison, mistakes))
        explained = {mistake for sign in found for mistake in sign.mistakes}
        if len({m.state for m in mistakes if m.code == "row-missing" and m not in explained}) < 2:
            yield from found

    return guarded


_START = "For a start, {right}."
_KINDS: Mapping[str, tuple[Entries, str, str]] = {
    "goto-half": (
        lambda grammar, symbol, _: symbol in grammar.by_head,
        "The GOTO half of the table is empty.",
        "Each transition on a nonterminal is an entry in GOTO. The parser goes there after a reduction.",
    ),
    "action-half": (
        lambda grammar, symbol, _: symbol not in grammar.by_head,
        "The ACTION half of the table is empty.",
        "Each transition on a terminal is a shift, and each complete item gives reductions. {reduces}",
    ),
    "shifts": (
        lambda grammar, symbol, cell: symbol not in grammar.by_head and bool(cell.targets),
        "The table has no shifts.",
        "Each transition on a terminal is a shift in ACTION. Copy them from your automaton.",
    ),
    "reductions": (
        lambda grammar, _, cell: any(production != grammar.start_rule for production in cell.reductions),
        "The table has no reductions.",
        "Look for the complete items in each state. {reduces}",
    ),
}
IDEAS = (
    *(
        Idea(
            f"transition-missing/{kind}",
            ("transition",),
            _no_transitions(kind == "nonterminals"),
            Wording(
                f"The transitions on {kind} are missing.",
                "Every symbol that follows a dot has a transition, be it a terminal or a nonterminal.",
                "The first ones lead to: {right}.",
            ),
            nature="undone",
        )
        for kind in ("terminals", "nonterminals")
    ),
    *(
        Idea(f"cell-missing/{variant}", ("cell",), _none_of(entries), Wording(message, hint, _START), nature="undone")
        for variant, (entries, message, hint) in _KINDS.items()
    ),
    Idea(
        "cell-missing/whole-column",
        ("cell",),
        _unless_unfinished(_columns),
        Wording(
            "The table has nothing under {columns}.",
            "It needs a column for every terminal, for {marker} and for every nonterminal of the grammar.",
            _START,
        ),
        nature="undone",
    ),
)
