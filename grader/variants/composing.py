"""Relatives that read as a small programming language, drawn from the phrasebook."""

from collections import Counter
from functools import lru_cache

from grader.lr.grammar import Production
from grader.variants.choices import Census, weight
from grader.variants.dice import Dice
from grader.variants.likeness import Likeness, Rules
from grader.variants.phrasebook import languages

_DRAWS, _BEST = 600, 200
_RARITY, _RARITY_IF_SMALL, _SMALL = 6000, 20, 10
"""Of so many seeds, one draws a given grammar. Where the phrasebook has too few, most seeds thus find none and go on
to the walk, rather than all repeat the same few. Under `_SMALL` states there are few relatives of any kind."""
_HEAVIEST = 120
"""Beyond this the phrasebook has nothing that fits, and counting its members would be slow."""
_PERCENT_OFF = 15
"""How far a grammar's size may be from the model's."""
_ODDITY_WEIGHT = 4


def composed(model: Rules, likeness: Likeness, dice: Dice, for_class: bool) -> list[Rules]:
    """Grammars of about the model's size, yet to be judged. Those most like it in their kinds of rule come first."""
    states = weight(model) + 2
    weights = range(max(1, states * (100 - _PERCENT_OFF) // 100 - 2), states * (100 + _PERCENT_OFF) // 100 + 1)
    if weights[-1] > _HEAVIEST:
        return []
    family = languages(likeness.in_no_class)
    census = _census(weights[-1], likeness.features.has_empty, likeness.features.left_recursive)
    # A class needs no rarity, since its repeats are known and passed over.
    rarity = 1 if for_class else _RARITY if likeness.states >= _SMALL else _RARITY_IF_SMALL
    drawn = []
    for total in weights:
        share = (census.counts(family).get(total, 0) + dice.below(rarity)) // rarity
        drawn += [census.draw(family, total, dice) for _ in range(min(share, _DRAWS // len(weights)))]
    wanted = _kinds(model)

    def distance(rules: Rules) -> int:
        own = _kinds(rules)
        return (own - wanted).total() + (wanted - own).total() + 2 * len(wanted.keys() - own.keys()) + _oddities(rules)

    return [_in_order(rules) for rules in sorted(dice.shuffled(drawn), key=distance)[:_BEST]]


@lru_cache(maxsize=8)
def _census(heaviest: int, empty: bool, left_recursive: bool) -> Census:
    def allowed(rule: Production) -> bool:
        return (left_recursive or rule.body[0] != rule.head) if rule.body else empty

    return Census(heaviest, allowed)


def _kinds(rules: Rules) -> Counter[str]:
    heads = {head for head, _ in rules}

    def kind(body: tuple[str, ...]) -> str:
        inner = [symbol in heads for symbol in body]
        if not any(inner):
            return "atom" if body else "empty"
        if all(inner):
            return "chain" if len(body) == 1 else "sequence"
        return (("bracket", "prefix"), ("suffix", "infix"))[inner[0]][inner[-1]]

    return Counter(kind(body) for _, body in rules)


def _oddities(rules: Rules) -> int:
    """What a teacher would tidy away: a nonterminal that only names one symbol, and one operator at two levels."""
    alternatives = Counter(head for head, _ in rules)
    idle = sum(alternatives[head] == 1 and len(body) == 1 for head, body in rules)
    operators = [tuple("" if symbol == head else symbol for symbol in body) for head, body in rules if head in body]
    return _ODDITY_WEIGHT * (idle + len(operators) - len(set(operators)))


def _in_order(rules: Rules) -> Rules:
    """Each nonterminal's rules together."""
    heads = list(dict.fromkeys(head for head, _ in rules))
    return tuple(sorted(rules, key=lambda rule: heads.index(rule.head)))
