"""Building the automaton without the start rule."""

from collections.abc import Iterator

from grader.lr.items import Item
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Wording
from grader.marking.ideas.idea import Idea, Mistakes, Sign, slips_in
from grader.marking.ideas.rows import reductions


def _without_start_rule(comparison: Comparison, mistakes: Mistakes) -> Iterator[Difference]:
    automaton, start = comparison.automaton, comparison.grammar.start_rule
    accepting = comparison.reference.transitions[0].get(start.body[0]) if len(start.body) == 1 else None
    if sets := [*(automaton.items or comparison.answer.item_lists).values()]:
        if any(item.production == start for items in sets for item in items):
            return
    elif accepting is None or accepting in comparison.name_of or 0 not in comparison.name_of:
        return
    for mistake in mistakes:
        lacks_item = isinstance(mistake.right, Item) and mistake.right.production == start
        if lacks_item or mistake.key in (("missing", accepting), ("rule", start)):
            yield mistake
        elif mistake.key[0] == "cell":
            written, right = reductions(comparison, mistake)
            if start in written - right and any(production.head in start.body for production in right):
                yield mistake


def _not_augmented(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
    found = list(_without_start_rule(comparison, mistakes))
    # Without item sets, one state or start item that is left out is a slip.
    if comparison.automaton.items or slips_in(found) > 1:
        yield Sign("shows", found)


IDEAS = (
    Idea(
        "not-augmented",
        ("item", "missing", "rule", "cell"),
        _not_augmented,
        Wording(
            "The start rule is missing from {where}.",
            "Augment the grammar first: add a new start symbol whose one rule leads to the old one. The first state "
            "grows from that rule, and the parser accepts where it is complete.",
            "What is missing begins with {right}.",
        ),
        least=1,
    ),
)
