"""State names: which spellings mean the same state."""

import re
from collections.abc import Callable
from functools import lru_cache

from grader.documents.characters import any_of, tidy
from grader.notation.spellings import STATE_PREFIXES
from grader.notation.text import unwrappings
from grader.wording import printable

_PREFIX = any_of(STATE_PREFIXES).replace(r"\ ", r"[\s_]?")
_NUMBERS = r"\s?\d{1,9}(?:\s?[,/_-]\s?I?\d{1,9})*\s?"
_NUMBERED = re.compile(rf"(?:{_PREFIX}[\s_]?){{0,2}}({_NUMBERS}|\({_NUMBERS}\)|\{{{_NUMBERS}\}})", re.IGNORECASE)
_OWN_PREFIX = re.compile(r"(?:state )?[^\W\d_]{1,12}[\s_]?(\d{1,9}(?:[,/_-]\d{1,9})*)")
_NUMBER = re.compile(r"\d+")
_WORDS = re.compile(r"\w[\w'.-]*(?: \w[\w'.-]*){0,2}")
MAX_NAME = 80
_SHOWN = 40
"""Characters of a name that a report shows."""


def _key_of(numbers: str) -> str:
    return ",".join(str(int(number)) for number in _NUMBER.findall(numbers))


@lru_cache(maxsize=8192)
def state_key(text: str) -> str:
    """What is left of a name without its decoration: `I_10`, `s10` and `state 10` are all `10`."""
    for name in unwrappings(tidy(text)):
        if numbered := _NUMBERED.fullmatch(name):
            return _key_of(numbered[1])
    return name.casefold().removeprefix("state ").lstrip()


def is_numbered(text: str) -> bool:
    return len(text) <= MAX_NAME and state_key(text).replace(",", "").isdecimal()


def looks_like_name(text: str) -> bool:
    return is_numbered(text) or (len(text) <= MAX_NAME and bool(_WORDS.fullmatch(text)))


def _number_after_own_prefix(text: str) -> str | None:
    """`3` for `X3` and `Item 3`."""
    match = None if is_numbered(text) else _OWN_PREFIX.fullmatch(state_key(text[:MAX_NAME]))
    return _key_of(match[1]) if match else None


class StateNames:
    """The states of one answer. Each is known by its first spelling, made fit to print."""

    def __init__(self, plain: Callable[[str], str] = str) -> None:
        self._plain = plain
        """A name is shown as it was typed, and compared as `plain` gives it."""
        self._by_text: dict[str, str] = {}
        self._by_key: dict[str, str] = {}
        self._also: dict[str, str] = {}
        """`36` for `I3,6` and `3` for `X3`, unless some state really has that number."""
        self._parts: dict[str, set[str]] = {}
        self.numbers: dict[str, str] = {}
        """The key of each state."""

    def __len__(self) -> int:
        return len(self.numbers)

    def is_spelling(self, text: str) -> bool:
        return text in self._by_text

    def define(self, text: str, part: str) -> str:
        """The state that heads an entry of `part`. Two spellings that each head an entry there are two states."""
        text = text.strip()
        if text not in self._by_text:
            known = self.find_loosely(text)
            self._by_text[text] = self._add(text) if known is None or known in self._parts.get(part, ()) else known
        self._parts.setdefault(part, set()).add(self._by_text[text])
        return self._by_text[text]

    def find(self, text: str) -> str | None:
        if (known := self._by_text.get(text)) is not None:
            return known
        if len(text) > MAX_NAME:
            return None
        key = state_key(self._plain(text))
        return self._by_key.get(key) or self._also.get(key) or self._by_key.get(key.replace(",", ""))

    def find_loosely(self, text: str) -> str | None:
        """Where only a name can stand, `X3` is the state `3`. In a cell it could be an action."""
        if known := self.find(text):
            return known
        return self._by_key.get(_number_after_own_prefix(self._plain(text)) or "")

    def refer(self, text: str) -> str:
        """The state that `text` means, which is a new one if nothing defines it."""
        text = text.strip()
        name = self._by_text[text] = self.find_loosely(text) or self._add(text)
        return name

    def equate(self, text: str, state: str) -> None:
        """Make `text` another name of `state`, in all its spellings."""
        old = self.find(text)
        for table in (self._by_text, self._by_key, self._also) if old and old != state else ():
            table.update({key: state for key, name in table.items() if name == old})
        self._by_text[text] = state
        self._register(text, state)

    def _add(self, text: str) -> str:
        name = base = printable(text, _SHOWN).replace("`", "'") or "?"
        copies = 1
        while name in self.numbers:
            copies += 1
            name = f"{base} ({copies})"
        self.numbers[name] = self._register(text, name)
        return name

    def _register(self, text: str, name: str) -> str:
        text = self._plain(text[:MAX_NAME])
        key = state_key(text)
        self._by_key.setdefault(key, name)
        number = _number_after_own_prefix(text) or key
        self._also.setdefault(number, name)
        self._also.setdefault(number.replace(",", ""), name)
        return number
