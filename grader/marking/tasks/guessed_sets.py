"""FIRST or FOLLOW sets that could have been written without looking at the grammar earn no follow-through."""

from grader.lr.first_follow import SymbolSets
from grader.lr.grammar import Grammar, Symbol
from grader.marking.differences import Difference


def may_be_guessed(grammar: Grammar, given: SymbolSets, right: SymbolSets) -> bool:
    """Sets that one member keeps from being right were worked, unless they are all one member, or all of them."""
    if _tell_symbols_apart(given, right):
        return False
    members, *others = set(given.values()) or [frozenset()]
    is_obvious = not others and (len(members) <= 1 or members.issuperset(grammar.terminals))
    return is_obvious or len(_wrong_members(given, right)) > 1


def take_as_a_guess(differences: list[Difference], given: SymbolSets, right: SymbolSets) -> None:
    """A table may still be worked from such sets, unless all are wrong, and by more than one slip."""
    all_wrong = len(given) > 1 and all(members != right[symbol] for symbol, members in given.items())
    is_blind = all_wrong and len(_wrong_members(given, right)) > 1
    for difference in (difference for difference in differences if difference.symbol in given):
        difference.carries = "nowhere" if is_blind else "beyond sets"
        if is_blind and len(set(given.values())) == 1:
            difference.wording = f"{difference.code}/alike"


def _tell_symbols_apart(given: SymbolSets, right: SymbolSets) -> bool:
    """Whether some member is rightly in one set and rightly not in another, as no constant answer has it.

    Where the right sets are all alike, it takes one that is wholly right. Neither is lost by mending a set.
    """
    if len({right[symbol] for symbol in given}) == 1:
        return any(members == right[symbol] for symbol, members in given.items())
    held = {member for symbol, members in given.items() for member in members & right[symbol]}
    return any(held - members - right[symbol] for symbol, members in given.items())


def _wrong_members(given: SymbolSets, right: SymbolSets) -> set[Symbol]:
    return {member for symbol, members in given.items() for member in members ^ right[symbol]}
