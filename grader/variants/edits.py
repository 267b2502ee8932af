"""Small edits to a grammar, of the kinds by which a teacher varies an exercise."""

from collections.abc import Callable
from itertools import count

from grader.lr.grammar import Production, Symbol
from grader.variants.dice import Dice
from grader.variants.likeness import Rules

_IDIOMS = ("t", "t", "tN", "Nt", "tNt", "HtN", "NtH", "tH", "Ht", "tHt", "NtN", "N", "HN", "NH", "tt", "tNtN", "")
"""Bodies that textbooks use: t is a terminal, N a nonterminal and H the head itself."""
_FRESH_NAMES = 1000
_EDITS_AT_ONCE = (1, 1, 1, 2, 2, 3)


class Editor:
    def __init__(self, rules: Rules, dice: Dice) -> None:
        self.rules, self.dice = list(rules), dice
        self.heads = list(dict.fromkeys(head for head, _ in rules))

    def _fresh(self, prefix: str) -> Symbol:
        taken = {symbol for head, body in self.rules for symbol in (head, *body)}
        return next(
            name for number in count(self.dice.below(_FRESH_NAMES)) if (name := f"{prefix}{number}") not in taken
        )

    def _terminal(self) -> Symbol:
        used = list(dict.fromkeys(symbol for _, body in self.rules for symbol in body if symbol not in self.heads))
        return self.dice.pick(used) if used and self.dice.below(5) < 2 else self._fresh("t")

    def _idiom(self, head: Symbol) -> Production:
        fill: dict[str, Callable[[], Symbol]] = {
            "t": self._terminal,
            "N": lambda: self.dice.pick(self.heads),
            "H": lambda: head,
        }
        return Production(head, tuple(fill[slot]() for slot in self.dice.pick(_IDIOMS)))

    def _any_symbol(self) -> Symbol:
        return self._terminal() if self.dice.below(3) else self.dice.pick(self.heads)

    def apply(self) -> Rules:
        dice, rules = self.dice, self.rules
        number = dice.below(len(rules))
        head, body = rules[number]
        at = dice.below(len(body) + 1)
        before, here, after = body[:at], body[at : at + 1], body[at + 1 :]
        match dice.below(15):
            case 0:
                rules[number] = self._idiom(head)
            case 1:
                rules.insert(number + 1, self._idiom(head))
            case 2 if sum(other == head for other, _ in rules) > 1:
                del rules[number]
            case 3 | 4:
                rules[number] = Production(head, (*before, self._any_symbol(), *here, *after))
            case 5:
                rules[number] = Production(head, before + after)
            case 6:
                rules[number] = Production(head, before + after[:1] + here + after[1:])
            case 7 if here:
                name = self._fresh("N")
                rules[number] = Production(head, (*before, name, *after))
                rules += [Production(name, here), *[self._idiom(name)] * dice.below(2)]
            case 8 if head != self.heads[0]:
                heir = dice.pick(self.heads)
                rules[:] = [Production(h, tuple(heir if s == head else s for s in b)) for h, b in rules if h != head]
            case 9:
                rules.append(Production(dice.pick(self.heads), body))
                if sum(other == head for other, _ in rules) > 1:
                    del rules[number]
            case 10 | 11 | 12 if here and here[0] not in self.heads:
                # Changed everywhere at once, a terminal keeps the likenesses between rules that decide the class.
                other = self._any_symbol()
                instead = dice.pick([(*here, other), (other, *here), (other,), ()])
                rules[:] = [
                    Production(h, tuple(s for old in b for s in (instead if old == here[0] else (old,))))
                    for h, b in rules
                ]
            case _:
                rules[number] = Production(head, (*before, self._any_symbol(), *after))
        order = {head: position for position, head in enumerate(self.heads)}
        return tuple(sorted(rules, key=lambda rule: order.get(rule.head, len(order))))


def edited(rules: Rules, dice: Dice) -> Rules:
    """One to three edits at once, since a single one often changes the size too much."""
    for _ in range(dice.pick(_EDITS_AT_ONCE)):
        rules = Editor(rules, dice).apply()
    return rules


def rewired(rules: Rules, dice: Dice) -> Rules:
    """One terminal becomes another of the grammar's, or a new one. The size hardly changes, but the structure does."""
    heads = {head for head, _ in rules}
    places = [(number, at) for number, (_, body) in enumerate(rules) for at, s in enumerate(body) if s not in heads]
    if not places:
        return rules
    terminal = dice.pick([*dict.fromkeys(rules[number].body[at] for number, at in places), "new"])
    number, at = dice.pick(places)
    head, body = rules[number]
    return renamed((*rules[:number], Production(head, (*body[:at], terminal, *body[at + 1 :])), *rules[number + 1 :]))


def renamed(rules: Rules) -> Rules:
    """Symbols numbered as they appear, so that an edit that only changes a name gives the same rules again."""
    names = {head: f"N{number}" for number, head in enumerate(dict.fromkeys(head for head, _ in rules))}
    return tuple(
        Production(
            names[head], tuple([names.get(symbol) or names.setdefault(symbol, f"t{len(names)}") for symbol in body])
        )
        for head, body in rules
    )
