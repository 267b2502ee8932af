"""LALR(1) by the textbook's method: the LR(1) sets are working, once the merged ones are written."""

import re
from collections.abc import Iterable

from grader.answers.answer import WrittenState
from grader.answers.part import Context
from grader.lr.items import ItemSet, cores, kernel
from grader.notation.states import state_key
from grader.wording import listed

_DIGITS = re.compile(r"\d+")


def with_merges_done(
    context: Context, states: dict[str, WrittenState], named: Iterable[str], rows: Iterable[str]
) -> dict[str, WrittenState]:
    """The states without those that were merged, whose names then mean the merged state.

    A merged state has the cores of two others, and their lookaheads or their numbers. `named` has the names that are
    only mentioned, and `rows` those that head a row of the table: a state that keeps its row was not merged.
    """
    grammar, names = context.exercise.grammar, context.names
    alike: dict[ItemSet, list[str]] = {}
    for name, state in states.items():
        alike.setdefault(cores(kernel(grammar, state.items)), []).append(name)
    groups = [group for items, group in alike.items() if items and len(group) > 1]
    mentioned = {_digits(state_key(text)): text for text in named} if groups else {}
    in_table = set(map(names.find, rows)) if groups else set()
    states = dict(states)
    for group in groups:
        *parts, merged = group
        union = {item: line for name in parts for item, line in states[name].items.items()}
        is_given = len(parts) > 1 and (union.keys() == states[merged].items.keys() or _joins(context, merged, parts))
        if not is_given:
            text = mentioned.get("".join(sorted((_digits(names.numbers[name]) for name in group), key=_as_number)))
            if text is None or names.find(text) in states:
                continue
            parts, union, merged = group, union | dict(states[merged].items), names.refer(text)
        if in_table.isdisjoint(parts):
            if not is_given:
                states[merged] = WrittenState(union, states[parts[0]].line)
            problem = f"{listed(parts)} were taken as working for {merged}"
            context.note(states[parts[0]].line, problem, "Only the merged state was marked.")
            for name in parts:
                del states[name]
                names.equate(name, merged)
    return states


def _as_number(digits: str) -> int:
    return int(digits or 0)


def _digits(key: str) -> str:
    return "".join(_DIGITS.findall(key))


def _joins(context: Context, merged: str, parts: list[str]) -> bool:
    numbers = context.names.numbers
    return _digits(numbers[merged]) == "".join(sorted((_digits(numbers[name]) for name in parts), key=_as_number))
