"""The cells of a table, and the actions of a trace."""

import re
from typing import NamedTuple

from grader.documents.characters import any_of, tidy
from grader.lr.grammar import Production
from grader.notation.items import ItemReader
from grader.notation.spellings import ACCEPTS, EMPTY_CELLS, GOTOS, REDUCES, SHIFTS
from grader.notation.states import StateNames, is_numbered, looks_like_name
from grader.notation.text import Unreadable, segments, too_long, unwrappings

_SHIFTS = [
    re.compile(rf"{re.escape(word)}{tail}(.+)", re.IGNORECASE)
    for word in sorted(SHIFTS + GOTOS, key=len, reverse=True)
    for tail in (r"\s+(?:and\s+)?(?:go\s?to|to)\s+", r"[\s:_]*")
]
_REDUCE = re.compile(rf"{any_of(REDUCES)}[\s:_]*(?:(?:rule|production)\s+)?(.+)", re.IGNORECASE)
_RULE_NUMBER = re.compile(r"[({]?\s?r?(\d{1,9})\s?[)}]?[:.]?", re.IGNORECASE)
_BETWEEN_ACTIONS = re.compile(r"\s*[/,;|\n]\s*|\s+(?:(?:or|and)\s+)?")
_USUAL = re.compile(r"([srI]?)([0-9]{1,9})")
_USUAL_CONFLICT = re.compile(r"[sr][0-9]{1,9}/[sr][0-9]{1,9}")
_MAX_ACTIONS = 200
_NOTHING, _NUMBERS, _ANY_WORD = range(3)
"""What is taken on trust as the name of a state that is written nowhere else."""


class Actions(NamedTuple):
    """A cell as written. A rule number gets its meaning later, from the exercise or the answer's `rules`."""

    targets: tuple[str, ...] = ()
    rules: tuple[int | Production, ...] = ()

    def joined(self, other: "Actions") -> "Actions":
        return Actions(
            tuple(dict.fromkeys(self.targets + other.targets)), tuple(dict.fromkeys(self.rules + other.rules))
        )


class CellReader:
    def __init__(self, items: ItemReader, names: StateNames) -> None:
        self._items, self._names = items, names
        self._read: dict[tuple[str, bool, bool], Actions | Unreadable] = {}

    def cell(self, text: str, in_goto: bool = False, any_word: bool = True) -> Actions | Unreadable:
        """Without `any_word`, a word names a state only if the answer has that state."""
        found = self._read.get((text, in_goto, any_word))
        if found is None:
            found = self._read[text, in_goto, any_word] = self._cell(text, in_goto, any_word)
        return found

    def _cell(self, text: str, in_goto: bool, any_word: bool) -> Actions | Unreadable:
        if usual := self._usual(text, in_goto):
            return usual
        if long := too_long(text):
            return long
        forms = list(unwrappings(tidy(text)))
        trust = _ANY_WORD if any_word else _NUMBERS
        for loosely in (_NOTHING, trust):
            for form in forms:
                if (whole := self._action(form, in_goto, _NOTHING)) is not None:
                    return whole
                if (several := self._several(form, in_goto, loosely)) is not None:
                    return several
        if (whole := self._action(forms[-1], in_goto, trust)) is not None:
            return whole
        if forms[0].endswith(".") and (bare := self._action(forms[0][:-1], in_goto, _NOTHING)) is not None:
            return bare
        if in_goto:
            return Unreadable(text, "it is not the name of a state", "Write one state, such as `3`.")
        return Unreadable(text, "it is not an action", "Write `s3`, `r2` or `acc`, or `s3/r2` for a conflict.")

    def _usual(self, text: str, in_goto: bool) -> Actions | None:
        """Nearly every cell is one of these, and a class has tens of thousands."""
        if usual := _USUAL.fullmatch(text):
            if usual[1] == "r":
                return None if in_goto else Actions(rules=(int(usual[2]),))
            state = self._names.find(usual[2] if usual[1] == "s" and not in_goto else text)
            return Actions((state,)) if state else None
        if not in_goto and _USUAL_CONFLICT.fullmatch(text) and not self._names.find(text):
            first, second = (self._usual(action, in_goto) for action in text.split("/"))
            return first.joined(second) if first and second else None
        return None

    def _several(self, text: str, in_goto: bool, loosely: int) -> Actions | None:
        """A conflict. State names are looked up first, and only then taken on trust, since a name may hold `/`."""
        if len(_BETWEEN_ACTIONS.findall(text)) > _MAX_ACTIONS:
            return None
        actions = Actions()
        for piece, action in segments(text, _BETWEEN_ACTIONS, lambda piece: self._wrapped(piece, in_goto), span=16):
            if action is None and loosely and piece != text:
                action = self._action(piece, in_goto, loosely)
            if action is None:
                return None
            actions = actions.joined(action)
        return actions if actions != Actions() else None

    def _wrapped(self, text: str, in_goto: bool) -> Actions | None:
        readings = (self._action(form, in_goto, _NOTHING) for form in unwrappings(text))
        return next((action for action in readings if action is not None), None)

    def _action(self, text: str, in_goto: bool, loosely: int) -> Actions | None:
        """One action. Read `loosely`, it may name a state or a production that is written nowhere else."""
        if in_goto and (state := self._names.find(text)):
            return Actions((state,))
        if not text or text.casefold() in EMPTY_CELLS:
            return Actions()
        if text.casefold().removesuffix("!") in ACCEPTS:
            return Actions(rules=(self._items.grammar.start_rule,))
        if (rule := self._rule(text, loosely)) is not None:
            return Actions(rules=(rule,))
        names = [match[1] for shift in _SHIFTS if (match := shift.fullmatch(text))] + [text]
        for name in names:
            if state := self._names.find(name):
                return Actions((state,))
        if loosely:
            for name in names:
                is_word = looks_like_name(name) and " " not in name and (in_goto or " " in text)
                if is_numbered(name) or (is_word and loosely == _ANY_WORD):
                    return Actions((self._names.refer(name),))
        return None

    def _rule(self, text: str, loosely: int) -> int | Production | None:
        reduce = _REDUCE.fullmatch(text)
        texts = [text, reduce[1]] if reduce else [text]
        if reduce and (number := _RULE_NUMBER.fullmatch(reduce[1])):
            return int(number[1])
        if len(text) < 2 or text[1:].isdecimal():
            return None
        grammar = self._items.grammar
        found = [rule for candidate in texts if isinstance(rule := self._items.production(candidate), Production)]
        # `rA -> S` reads as a start rule with the head `rA`, so the start rule is the last choice.
        known = sorted((rule for rule in found if rule in grammar.position), key=grammar.start_rule.__eq__)
        if known:
            return known[0]
        # A word and a colon, before the real production, would be one with an unknown head and no body.
        found = [rule for rule in found if rule.body or rule.head in grammar.by_head]
        return found[-1] if found and loosely else None
