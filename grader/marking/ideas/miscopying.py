"""Working on another grammar: one production is miscopied, or left out, wherever it should stand."""

from collections.abc import Iterator
from dataclasses import replace

from grader.lr.grammar import Grammar, unproductive
from grader.lr.items import Item
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Wording
from grader.marking.ideas.idea import Idea, Mistakes, Sign, slips_in
from grader.marking.ideas.rejudging import other_reference, rejudged
from grader.marking.ideas.relabelling import with_rules
from grader.wording import quoted

_JUDGED = ("rules", "first", "follow", "states", "transitions", "table")
_KINDS = ("rule", "first", "follow", "item", "state", "missing", "transition", "cell")


def _production(mistake: Difference) -> object:
    subject = mistake.key[-1]
    return subject.production if isinstance(subject, Item) else subject


def _other_grammar(comparison: Comparison, mistakes: Mistakes, is_replaced: bool) -> Iterator[Sign]:
    """It needs items or rules, in which exactly one production never stands, and at most one stands instead."""
    answer, grammar = comparison.answer, comparison.grammar
    if slips_in(mistakes) < 2:
        return
    written = {item.production for state in answer.states.values() for item in state.items}
    written |= {rule.production for rule in answer.rules}
    named = set(map(_production, mistakes))
    absent = [production for production in grammar.productions[1:] if production not in written and production in named]
    foreign = sorted(written - grammar.position.keys())
    if len(absent) != 1 or len(foreign) != is_replaced:
        return
    productions = [own for p in grammar.productions for own in (foreign if p == absent[0] else [p])]
    other = Grammar(tuple(productions), grammar.end_marker)
    if other.by_head.keys() != grammar.by_head.keys() or unproductive(other):
        return
    if (reference := other_reference(comparison, replace(comparison.construction, grammar=other))) is None:
        return
    instead = dict(zip(absent, foreign, strict=False))
    numbering = {number: instead.get(production, production) for number, production in answer.numbering.items()}
    explained, unexplained, left = rejudged(
        comparison, mistakes, reference, _JUDGED, with_rules(comparison.given, numbering)
    )
    copies = [mistake for mistake in explained if _production(mistake) in (*absent, *foreign)]
    if copies and slips_in(left) < slips_in(explained + unexplained) - 1:
        for mistake in copies:
            mistake.facts = {**mistake.facts, "meant": quoted(absent[0]), "production": quoted([*foreign, ""][0])}
        yield Sign(
            "shows", copies, slips_in(explained), [m for m in explained if _production(m) not in (*absent, *foreign)]
        )


IDEAS = (
    Idea(
        "item-of-no-production/throughout",
        _KINDS,
        lambda comparison, mistakes: _other_grammar(comparison, mistakes, is_replaced=True),
        Wording(
            "{production} is not a production of this grammar, and your work is built on it.",
            "It seems to be miscopied from {meant}. Copy that again, and redo what rests on it.",
        ),
        nature="slip",
    ),
    Idea(
        "closure-missing-item/throughout",
        _KINDS,
        lambda comparison, mistakes: _other_grammar(comparison, mistakes, is_replaced=False),
        Wording(
            "One production is left out everywhere, starting in {where}.",
            "Your work is that of a grammar with a production less. Compare the productions that you used with the "
            "exercise's.",
            "It is {meant}.",
        ),
        nature="slip",
    ),
)
