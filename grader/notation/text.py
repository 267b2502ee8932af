"""Text before it has a meaning: cleaning it, cutting it, and quoting it back safely."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple, TypeVar

from grader.notation.spellings import WRAPPERS

T = TypeVar("T")
MAX_ENTRY = 10_000
"""Characters in one line of items, one cell or one row."""

_LOOKALIKES = str.maketrans(
    dict.fromkeys("’‘′´ʼ", "'")
    | dict.fromkeys("“”„", '"')
    | dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff", "")
    | {"−": "-", "∗": "*", "。": ".", "、": ",", "【": "[", "】": "]"}
)
_LATEX = (
    (re.compile(r"\\(?:text|texttt|textbf|mathbf|mathrm|mathtt)\{([^{}]*)\}"), r" \1 "),
    (re.compile(r"\^\{?\\prime\}?"), "'"),
    (re.compile(r"\\mid\b"), "|"),
    (re.compile(r"\\q?quad\b|\\[ ,;]"), " "),
    (re.compile(r"\\([*$#|_{}&%\[\]()+.<>-])"), r"\1"),
)
_MARKUP = re.compile(r"</\w+>|<(\w+)>(?=.*</\1>)|<(?:script|style)>|<\w+\s+[\w-]+=[^<>]*>", re.IGNORECASE)
"""Tags that are closed or have attributes. A lone `<a>` is kept, since it may be a nonterminal."""


class Unreadable(NamedTuple):
    text: str
    reason: str
    """What is wrong, as the end of a sentence."""
    advice: str


def too_long(text: str) -> Unreadable | None:
    if len(text) <= MAX_ENTRY:
        return None
    reason = f"it is {len(text):,} characters long, and the limit for one entry is {MAX_ENTRY:,}"
    return Unreadable(text[:100], reason, "Write one item, cell or row on a line.")


def tidy(text: str) -> str:
    """Replace what editors and keyboards put in: curly quotes, full-width forms, odd spaces, subscripts."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES))
    return text.strip()


def without_latex(text: str) -> str:
    if "\\" in text:
        for pattern, replacement in _LATEX:
            text = pattern.sub(replacement, text)
    return text.strip()


def unwrappings(text: str) -> Iterator[str]:
    """The text, then what is left as each pair of brackets, quotes or emphasis marks comes off."""
    for _ in range(5):
        yield text
        for opener, closer in WRAPPERS:
            if len(text) >= len(opener + closer) and text.startswith(opener) and text.endswith(closer):
                text = text[len(opener) : -len(closer)].strip()
                break
        else:
            return


def unwrapped(text: str) -> str:
    return list(unwrappings(text))[-1]


def plain_key(text: str) -> str:
    """A key without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", tidy(text).casefold())


def segments(
    text: str, separator: re.Pattern[str], read: Callable[[str], T | None], span: int = 5
) -> Iterator[tuple[str, T | None]]:
    """Cut `text` at separators, but not where a longer piece can be read: a separator may be a symbol too."""
    cuts = [match.span() for match in separator.finditer(text)]
    starts = [0, *(end for _, end in cuts)]
    ends = [*(start for start, _ in cuts), len(text)]
    first = 0
    while first < len(starts):
        for last in range(min(first + span, len(starts)) - 1, first - 1, -1):
            piece = text[starts[first] : ends[last]].strip()
            if (value := read(piece)) is not None:
                break
        if piece:
            yield piece, value
        first = last + 1


def cheapest_split(text: str, words: Sequence[str]) -> list[str] | None:
    """Split `text` into the fewest of `words`. One pass from the right, so it never backtracks."""
    known = set(words)
    lengths = sorted({len(word) for word in known}, reverse=True)
    best: dict[int, tuple[int, int]] = {len(text): (0, 0)}
    for start in range(len(text) - 1, -1, -1):
        fits = [(best[start + n][0] + 1, -n) for n in lengths if start + n in best and text[start : start + n] in known]
        if fits:
            best[start] = min(fits)
    if 0 not in best:
        return None
    pieces, start = [], 0
    while start < len(text):
        pieces.append(text[start : start - best[start][1]])
        start += len(pieces[-1])
    return pieces


def printable(text: str, limit: int = 60) -> str:
    """Users' text made fit to echo: on one line, short, and without control characters or markup."""
    text = text[: limit * 4]
    if "<" in text:
        text = _MARKUP.sub("", text)
    if not text.isprintable():
        text = "".join(c if c.isprintable() else " " if c.isspace() else "" for c in text)
    text = " ".join(text.split())
    return text if len(text) <= limit else text[: limit - 3] + "..."


def quoted(text: object, limit: int = 60) -> str:
    """Text for a message. Reports set whatever stands between backticks as code."""
    return "`" + (printable(str(text), limit).replace("`", "'") or " ") + "`"


def listed(words: Iterable[str], most: int = 6, conjunction: str = "and") -> str:
    names = list(words)
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} more"]
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def nearest(word: str, choices: Iterable[str]) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word[:100].casefold(), by_folded, n=1, cutoff=0.6)
    return by_folded[matches[0]] if matches else None


def did_you_mean(word: str, choices: Iterable[str], otherwise: str = "") -> str:
    match = nearest(word, choices)
    return otherwise if match is None else f"Did you mean {quoted(match)}?"
