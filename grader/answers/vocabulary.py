"""A table's own words for its actions. An unknown word takes the one meaning that is missing."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from grader.answers.part import Part
from grader.lr.grammar import Production, Symbol
from grader.notation.cells import Actions
from grader.notation.spellings import ACCEPTS, EMPTY_CELLS, GOTOS, REDUCES, SHIFTS, STATE_PREFIXES
from grader.notation.spotting import masked
from grader.notation.text import Unreadable
from grader.notation.words import in_english
from grader.wording import quoted

_WORD_AND_NUMBER = re.compile(r"(?<![^\W\d_])([^\W\d_]{1,12}|^-)[\s_.,:(\[]{0,2}(\d{1,9})")
_KNOWN = {word.casefold() for word in (*SHIFTS, *GOTOS, *REDUCES, *STATE_PREFIXES, "by", "rule", "to", "error", "si")}
_ERROR_CODE = re.compile(r"error\b.*")
_FOOTNOTE = re.compile(r"(?<=[\w)])[*!^†‡.]+(?=$|[\s/,])|\(?\bconflict\b[!:)]*|[⚠❌✗]")
_REDUCTION_BY_PRODUCTION = re.compile(
    r"(?:\b(?:reduce|r)\b[^\d\x01/]{0,12})? [(\[]?\x01+[)\]]? (?:\s?reduce\b(?!\W*\d))?", re.IGNORECASE | re.VERBOSE
)
_NUMBER_IN_BRACKETS = re.compile(r"[(\[]\s*(\d+)\s*[)\]]")
_RUN_TOGETHER = re.compile(r"(?<=\d)\\?(?=[srSR]\d)")
_COMMA_IN_ACTION = re.compile(r"(?:(?<=\b[srSR])|(?<=shift)|(?<=reduce)) ?[,.-] ?(?=\d)")
_ERROR_ROUTINES = 4
"""From this many cells with one more unknown word and a number, they name error routines."""


class Entry(NamedTuple):
    state: str
    symbol: Symbol
    text: str
    line: int


class Vocabulary:
    def __init__(self, part: Part, entries: Sequence[Entry], has_blanks: bool) -> None:
        self._part, self._context = part, part.context
        self._meanings: dict[str, str] = {}
        self._whole: dict[str, str] = {}
        grammar = part.context.exercise.grammar
        entries = [entry._replace(text=in_english(entry.text)) for entry in entries]
        actions = [entry for entry in entries if entry.symbol not in grammar.by_head]
        read = [self._read(entry.text, in_goto=False) for entry in actions]
        known = [found for found in read if isinstance(found, Actions)]
        unknown = [entry for entry, found in zip(actions, read, strict=True) if isinstance(found, Unreadable)]
        rules = {rule for found in known for rule in found.rules}
        has = {"shift": any(found.targets for found in known), "reduce": bool(rules - {grammar.start_rule})}
        self._learn_numbered(unknown, [meaning for meaning, present in has.items() if not present])
        self._learn_whole(unknown, grammar.start_rule in rules or 0 in rules, has_blanks, len(actions))

    def _learn_numbered(self, unknown: list[Entry], missing: list[str]) -> None:
        uses: dict[str, list[tuple[Entry, str]]] = {}
        for entry in unknown:
            for word, number in _WORD_AND_NUMBER.findall(entry.text.casefold()):
                if word not in _KNOWN:
                    uses.setdefault(word, []).append((entry, number))
        words = [word for word in uses if word != "-"]
        if len(words) == len(missing):
            # Shift numbers keep to a column, and reductions run along rows.
            by_columns = sorted(words, key=lambda w: _spread(uses[w], "symbol") - _spread(uses[w], "state"))
            for word, meaning in zip(by_columns, missing, strict=True):
                self._meanings[word] = meaning
                self._note(uses[word][0][0], f"{quoted(word)} before a number was read as {meaning}")
        for word in (word for word in uses if word not in self._meanings and len(uses[word]) >= _ERROR_ROUTINES):
            if not missing or word == "-":
                self._meanings[word] = "error"
                first = uses[word][0][0]
                reason = "it and the cells like it were read as empty, since they seem to name errors"
                self._part.doubt_with(Unreadable(first.text, reason, "If they do, leave them blank."), first.line)

    def _learn_whole(self, unknown: list[Entry], accepts: bool, has_blanks: bool, size: int) -> None:
        counts = Counter(entry.text for entry in unknown if not any(map(str.isdecimal, entry.text)))
        marker = self._context.exercise.grammar.end_marker
        for entry in (entry for entry in unknown if entry.text in counts and entry.text not in self._whole):
            if not has_blanks and 4 * counts[entry.text] > size:
                self._whole[entry.text] = EMPTY_CELLS[0]
                self._note(entry, f"{quoted(entry.text)} was read as an empty cell")
            elif not accepts and entry.symbol == marker and counts[entry.text] == 1 and entry.text[1:].isalpha():
                self._whole[entry.text], accepts = ACCEPTS[0], True
                self._note(entry, f"{quoted(entry.text)} was read as accept")

    def _note(self, entry: Entry, problem: str) -> None:
        self._context.note(entry.line, problem, "The plain forms are `s3`, `r2`, `acc` and a blank.")

    def cell(self, text: str, in_goto: bool) -> Actions | Unreadable:
        def translated(match: re.Match[str]) -> str:
            meaning = self._meanings.get(match[1].casefold())
            return meaning + match[0][len(match[1]) :].replace(match[2], f" {match[2]}") if meaning else match[0]

        english = in_english(text)
        found = self._read(_WORD_AND_NUMBER.sub(translated, self._whole.get(english, english)), in_goto)
        return found._replace(text=text) if isinstance(found, Unreadable) else found

    def _read(self, text: str, in_goto: bool) -> Actions | Unreadable:
        """The actions of a cell, with its productions spotted, and without marks for footnotes and conflicts."""
        if _ERROR_CODE.fullmatch(text):
            return Actions()
        spots = self._context.spotter.productions(text)
        rules = tuple(rule for spot in spots for rule in spot.found if isinstance(rule, Production))
        if len(rules) < sum(len(spot.found) for spot in spots):
            return Unreadable(text, "its production cannot be read", "Write `r2`, or `r(X -> y Z)`.")
        rest = _FOOTNOTE.sub("", _REDUCTION_BY_PRODUCTION.sub("/", masked(text, spots, "\x01")))
        rest = _NUMBER_IN_BRACKETS.sub(r" \1", rest).replace("=", "/").strip(" /:,")
        rest = _COMMA_IN_ACTION.sub("", _RUN_TOGETHER.sub("/", rest)).replace(", and ", " and ")
        found = self._context.cell_reader.cell(" ".join(rest.split()), in_goto)
        return found if isinstance(found, Unreadable) else found.joined(Actions(rules=rules))


def _spread(uses: list[tuple[Entry, str]], along: str) -> int:
    return len({(number, getattr(entry, along)) for entry, number in uses})
