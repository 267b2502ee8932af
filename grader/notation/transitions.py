"""Transitions in their plain forms, and rows written as `a: s3, b: s4`."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from grader.documents.characters import ARROW, tidy
from grader.lr.grammar import Symbol
from grader.notation.spellings import REDUCES, SHIFTS
from grader.notation.states import StateNames, looks_like_name
from grader.notation.symbols import Alphabet
from grader.notation.text import Unreadable, too_long, unwrappings

_CALL = r"(?:go\s?to|action|δ)\s*[(\[]"
_FORWARD = re.compile(rf"(?:{_CALL}|\()(.+)[)\]]\s*{ARROW}\s*(.+)", re.IGNORECASE)
_BACKWARD = re.compile(rf"(.+?)\s*[=:]\s*{_CALL}(.+)[)\]]", re.IGNORECASE)
_PAIR = re.compile(rf"(.+,.+?)\s*{ARROW}\s*([^=:>,\s][^=:>]*)")
_DRAWN = re.compile(r"(.+?)\s*([-–—].+)[>→]\s*(.+)")
_BETWEEN_CALLS = re.compile(rf"(?<![=:\s])\s*[,;]?\s*(?={_CALL})", re.IGNORECASE)
_BETWEEN_PAIRS = re.compile(r"(?:^|[,;])\s*(?=(\S{1,60}))")
_ARROW = re.compile(rf"\s*{ARROW}")
_MAX_LINE = 400
_BULLET = r"^[-*]\s+"
_AFTER_A_PAIR = r"(?<=\S)[,;]\s"


class Transition(NamedTuple):
    source: str
    symbol: Symbol
    target: str


class _Key(NamedTuple):
    start: int
    text: str
    end: int
    """Where its arrow ends."""


def read_transitions(text: str, alphabet: Alphabet, names: StateNames) -> list[Transition | Unreadable]:
    """The transitions on one line. The target is left as text, since `ACTION[0, a] = s3` has the same shape."""
    if long := too_long(text):
        return [long]
    text = re.sub(_BULLET, "", tidy(text))
    return [_transition(piece, alphabet, names) for piece in _BETWEEN_CALLS.split(text) if piece] or [_no_form(text)]


def _transition(text: str, alphabet: Alphabet, names: StateNames) -> Transition | Unreadable:
    problem = None
    for form in unwrappings(text.rstrip(";,")) if len(text) <= _MAX_LINE else ():
        for source, label, target in _triples(form):
            source, target = source.strip(), target.strip()
            if target and (looks_like_name(source) or names.find(source)):
                if symbol := alphabet.symbol(label):
                    return Transition(source, symbol, target)
                if problem is None and label.strip() and looks_like_name(target):
                    problem = alphabet.unknown(label.strip(), text)
    return problem or _no_form(text)


def _no_form(text: str) -> Unreadable:
    return Unreadable(text, "it is not a transition", "Write it as `goto(I0, x) = I1`.")


def _at_commas(text: str) -> Iterator[tuple[str, str]]:
    return ((text[: comma.start()], text[comma.end() :]) for comma in re.finditer(",", text))


def _triples(text: str) -> Iterator[tuple[str, str, str]]:
    """Every way to see a source, a label and a target in the text."""
    if match := _FORWARD.fullmatch(text):
        yield from ((source, label, match[2]) for source, label in _at_commas(match[1]))
        return
    if match := _BACKWARD.fullmatch(text):
        yield from ((source, label, match[1]) for source, label in _at_commas(match[2]))
        return
    if match := _DRAWN.fullmatch(text):
        shaft = match[2]
        for left, right in ((2, 2), (1, 1), (2, 1), (1, 2), (3, 3), (1, 0), (2, 0)):
            end = len(shaft) - right
            if not (shaft[:left] + shaft[end:]).strip("-–—"):
                yield match[1], shaft[left:end], match[3]
    if match := _PAIR.fullmatch(text):
        yield from ((source, label, match[2]) for source, label in _at_commas(match[1]))
    for source, rest in _at_commas(text):
        yield from ((source, label, target) for label, target in _at_commas(rest) if looks_like_name(target.strip()))
    words = text.split()
    for middle in range(1, min(len(words) - 1, 4)):
        target = " ".join(words[middle + 1 :])
        if looks_like_name(target) and (len(words) == 3 or not words[middle - 1].isalpha()):
            yield " ".join(words[:middle]), words[middle], target


def read_pairs(text: str, is_key: Callable[[str], bool]) -> list[tuple[str, str]] | None:
    """`a: s3, b: s4`, `{a: I3}`, `a -> I3` or `a s3, b s4` as keys and values, if the text starts with a key."""
    if too_long(text):
        return None
    for form in reversed(list(unwrappings(text.strip()))):
        form = form.removeprefix("{").lstrip() if not form.startswith("{:") else form
        keys: list[_Key] = []
        for start in _BETWEEN_PAIRS.finditer(form):
            if (not keys or start.start() >= keys[-1].end) and (key := _key_at(form, start, is_key)):
                keys.append(key)
        if keys and keys[0].start == 0:
            ends = [*(key.start for key in keys[1:]), len(form)]
            return [(key.text, form[key.end : end].strip()) for key, end in zip(keys, ends, strict=True)]
    pairs = [piece.split() for piece in re.split(_AFTER_A_PAIR, text)]
    if all(len(pair) == 2 and is_key(pair[0]) and pair[0] not in SHIFTS + REDUCES for pair in pairs):
        return [(key, value) for key, value in pairs]
    return None


def _key_at(text: str, start: re.Match[str], is_key: Callable[[str], bool]) -> _Key | None:
    """The longest key, since one such as `<=` or `':'` holds an arrow. After the first, any word before `:` will do."""
    found = []
    for end in range(start.end() + 1, start.end() + len(start[1]) + 1):
        if arrow := _ARROW.match(text, end):
            found.append((_Key(start.start(), text[start.end() : end], arrow.end()), arrow[0].strip()))
    known = [key for key, _ in found if is_key(key.text)]
    unknown = [key for key, arrow in found[:1] if start.start() and arrow == ":"]
    return next(iter(known[::-1] + unknown), None)
