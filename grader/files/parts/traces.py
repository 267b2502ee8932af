"""A `trace` part: the parser's steps."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from grader.files.nodes import Items, Node, Pairs, Text, as_text
from grader.files.parts.entries import pairs_of
from grader.files.parts.tables import Numbering, resolved
from grader.files.sheet import Part, content_lines
from grader.lr.grammar import Symbol
from grader.lr.parser import MAX_STEPS
from grader.lr.table import Cell
from grader.notation.grids import read_grid
from grader.notation.spellings import SHIFTS, TRACE_COLUMNS
from grader.notation.stacks import Stack, read_stack
from grader.notation.text import Unreadable, plain_key, too_long, unwrappings

_COLUMNS = {plain_key(spelling): column for column, others in TRACE_COLUMNS.items() for spelling in (column, *others)}
_GOTO_AFTER = re.compile(
    r"(.*?)(?:[,;]|\s)\s*(?:(?:and|then)\s+)?\(?(?:go\s?to\s*(?:[(\[].*[)\]]\s*=)?|g(?=\d))\s*(\S+?)\)?", re.I
)
_SHIFT_AND_GO = re.compile(r"shift\s+(\S+?),?\s+(?:(?:and|then)\s+)?(?:go\s?to|to|push)\s+(.+)", re.IGNORECASE)
_ERROR = re.compile(r"(?:(?:syntax|parse|parsing)\s+)?error\b|reject(?:ed)?\b|no action\b", re.IGNORECASE)
_AFTER_ROW = re.compile(
    r"(?:(?<=[\d|])|(?<=acc)|(?<=accept)|(?<=shift)|(?<=error))\s+(?:#|//) (?=\S)"
    r"(?!.*(?:\||\s\s))(?!.*\b(?:[sr]\d+|acc|shift)\s*$).*"
)
"""A comment after the action. An end marker `#` in the input has a column after it, and a comment has none."""
_FORM = "Give each step a stack, an input and an action, as in `0 2 | x y $ | s3`."
Record = tuple[int, dict[str, str]]


class WrittenStep(NamedTuple):
    stacks: list[Stack]
    """The ways in which the stack can be read."""
    symbols: tuple[Symbol, ...] | None
    rest: tuple[Symbol, ...]
    action: Cell[str]
    bare_shift: bool
    """Whether the action is a shift that names no state."""
    goto: str | None
    """The state to which the reduction leads, where the student says so."""
    line: int


def read_trace(part: Part, numbering: Numbering, linked: Callable[[str, str], bool]) -> list[WrittenStep]:
    steps: list[WrittenStep] = []
    records = [record for node in part.nodes for record in trace_records(part, node)]
    if len(records) > MAX_STEPS:
        reason = f"the trace has more than the limit of {MAX_STEPS:,} steps"
        part.problem(Unreadable("", reason, "Check that it ends."), records[MAX_STEPS][0])
    for line, record in records[:MAX_STEPS]:
        action = part.sheet.alphabet.clean(record.get("action", ""))
        after_reduction = bool(steps and steps[-1].action.reductions and steps[-1].goto is None)
        own_row = re.fullmatch(r"(?:go\s?to\s*(?:[(\[].*[)\]]\s*=)?|g(?=\d))\s*(.+)", action[:200], re.IGNORECASE)
        if after_reduction and own_row:
            steps[-1] = steps[-1]._replace(goto=part.sheet.names.refer(own_row[1]))
        elif isinstance(step := _step(part, record, line, numbering, linked), Unreadable):
            part.problem(step, line)
        else:
            steps.append(step)
        part.sheet.count_states(line)
    return steps


def trace_records(part: Part, node: Node) -> Iterator[Record]:
    if isinstance(node, Text):
        yield from _from_lines(part, list(content_lines(node)))
    elif isinstance(node, Pairs):
        pairs = pairs_of(node)
        if not any(plain_key(key.value) in _COLUMNS for key, _ in pairs):
            yield from trace_records(part, Items(tuple(value for _, value in pairs), node.line))
            return
        for key, _ in pairs:
            if plain_key(key.value) not in _COLUMNS:
                part.sheet.note(key.line, "a trace has a column that was not marked", _FORM)
        yield node.line, {_COLUMNS.get(plain_key(key.value), ""): _cell_text(value) for key, value in pairs}
    elif all(isinstance(entry, Text) for entry in node.entries):
        yield from _from_lines(part, [line for entry in node.entries for line in content_lines(as_text(entry))])
    else:
        for entry in node.entries:
            if isinstance(entry, Items):
                cells = [_cell_text(cell) for cell in entry.entries]
                if not all(plain_key(cell) in _COLUMNS for cell in cells):
                    yield from _by_position(part, entry.line, cells)
            else:
                yield from trace_records(part, entry)


def _cell_text(node: Node) -> str:
    if isinstance(node, Items):
        return " ".join(as_text(entry).value for entry in node.entries)
    text = as_text(node)
    return (
        f"{text.value} {text.comment}" if text.comment and not re.search(r"[A-Za-z]{3}", text.comment) else text.value
    )


def _from_lines(part: Part, lines: list[Text]) -> Iterator[Record]:
    short = []
    for line in lines:
        if long := too_long(line.value):
            part.problem(long, line.line)
        else:
            short.append((line.line, line.value))
    grid = read_grid(short, lambda text: bool(plain_key(text)) and plain_key(text) in _COLUMNS, _AFTER_ROW)
    if grid is None:
        for number, written in short:
            text = _AFTER_ROW.sub("", written)
            cells = (
                re.split(r"(?<!\\)\|", text.strip().strip("|")) if "|" in text else re.split(r"\t|  +", text.strip())
            )
            yield from _by_position(part, number, [cell.strip() for cell in cells])
        return
    columns = [_COLUMNS.get(plain_key(heading), "") for heading in grid.header]
    for number, cells in grid.rows:
        if any(cells[len(columns) :]):
            advice = "Write the terminal `|` as `\\|`, and give one cell for each column."
            part.problem(Unreadable(" | ".join(cells), "the row has more cells than the heading", advice), number)
        else:
            yield number, dict(zip(columns, cells, strict=False))


def _by_position(part: Part, line: int, cells: list[str]) -> Iterator[Record]:
    is_step_number = len(cells) == 4 and re.fullmatch(r"\(?\d+[.)]?", cells[0]) and re.search(r"\d", cells[1])
    if len(cells) == 5 or (is_step_number and isinstance(part.sheet.alphabet.string(cells[1]), Unreadable)):
        cells = cells[1:]
    if len(cells) == 3:
        yield line, dict(zip(("stack", "input", "action"), cells, strict=True))
    elif len(cells) == 4:
        yield line, dict(zip(("stack", "symbols", "input", "action"), cells, strict=True))
    else:
        part.problem(Unreadable(" | ".join(cells), "it is not a step", _FORM), line)


def _string(part: Part, text: str) -> tuple[Symbol, ...] | Unreadable:
    alphabet = part.sheet.alphabet
    forms = [alphabet.string(form) for form in unwrappings(alphabet.clean(text))]
    if "," not in alphabet.own:
        forms.append(alphabet.string(alphabet.clean(text).strip("[]").replace(",", " ")))
    return next((form for form in forms if not isinstance(form, Unreadable)), forms[0])


def _step(
    part: Part, record: dict[str, str], line: int, numbering: Numbering, linked: Callable[[str, str], bool]
) -> WrittenStep | Unreadable:
    sheet = part.sheet
    marker = sheet.exercise.grammar.end_marker
    if long := too_long(" ".join(record.values())):
        return long
    if "input" not in record or not record.keys() & {"stack", "symbols"}:
        return Unreadable(" | ".join(record.values()), "it lacks its stack or its input", _FORM)
    stack = record.get("stack", record.get("symbols", ""))
    stacks = read_stack(stack, sheet.alphabet, sheet.names, linked)
    if not stacks:
        return Unreadable(stack, "it is not a stack", "Write the states from the bottom up, as in `0 2 4`.")
    rest, symbols = _string(part, record["input"]), _string(part, record.get("symbols", ""))
    if isinstance(rest, Unreadable):
        return rest
    if isinstance(symbols, Unreadable):
        if record["symbols"].strip() not in ("-", "–", "—"):
            return symbols
        symbols = ()
    rest = rest if rest[-1:] == (marker,) else (*rest, marker)
    text, goto = sheet.alphabet.clean(record.get("action", "")), record.get("goto", "").strip(" -")
    if text[:1] in ("r", "R") and (then := _GOTO_AFTER.fullmatch(text[:300])):
        text, goto = then[1], then[2]
    elif (shift := _SHIFT_AND_GO.fullmatch(text[:300])) and sheet.alphabet.symbol(shift[1]) == rest[0]:
        text = f"shift {shift[2]}"
    verb, _, argument = text.partition(" ")
    bare_shift = verb.casefold() in SHIFTS and (
        not argument or (argument == rest[0] and not sheet.names.find(argument))
    )
    is_error = _ERROR.match(text)
    actions = part.read(Text("" if bare_shift or is_error else text, line), sheet.cell_reader.cell)
    if isinstance(actions, Unreadable):
        return actions._replace(advice="Write `s3` or `shift`, `r2` or `reduce by X -> y`, `acc`, or `error`.")
    return WrittenStep(
        stacks,
        (symbols[1:] if symbols[:1] == (marker,) else symbols) if record.get("symbols", "").strip() else None,
        rest,
        Cell(actions.targets, resolved(actions.rules, numbering)),
        bare_shift,
        sheet.names.refer(goto) if goto else None,
        line,
    )
