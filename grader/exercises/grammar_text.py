"""The text of a grammar, with spaces between its symbols or without."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from grader.documents.characters import SOURCE_ARROW, any_of, tidy
from grader.lr.grammar import Production, Symbol
from grader.notation.spellings import COMPACT_WORDS, EMPTY_BODIES
from grader.notation.text import too_long
from grader.wording import quoted

_NUMBER = r"(?:\(\d+\)\s*|\d+[.):]\s+)?"
_RULE = re.compile(rf"{_NUMBER}(<[^<>]+>'*|[^\s|]+?)\s*{SOURCE_ARROW}(.*)")
_QUOTED = r"""(?<![^\s|])(?:'[^\s']+'|"[^\s"]+")(?![^\s|])"""
_EMPTY_BODIES = (*EMPTY_BODIES, r"\epsilon", r"\varepsilon", r"\lambda")
_LATEX = (
    (r"\\(?:text|texttt|textbf|mathbf|mathrm|mathtt)\{([^{}]*)\}", r" \1 "),
    (r"\^\{?\\prime\}?", "'"),
    (r"\\mid\b", "|"),
    (r"\\q?quad\b|\\[ ,;]", " "),
    (r"\\([*$#|_{}&%\[\]()+.<>-])", r"\1"),
)
"""No symbol is known yet, so any other macro, such as `\\alpha`, is a symbol."""
_WORDY = "[a-z]{2}"
_BACKTICK_AS_PRIME = r"(?<=\w)`"
_LATEX_ARROW = r"\\(?:to|rightarrow)\b"
_ANGLED_NAME = r"<\w[\w -]*\w>"
_ANGLED_OR_NOT = r"<[^<>]+>|[^<>]+|[<>]"
_WORD_OR_BAR = _QUOTED + r"|(?<!\S){barred}(?!\S)|\||[^\s|]+"
"""`barred` finds the terminals that hold a bar."""
_USUAL_WORD = rf"(?<![a-z]){any_of(COMPACT_WORDS)}(?![a-z])"
_COMPACT_SYMBOL = r"{known}(?!')|{or_word}[A-Z]'+|{known}|."
_HEAD_IN_BRACKETS = r"([(\[{{])({head})([)\]}}])"


class GrammarTextError(Exception):
    def __init__(self, line: int, problem: str, advice: str) -> None:
        super().__init__(problem)
        self.line, self.problem, self.advice = line, problem, advice


class _Alternative(NamedTuple):
    line: int
    head: Symbol
    words: list[str]


def read_grammar(lines: Iterable[tuple[int, str]], terminals: Sequence[Symbol] = ()) -> list[tuple[int, Production]]:
    """The productions in the order written, each with its line."""
    rules = list(_rules(lines))
    heads = {head for _, head, _ in rules}
    bar_is_terminal = "|" in terminals and not any("'|'" in body or '"|"' in body for _, _, body in rules)
    barred = any_of([*(terminal for terminal in terminals if "|" in terminal and terminal != "|"), "||"])
    word_or_bar = _WORD_OR_BAR.format(barred=barred)
    alternatives = [
        _Alternative(line, head, words)
        for line, head, body in rules
        for words in ([body.split()] if bar_is_terminal else _alternatives(body, word_or_bar))
    ]
    spaced = any(len(words) > 1 for _, _, words in alternatives) or any(re.search(_WORDY, head) for head in heads)
    known = heads | set(terminals)
    symbols = _splitter(heads, terminals, spaced)
    productions = []
    for line, head, words in alternatives:
        if len(words) == 1 and words[0] in _EMPTY_BODIES and words[0] not in known:
            words = []
        body = [symbol for word in words for symbol in symbols(word)]
        productions.append((line, Production(head, tuple(body))))
    return productions


def _rules(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, Symbol, str]]:
    """Each head with the text of its alternatives. A `|` at the end or the start of a line continues a rule."""
    head, held = None, None
    for line, raw in lines:
        if long := too_long(raw):
            raise GrammarTextError(line, f"this line cannot be read: {long.reason}", "Write one production on a line.")
        text = re.sub(_BACKTICK_AS_PRIME, "'", tidy(raw))
        if re.search(_LATEX_ARROW, text):
            text = _without_latex(text.removeprefix("$").removesuffix("$") if text.startswith("$") else text)
        if not text or text.startswith(("#", "//")):
            continue
        rule = None if text.startswith("|") else _RULE.fullmatch(text)
        if held:
            yield held[0], held[1], held[2] if rule else held[2].removesuffix("|")
        if rule:
            head, body = rule[1].replace(" ", "_"), rule[2]
        elif head and (held or text.startswith("|")):
            body = text.removeprefix("|")
        else:
            advice = "Write it as `A -> a B | c`, and start a continued line with `|`."
            raise GrammarTextError(line, f"{quoted(text)} is not a production", advice)
        body = re.sub(_ANGLED_NAME, lambda name: name[0].replace(" ", "_"), body)
        held = (line, head, body) if body.endswith("|") else None
        if not held:
            yield line, head, body
    if held:
        yield held


def _without_latex(text: str) -> str:
    for pattern, replacement in _LATEX:
        text = re.sub(pattern, replacement, text)
    return text.strip()


def _alternatives(body: str, word_or_bar: str) -> list[list[str]]:
    alternatives: list[list[str]] = [[]]
    for word in re.findall(word_or_bar, body):
        if word == "|":
            alternatives.append([])
        else:
            alternatives[-1].append(word)
    return alternatives


def _splitter(heads: set[Symbol], terminals: Sequence[Symbol], spaced: bool) -> Callable[[str], list[Symbol]]:
    """What cuts a word of a body into its symbols."""
    whole = {*heads, *terminals}
    known = any_of(whole)
    compact = _COMPACT_SYMBOL.format(known=known, or_word="" if terminals else f"{_USUAL_WORD}|")
    head_in_brackets = _HEAD_IN_BRACKETS.format(head=any_of(heads))
    angled = [head for head in heads if head[0] == "<"]

    def symbols(word: str) -> list[Symbol]:
        if word in whole:
            return [word]
        if re.fullmatch(_QUOTED, word):
            return [word[1:-1]]
        if terminals and "".join(pieces := re.findall(known, word)) == word:
            return pieces
        if not spaced:
            return re.findall(compact, word)
        if bracketed := re.fullmatch(head_in_brackets, word):
            return list(bracketed.groups())
        return re.findall(_ANGLED_OR_NOT, word) if any(head in word for head in angled) else [word]

    return symbols
