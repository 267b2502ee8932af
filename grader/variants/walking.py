"""Relatives in plain letters: a seeded walk, by small edits, through the grammars that are like the model."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, count, pairwise
from operator import le

from grader.lr.grammar import Production, Symbol
from grader.variants.dice import Dice
from grader.variants.edits import edited, renamed, rewired
from grader.variants.likeness import Likeness, Rules, Verdict

_MOVES, _PROPOSALS, _PATIENCE = 32, 1000, 40
_SETTING_OUT, _TRIES, _REWIRINGS = 400, 4, 30
_SYMBOLS_GAINED = 4
"""However small the model, a relative's bodies may be longer by this many."""


def _length(rules: Rules) -> int:
    return sum(len(body) for _, body in rules)


def _clutter(rules: Rules) -> tuple[int, ...]:
    """Counts that grow as a grammar turns into noise."""
    heads = Counter(head for head, _ in rules)
    pairs = [pair for _, body in rules for pair in pairwise(body)]
    uses = Counter(symbol for _, body in rules for symbol in body if symbol not in heads)
    return (
        len(heads),
        len(uses),
        max(len(body) for _, body in rules),
        max(heads.values()),
        max(sum(symbol in heads for symbol in body) for _, body in rules),
        max(uses.values(), default=0),
        sum(left in heads and right in heads for left, right in pairs),
        sum(left not in heads and right not in heads for left, right in pairs),
        sum(left == right and left not in heads for left, right in pairs),
        sum(heads[head] == 1 and len(body) == 1 and body[0] in heads for head, body in rules),
    )


_ALWAYS_FINE = (4, 5, 4, 4, 3, 3, 2, 3, 1, 0)
_ROOM = (1, 2, 1, 1, 0, 1, 1, 1, 0, 0)
"""Each count of `_clutter` may reach the first figure, or exceed the model's by the second."""


class Walk:
    def __init__(self, model: Rules, likeness: Likeness, dice: Dice) -> None:
        self._model, self._likeness, self._dice = model, likeness, dice
        self._limits = [
            max(fine, own + room) for fine, own, room in zip(_ALWAYS_FINE, _clutter(model), _ROOM, strict=True)
        ]
        self._lengths = range(_length(model) // 2, max(_length(model) + _SYMBOLS_GAINED, likeness.states + 2) + 1)
        self._verdicts: dict[Rules, Verdict] = {}

    def _judge(self, rules: Rules) -> Verdict:
        if rules not in self._verdicts:
            tidy = _length(rules) in self._lengths and all(map(le, _clutter(rules), self._limits))
            self._verdicts[rules] = self._likeness.judge(rules) if tidy else Verdict(False)
        return self._verdicts[rules]

    def relatives(self) -> Iterator[Rules]:
        """Those of one walk, the best first."""
        met = list(self._steps())
        # There are few short grammars and many long ones, so a short one would come up again and again.
        longest = sorted(self._dice.shuffled(met[len(met) // 2 :])[: 2 * _TRIES], key=_length, reverse=True)
        for found in longest[:_TRIES]:
            yield self._rewired(found)
            yield found
        yield from reversed(met)
        # The walk may have ended where no trace is like the model's. That is likelier to survive one step from home.
        for _ in range(_PROPOSALS if met else 0):
            candidate = renamed(edited(self._model, self._dice))
            if candidate not in self._verdicts and self._judge(candidate).construction:
                yield candidate

    def _steps(self) -> Iterator[Rules]:
        """Like grammars form islands. To reach others, the walk wanders through near ones at first and when stuck."""
        rules = home = self._model
        visited, stuck = {renamed(rules)}, 0
        for proposal in range(_PROPOSALS):
            candidate = renamed(edited(rules, self._dice))
            near, alike = self._judge(candidate)
            stuck += 1
            setting_out = proposal < _SETTING_OUT and len(visited) == 1
            if alike and proposal > 2 * _PATIENCE:
                rules = home = candidate
                if home not in visited:
                    visited.add(home)
                    stuck = 0
                    yield home
            elif not setting_out and stuck % (2 * _PATIENCE) < _PATIENCE:
                rules = home
            elif near:
                rules = candidate
            if len(visited) > _MOVES:
                return

    def _rewired(self, rules: Rules) -> Rules:
        for _ in range(_REWIRINGS):
            if self._judge(candidate := rewired(rules, self._dice)).construction:
                rules = candidate
        return rules


def lettered(rules: Rules, end_marker: Symbol) -> Rules:
    heads = dict.fromkeys(head for head, _ in rules)
    terminals = dict.fromkeys(symbol for _, body in rules for symbol in body if symbol not in heads)
    letters = chain("abcdefghijkmnpquvwxyz".replace(end_marker, ""), (f"t{number}" for number in count()))
    names = dict(zip(terminals, letters, strict=False))
    names |= dict(zip(heads, chain("SABCDEFGHJKLM", (f"N{number}" for number in count())), strict=False))
    return tuple(Production(names[head], tuple(names[symbol] for symbol in body)) for head, body in rules)
