"""State names: which spellings mean the same state."""

import re
from functools import lru_cache

from grader.notation.spellings import STATE_PREFIXES, any_of
from grader.notation.text import printable, tidy, unwrappings, without_latex

_PREFIX = any_of(STATE_PREFIXES).replace(r"\ ", r"[\s_]?")
_NUMBERS = r"\s?\d{1,9}(?:\s?[,/_-]\s?I?\d{1,9})*\s?"
_NUMBERED = re.compile(
    rf"(?:{_PREFIX}[\s_]?){{0,2}}({_NUMBERS}|\({_NUMBERS}\)|\{{{_NUMBERS}\}}|<sub>{_NUMBERS}</sub>)", re.IGNORECASE
)
_WORD = re.compile(r"\w[\w'.-]*(?: \w[\w'.-]*){0,2}")
MAX_NAME = 80


@lru_cache(maxsize=8192)
def state_key(text: str) -> str:
    """What is left of a name without its decoration: `I_{10}`, `s10` and `state 10` are all `10`."""
    for name in unwrappings(without_latex(tidy(text))):
        if numbered := _NUMBERED.fullmatch(name):
            return ",".join(str(int(number)) for number in re.findall(r"\d+", numbered[1]))
    return re.sub(r"^state\s+", "", name.casefold())


def is_numbered(text: str) -> bool:
    return len(text) <= MAX_NAME and state_key(text).replace(",", "").isdecimal()


def looks_like_name(text: str) -> bool:
    return is_numbered(text) or (len(text) <= MAX_NAME and bool(_WORD.fullmatch(text)))


class StateNames:
    """The states of one answer. Each is known by its first spelling, made fit to print."""

    def __init__(self) -> None:
        self._by_text: dict[str, str] = {}
        self._by_key: dict[str, str] = {}
        self._joined: dict[str, str] = {}
        self._parts: dict[str, set[str]] = {}
        self._taken: set[str] = set()

    def __len__(self) -> int:
        return len(self._taken)

    @property
    def spellings(self) -> list[str]:
        return list(self._by_text)

    def define(self, text: str, part: str) -> str:
        """The state that heads an entry of `part`. Two spellings that each head an entry there are two states."""
        text = text.strip()
        if text not in self._by_text:
            known = self.find(text)
            self._by_text[text] = self._add(text) if known is None or known in self._parts.get(part, ()) else known
        self._parts.setdefault(part, set()).add(self._by_text[text])
        return self._by_text[text]

    def find(self, text: str) -> str | None:
        if (known := self._by_text.get(text)) is not None:
            return known
        if len(text) > MAX_NAME:
            return None
        key = state_key(text)
        # The merged state I3,6 may be called 36 elsewhere, unless some state really is 36.
        return self._by_key.get(key) or self._joined.get(key) or self._by_key.get(key.replace(",", ""))

    def refer(self, text: str) -> str:
        """The state that `text` means, which is a new one if nothing defines it."""
        text = text.strip()
        name = self._by_text[text] = self.find(text) or self._add(text)
        return name

    def _add(self, text: str) -> str:
        name = base = printable(text, 40).replace("`", "'") or "?"
        copies = 1
        while name in self._taken:
            copies += 1
            name = f"{base} ({copies})"
        self._taken.add(name)
        key = state_key(text[:MAX_NAME])
        self._by_key.setdefault(key, name)
        if "," in key:
            self._joined.setdefault(key.replace(",", ""), name)
        return name
