"""The `conflicts` part."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.files.nodes import Items, Node, Pairs, Text, as_text
from grader.files.parts.entries import fields, pairs_of
from grader.files.sheet import Part, content_lines
from grader.lr.grammar import Symbol
from grader.lr.table import REDUCE_REDUCE, SHIFT_REDUCE
from grader.notation.spellings import NOTHING, REDUCE_REDUCE_KINDS, SHIFT_REDUCE_KINDS
from grader.notation.states import looks_like_name
from grader.notation.text import Unreadable, plain_key, tidy, unwrapped

_KINDS = {plain_key(s): SHIFT_REDUCE for s in SHIFT_REDUCE_KINDS} | {
    plain_key(s): REDUCE_REDUCE for s in REDUCE_REDUCE_KINDS
}
_KIND = re.compile(r"\b(?:(?:shift|reduce)[\s/_–-]*(?:shift|reduce)|[sr][/-]?r)\b(?:\s+conflicts?)?", re.IGNORECASE)
_ACTIONS = re.compile(r"\(?\b[sr]\d+(?:\s*(?:/|vs\.?|or)\s*[sr]\d+)+\)?", re.IGNORECASE)
_REMARK = re.compile(r"\s(?:#|//)\s+\S|\s\([^()]{3,}\)\s*$|,?\s(?:because|since|between)\s")
_FILLER = re.compile(
    r"\b(?:(?:also\s+)?(?:has|contains)|there\s+is)(?:\s+also)?\s+(?:an?|one|another)\s+(?=shift|reduce|[sr]/)", re.I
)
_DENIAL = re.compile(r"\b(?:no|not an?)\s+(?=shift|reduce|[sr]/)", re.IGNORECASE)
_STATE_LAST = re.compile(r"(?:on|under)\s+(.+?)\s+in\s+((?:state\s+)?\S+)", re.IGNORECASE)
_CONFLICT_FORM = "Write each conflict as `I2, x, shift/reduce`, or write `none`."


class WrittenConflict(NamedTuple):
    state: str
    symbol: Symbol | None
    """None where the student names the state alone."""
    kinds: frozenset[str]
    line: int


def read_conflicts(part: Part) -> list[WrittenConflict] | None:
    """None if nothing is written, which is not the same as saying that there are no conflicts."""
    records = [record for node in part.nodes for record in _records(part, node)]
    said_none = any(not node.entries for node in part.nodes if not isinstance(node, Text))
    conflicts = []
    for record in records:
        if record is None:
            said_none = True
            continue
        state, symbols, kind = record
        kinds = frozenset(
            _KINDS.get(plain_key(found).partition("conflict")[0], "") for found in _KIND.findall(kind.value)
        )
        members = part.sheet.alphabet.set(symbols.value or symbols.comment[:1])
        name = part.sheet.names.refer(state.value)
        part.sheet.count_states(state.line)
        if isinstance(members, Unreadable):
            part.problem(members._replace(text=f"{state.value}, {symbols.value}, {kind.value}"), state.line, name)
        elif not kinds or "" in kinds:
            advice = "Write `shift/reduce` or `reduce/reduce`."
            part.problem(
                Unreadable(kind.value or f"{state.value}, {symbols.value}", "it names no kind of conflict", advice),
                state.line,
                name,
            )
        else:
            columns: list[Symbol | None] = [*sorted(members)]
            conflicts += [WrittenConflict(name, symbol, kinds, state.line) for symbol in columns or [None]]
    if conflicts and said_none:
        part.sheet.note(
            part.line, "conflicts are listed, so the word `none` was passed over", "Remove one or the other."
        )
    return conflicts if conflicts or said_none else None


def _records(part: Part, node: Node) -> Iterator[tuple[Text, Text, Text] | None]:
    """State, symbols and kind; or None for a statement that there is no conflict."""
    blank = Text("", node.line)
    if isinstance(node, Text):
        for line in content_lines(node):
            yield from _from_line(part, line)
    elif isinstance(node, Items):
        texts = [entry for entry in node.entries if isinstance(entry, Text)]
        if len(texts) == len(node.entries) == 3 and not _KIND.search(texts[0].value):
            yield texts[0], texts[1], texts[2]
        else:
            for entry in node.entries:
                yield from _records(part, entry)
    elif "state" in (given := fields(node)):
        symbol = next((given[key] for key in ("symbol", "symbols", "on", "lookahead") if key in given), blank)
        yield as_text(given["state"]), as_text(symbol), as_text(given.get("kind") or given.get("type") or blank)
    else:
        for state, row in pairs_of(node):
            if isinstance(row, Pairs):
                yield from ((state, symbol, as_text(kind)) for symbol, kind in pairs_of(row))
            else:
                yield from _from_line(part, Text(f"{state.value}: {as_text(row).value}", state.line))


def _without_remark(text: str) -> str:
    """A comment or a reason can only come after the kind, so a `#` before that is a symbol."""
    kind = _KIND.search(text) or _ACTIONS.search(text)
    remark = _REMARK.search(text, kind.end()) if kind else None
    return text[: remark.start()] if remark else text


def _from_line(part: Part, line: Text) -> Iterator[tuple[Text, Text, Text] | None]:
    whole = (
        f"{line.value} {line.comment}" if _KIND.search(line.comment) and not _KIND.search(line.value) else line.value
    )
    text = unwrapped(tidy(whole[:1000]).removeprefix("- "))
    if re.split(r"\s[#(]|[,.]", text.casefold())[0].strip() in (*NOTHING, "no") or not text:
        yield None
        return
    claim = _without_remark(text)
    if _DENIAL.search(claim):
        part.pass_over(text, line.line)
        return
    text = _ACTIONS.sub(
        lambda cell: "" if _KIND.search(text) else f" {'s' if 's' in cell[0].casefold() else 'r'}/r",
        _FILLER.sub("", claim),
    )
    kinds = " ".join(_KIND.findall(text))
    rest = re.sub(rf"(?:[,:;|]|\band\b)?\s*\(?{_KIND.pattern}\)?", " ", text, flags=re.IGNORECASE).strip()
    if reordered := _STATE_LAST.fullmatch(rest):
        rest = f"{reordered[2]}: {reordered[1]}"
    rest = re.sub(r"^[,:;|]?\s*(?:in\s+)?(?:state:\s*)?", "", rest, flags=re.IGNORECASE)
    match = re.fullmatch(
        r"((?:state )?[^\s,:;|]+(?:,\d+(?=[,:\s]))*?)(?:\s*[,:;|]\s*|\s+|$)(?:(?:on|under|symbol:)\s+)?(.*)",
        unwrapped(rest),
        re.I,
    )
    if match and kinds and (looks_like_name(match[1]) or part.sheet.names.find(match[1])):
        symbols = re.sub(r",\s*kind$", "", match[2])
        if "and" not in part.sheet.alphabet.own:
            symbols = symbols.replace(" and ", " ")
        yield Text(match[1], line.line), Text(symbols, line.line), Text(kinds, line.line)
    else:
        part.problem(
            Unreadable(line.value, "it does not name a state and a kind of conflict", _CONFLICT_FORM), line.line
        )
