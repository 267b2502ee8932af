"""Families of grammars, described by the choices that make one, from which every member is drawn equally often."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, reduce

from grader.lr.grammar import EPSILON, Production
from grader.variants.dice import Dice


@dataclass(frozen=True, eq=False)
class Either:
    options: tuple["Family", ...]


@dataclass(frozen=True, eq=False)
class Both:
    first: "Family"
    second: "Family"


Family = Either | Both | tuple[Production, ...]
"""A tuple is a family of one member: just these productions."""
NOTHING: Family = ()


def _family(part: Family | str) -> Family:
    if not isinstance(part, str):
        return part
    head, bodies = part.split(" -> ")
    return tuple(Production(head, () if body == EPSILON else tuple(body.split())) for body in bodies.split(" | "))


def either(*options: Family | str) -> Family:
    return Either(tuple(map(_family, options)))


def together(*parts: Family | str) -> Family:
    return reduce(Both, map(_family, parts))


def maybe(*options: Family | str) -> Family:
    """One of the options, or none."""
    return either(NOTHING, *options)


def some(options: Sequence[Family | str], least: int, most: int) -> Family:
    """From `least` to `most` of the options, in their order."""
    exactly = [NOTHING, *[either()] * most]
    for option in map(_family, reversed(options)):
        exactly[1:] = [either(together(option, exactly[n]), exactly[n + 1]) for n in range(most)]
    return either(*exactly[least:])


def weight(rules: Sequence[Production]) -> int:
    """About the number of LR(0) states that the rules bring: one for each place that the dot can move to."""
    return sum(len(body) - (body[:1] == (head,)) for head, body in rules)


class Census:
    """Counts the members of each weight, leaving out those with a production that is not allowed."""

    def __init__(self, heaviest: int, allowed: Callable[[Production], bool]) -> None:
        self._heaviest, self._allowed = heaviest, allowed
        self.counts = cache(self._counts)

    def _counts(self, family: Family) -> dict[int, int]:
        if isinstance(family, tuple):
            return {weight(family): 1} if all(map(self._allowed, family)) else {}
        if isinstance(family, Either):
            parts = [part for option in family.options for part in self.counts(option).items()]
        else:
            first, second = self.counts(family.first).items(), self.counts(family.second).items()
            parts = [(own + other, many * more) for own, many in first for other, more in second]
        counts: dict[int, int] = {}
        for total, many in parts:
            if total <= self._heaviest:
                counts[total] = counts.get(total, 0) + many
        return counts

    def draw(self, family: Family, total: int, dice: Dice) -> tuple[Production, ...]:
        """A member of this weight, of which there must be one."""
        while isinstance(family, Either):
            family = dice.weighted({option: self.counts(option).get(total, 0) for option in family.options})
        if isinstance(family, tuple):
            return family
        rest = self.counts(family.second)
        own = dice.weighted({own: many * rest.get(total - own, 0) for own, many in self.counts(family.first).items()})
        return self.draw(family.first, own, dice) + self.draw(family.second, total - own, dice)
