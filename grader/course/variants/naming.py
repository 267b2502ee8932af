"""Giving the symbols of a generated grammar names that suit their roles."""

from collections.abc import Iterator
from itertools import chain, count

from grader.course.variants.dice import Dice
from grader.course.variants.likeness import Rules
from grader.lr.grammar import Grammar, Production, Symbol

_BRACKETS = (("(", ")"), ("[", "]"), ("begin", "end"))
_ROLES = {
    "atom": ("id", "num", "nil", "str"),
    "infix": ("+", "*", "-", "/", "=", "&"),
    "prefix": ("not", "let", "new", "do", "ref"),
    "suffix": (";", "!", "?", "^"),
}


_PLACES = {"atom": "^t$", "infix": "NtN", "prefix": "^tN", "suffix": "Nt$"}


def _role(terminal: Symbol, rules: Rules) -> str | None:
    """What the terminal is in a programming language, if it is the same thing wherever it stands."""
    heads = {head for head, _ in rules}
    places = set()
    for _, body in rules:
        kinds = "^" + "".join("N" if symbol in heads else "t" for symbol in body) + "$"
        places |= {kinds[position : position + 3] for position, symbol in enumerate(body) if symbol == terminal}
    return next((role for role, place in _PLACES.items() if places == {place}), None)


def _bracket_pairs(terminals: list[Symbol], rules: Rules) -> Iterator[tuple[Symbol, Symbol]]:
    """Two terminals that only ever occur together, once each, in the same order, with something between them."""
    free = list(terminals)
    for opener in terminals:
        for closer in terminals:
            bodies = [body for _, body in rules if opener in body or closer in body]
            paired = all(
                b.count(opener) == b.count(closer) == 1 and b.index(closer) > b.index(opener) + 1 for b in bodies
            )
            if (
                paired
                and opener in free
                and closer in free
                and any(body[0] == opener or body[-1] == closer for body in bodies)
            ):
                free = [terminal for terminal in free if terminal not in (opener, closer)]
                yield opener, closer


def _symbols(rules: Rules) -> tuple[list[Symbol], list[Symbol]]:
    heads = list(dict.fromkeys(head for head, _ in rules))
    return heads, list(dict.fromkeys(symbol for _, body in rules for symbol in body if symbol not in heads))


def _language_names(rules: Rules, model: Grammar) -> dict[Symbol, Symbol] | None:
    """The signs and words of a small language, if the model has such, and every terminal has a clear role."""
    if all(len(terminal) == 1 and terminal.isalpha() for terminal in model.terminals):
        return None
    terminals = _symbols(rules)[1]
    names: dict[Symbol, Symbol] = {}
    for pair, brackets in zip(_bracket_pairs(terminals, rules), _BRACKETS, strict=False):
        names |= dict(zip(pair, brackets, strict=True))
    for terminal in (terminal for terminal in terminals if terminal not in names):
        free = [name for name in _ROLES.get(_role(terminal, rules) or "", ()) if name not in names.values()]
        if not free:
            return None
        names[terminal] = free[0]
    return None if model.end_marker in names.values() else names


def suits(rules: Rules, model: Grammar) -> bool:
    """Whether the rules can be written as a small language."""
    return _language_names(rules, model) is not None


def named(rules: Rules, model: Grammar, dice: Dice) -> Rules:
    heads, terminals = _symbols(rules)
    names = _language_names(rules, model)
    capitals = dice.pick(("ETFPQRUVW", "SLETFPQRU")) if names else "SABCDEFGH"
    letters = chain(
        (letter for letter in "abcdefghij" if letter != model.end_marker), (f"t{number}" for number in count())
    )
    names = names or dict(zip(terminals, letters, strict=False))
    names |= dict(zip(heads, chain(capitals, (f"N{number}" for number in count())), strict=False))
    return tuple(Production(names[head], tuple(names[symbol] for symbol in body)) for head, body in rules)
