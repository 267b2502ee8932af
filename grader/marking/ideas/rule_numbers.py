"""Counting the rules from another number."""

from grader.answers.answer import resolved
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Wording
from grader.marking.ideas.idea import Idea, Mistakes, of_kind

_NEARLY_ALL = 0.8
"""The share of the reductions that must fit the other numbering, which leaves room for a slip beside it."""


def _rule_numbers_shifted(comparison: Comparison, mistakes: Mistakes) -> Mistakes:
    cells = {(m.state, m.symbol): m for m in of_kind(mistakes, "cell")}
    if len({state for state, _ in cells}) < 2:
        return []
    table, numbering = comparison.answer.table, comparison.answer.numbering
    numbered = [
        (name, symbol, entry)
        for name, row in table.items()
        for symbol, entry in row.cells.items()
        if name in comparison.state_map and any(isinstance(rule, int) for rule in entry.rules)
    ]
    for offset in (-1, 1):
        shifted = {number + offset: production for number, production in numbering.items()}
        as_shifted, as_written = [], 0
        for name, symbol, entry in numbered:
            complete = {item.production for item in comparison.items(name) if item.complete}
            as_written += complete.issuperset(entry.cell.reductions)
            if complete.issuperset(resolved(entry.rules, shifted)):
                as_shifted.append((name, symbol))
        if len({name for name, _ in as_shifted}) > 1 and len(as_shifted) > _NEARLY_ALL * len(numbered) > as_written:
            return [cells[place] for place in as_shifted if place in cells]
    return []


IDEAS = (
    Idea(
        "rule-numbers-shifted",
        _rule_numbers_shifted,
        Wording(
            "The reductions name the wrong rules, starting at {cell}.",
            "Every rule number is one off. Use the numbers that `grader show` prints, or declare your own "
            "under `rules`.",
            "For a start, {right}.",
        ),
    ),
)
