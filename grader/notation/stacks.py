"""A parser's stack in a trace: `0 2 4`, `024`, `0 a 2 A 4` or `$ a A`."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from grader.lr.grammar import EPSILON, Symbol
from grader.notation.states import StateNames, is_numbered
from grader.notation.symbols import Alphabet
from grader.notation.text import Unreadable, unwrappings

_MAX_TOKEN = 20
_MAX_STACK = 1_000
_UNLINKED, _UNKNOWN = 2, 5


class Stack(NamedTuple):
    states: tuple[str, ...] | None
    symbols: tuple[Symbol, ...] | None


def read_stack(text: str, alphabet: Alphabet, names: StateNames, linked: Callable[[str, str], bool]) -> list[Stack]:
    """Each way to read the stack. `linked` tells whether a transition joins two states, which settles `0110`."""
    stacks = []
    for form in unwrappings(alphabet.clean(text)) if len(text) <= _MAX_STACK else ():
        bottom = next((marker for marker in alphabet.end_markers if form.startswith(marker)), "")
        form = form.removeprefix(bottom).strip()
        for with_symbols in (False, True):
            if tokens := _cheapest(form, with_symbols, alphabet, names, linked):
                states = tuple(names.refer(state) for state in tokens[:: 1 + with_symbols])
                stacks.append(Stack(states, tuple(tokens[1::2]) if with_symbols else None))
        if not isinstance(symbols := alphabet.string(form), Unreadable):
            stacks.append(Stack(None, symbols))
    return stacks


def _cheapest(
    text: str, with_symbols: bool, alphabet: Alphabet, names: StateNames, linked: Callable[[str, str], bool]
) -> tuple[str, ...] | None:
    """The split into states, or states and symbols in turn, that best follows the transitions."""
    spaced = bool(re.search(r"\d[\s,]+\D*\d", text)) and not with_symbols

    def tokens(start: int, want_symbol: bool) -> Iterator[tuple[int, str]]:
        for end in range(start + 1, min(start + _MAX_TOKEN, len(text)) + 1):
            token = text[start:end]
            if want_symbol:
                if " " not in token and (symbol := alphabet.symbol(token)) not in (None, EPSILON):
                    yield end, str(symbol)
            elif (
                token[0].isalnum()
                and token[-1] not in " ,"
                and not (spaced and text[end - 1 : end + 1].isdecimal() and end < len(text))
            ):
                padded = re.search(r"(?<!\d)0\d", token) and token not in names.spellings
                if not padded and (names.find(token) or (is_numbered(token) and not re.search("[,/-]", token))):
                    yield end, token

    # For each position: the best cost and tokens, by whether a symbol comes next and by the state on top.
    best: dict[int, dict[tuple[bool, str], tuple[int, tuple[str, ...]]]] = {0: {(False, ""): (0, ())}}
    for start in range(len(text)):
        for (want_symbol, top), (cost, read) in best.get(start, {}).items():
            options = [(start + 1, (want_symbol, top), cost, read)] if text[start] in " ," else []
            for end, token in tokens(start, want_symbol) if text[start] != " " else ():
                if want_symbol:
                    options.append((end, (False, top), cost, (*read, token)))
                    continue
                state = names.find(token)
                step = _UNKNOWN * len(token) if state is None else _UNLINKED * bool(top and not linked(top, state))
                options.append((end, (with_symbols, state or token), cost + step, (*read, token)))
            for end, key, total, longer in options:
                if key not in best.setdefault(end, {}) or total < best[end][key][0]:
                    best[end][key] = total, longer
    finished = [entry for (want_symbol, _), entry in best.get(len(text), {}).items() if want_symbol == with_symbols]
    return min(finished, key=lambda entry: (entry[0], len(entry[1])))[1] if finished else None
