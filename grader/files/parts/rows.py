"""The rows of `transitions` and `table`: for each state, what is written under each symbol."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.files.nodes import Items, Node, Pairs, Text, as_text, is_blank
from grader.files.parts.entries import Entry, fields, pairs_of, without_name
from grader.files.sheet import Part, content_lines
from grader.notation.grids import Grid, read_grid
from grader.notation.spellings import EMPTY_CELLS
from grader.notation.states import is_numbered, looks_like_name
from grader.notation.text import Unreadable, plain_key, too_long, unwrapped
from grader.notation.transitions import read_pairs, read_transitions

ACTION, RULE, GOTO = "action", "rule", "goto"
"""The columns that are not symbols, in an LR(0) table with one action for each state."""
_TRIPLE_KEYS = (("from", "source", "state"), ("on", "symbol", "label", "true"), ("to", "target", "goto"))


class WrittenRow(NamedTuple):
    name: Text
    cells: list[Entry]
    heads_entry: bool = True
    """False for a single transition, whose source may be spelled another way on the next line."""
    half: str = ""


def rows_of(part: Part, node: Node) -> Iterator[WrittenRow]:
    if isinstance(node, Text):
        yield from _from_lines(part, list(node.lines()))
    elif isinstance(node, Items):
        yield from _from_list(part, node)
    elif all(plain_key(key.value) in (ACTION, GOTO) for key, _ in node.entries):
        for key, half in node.entries:
            yield from (row._replace(half=plain_key(key.value)) for row in rows_of(part, half))
    else:
        for name, row in pairs_of(node):
            if re.search(r"[(\[].*,", name.value[:200]):
                yield from _from_line(part, Text(f"{name.value} = {as_text(row).value}", name.line))
            else:
                yield WrittenRow(name, list(_cells(part, row)))


def is_heading(part: Part, text: str) -> bool:
    return part.sheet.alphabet.symbol(text) is not None or plain_key(text) in (ACTION, RULE, GOTO)


def _cells(part: Part, row: Node) -> Iterator[Entry]:
    if isinstance(row, Pairs):
        for key, value in pairs_of(row):
            if isinstance(value, Pairs) and plain_key(key.value) in (ACTION, GOTO):
                yield from _cells(part, value)
            else:
                yield key, value
    elif isinstance(row, Items):
        for entry in row.entries:
            yield from _cells(part, entry)
    else:
        for line in content_lines(row):
            text = line.value if line.block or not line.value else re.sub(r"\s+#\s\w\w+.*", "", line.value)
            if pairs := read_pairs(text, lambda key: is_heading(part, key)):
                yield from ((Text(key, line.line), Text(value, line.line)) for key, value in pairs)
            elif unwrapped(text.strip()) not in ("", *EMPTY_CELLS):
                yield Text("Action", line.line), line


def _from_list(part: Part, node: Items) -> Iterator[WrittenRow]:
    lists = [entry for entry in node.entries if isinstance(entry, Items)]
    if lists and len(lists) == len(node.entries):
        header, *rows = [[as_text(cell).value for cell in entry.entries] for entry in lists]
        if len(header) > 1 and all(is_heading(part, text) for text in header[1:]) and (len(header) != 3 or rows):
            if len(header) != 3 or plain_key(header[0]) in ("", "state", "states"):
                numbered = [(entry.line, row) for entry, row in zip(lists[1:], rows, strict=True)]
                yield from _from_grid(part, Grid(header, node.line, numbered, []))
                return
    lines = [line for entry in node.entries if isinstance(entry, Text) for line in entry.lines()]
    if node.flow and len(lines) == len(node.entries):
        lines = _rejoined(lines)
    yield from _from_lines(part, lines)
    for entry in node.entries:
        if isinstance(entry, Items):
            if len(entry.entries) == 3:
                source, symbol, target = entry.entries
                yield WrittenRow(as_text(source), [(as_text(symbol), target)], heads_entry=False)
            else:
                yield from _from_line(part, as_text(entry))
        elif isinstance(entry, Pairs):
            yield from _from_record(part, entry)


def _rejoined(lines: list[Text]) -> list[Text]:
    """In square brackets YAML cuts `goto(I0, a) = I1` at its comma."""
    joined: list[Text] = []
    for line in lines:
        if joined and re.fullmatch(r"(?:.*=\s*)?go\s?to\s*\([^,]*", joined[-1].value[:200], re.IGNORECASE):
            joined[-1] = joined[-1]._replace(value=f"{joined[-1].value}, {line.value}")
        else:
            joined.append(line)
    return joined


def _from_record(part: Part, record: Pairs) -> Iterator[WrittenRow]:
    given = fields(record)
    triple = [next((given[key] for key in keys if key in given), None) for keys in _TRIPLE_KEYS]
    source, symbol, target = triple
    if source is not None and symbol is not None and target is not None and len(record.entries) == 3:
        yield WrittenRow(as_text(source), [(as_text(symbol), target)], heads_entry=False)
    elif named := without_name(record, ("state",)):
        yield WrittenRow(named[0], list(_cells(part, named[1])))
    elif not record.flow and not _opens_row(part, record.entries[0][0].value, as_text(record.entries[0][1]).value):
        yield from _from_line(part, as_text(record))
    elif any(key in given for key in ("from", "to")):
        part.misshapen(record, "Write it as `{from: I0, on: x, to: I1}`.")
    else:
        yield from rows_of(part, record)


def _from_lines(part: Part, lines: list[Text]) -> Iterator[WrittenRow]:
    for line in lines:
        if long := too_long(line.value):
            part.problem(long, line.line)
    lines = [line for line in lines if not too_long(line.value)]
    content = [kept for line in lines for kept in content_lines(line)]
    # Below the heading a `#` can only start a comment, unless the grammar has it or it ends a cell: `S' -> S #`.
    marks = "|".join(mark for mark in ("#", "//") if mark not in part.sheet.alphabet.own) or "$^"
    comment = re.compile(rf"\s(?:{marks}) [^\s)|/,;].*")
    grid = None
    if content and not _is_listing(part, content[0].value):
        grid = read_grid([(line.line, line.value) for line in content], lambda text: is_heading(part, text), comment)
    if grid:
        yield from _from_grid(part, grid)
        return
    current: WrittenRow | None = None
    for line in content:
        name, _, rest = line.value.strip().partition(":")
        if (
            current
            and read_pairs(line.value, lambda key: part.sheet.alphabet.symbol(key) is not None)
            and _deeper(line, current.name)
        ):
            yield current._replace(cells=list(_cells(part, line)), heads_entry=False)
        elif ":" in line.value and _opens_row(part, name, rest):
            current = WrittenRow(line._replace(value=line.value.partition(":")[0]), [])
            yield current._replace(cells=list(_cells(part, line._replace(value=rest))))
        else:
            yield from _from_line(part, line)


def _deeper(line: Text, heading: Text) -> bool:
    return len(line.value) - len(line.value.lstrip()) > len(heading.value) - len(heading.value.lstrip())


def _opens_row(part: Part, name: str, rest: str) -> bool:
    """Whether a line is `I0:` followed by nothing or by its cells, rather than `I0 := I3` on a terminal."""
    if not looks_like_name(name.strip()):
        return False
    own = part.sheet.alphabet.own
    sign, _, target = f":{rest}".partition(" ")
    return not (":" in own and looks_like_name(rest.strip())) and not (sign in own and looks_like_name(target.strip()))


def _is_listing(part: Part, line: str) -> bool:
    """Whether the text opens with a transition or a row of pairs, rather than with the heading of a grid."""
    sheet = part.sheet
    name, colon, rest = line.partition(":")
    is_corner = plain_key(name) in ("table", "state")
    if colon and looks_like_name(name.strip()) and not is_heading(part, name) and not is_corner:
        if not rest.strip() or read_pairs(rest, lambda key: is_heading(part, key)):
            return True
    first = read_transitions(line, sheet.alphabet, sheet.names)[0]
    if isinstance(first, Unreadable):
        return bool(re.match(r"\s*go\s?to\s*\(", line, re.IGNORECASE))
    return looks_like_name(first.target) and not is_heading(part, first.target) and plain_key(first.source) != "state"


def _from_line(part: Part, line: Text) -> Iterator[WrittenRow]:
    sheet = part.sheet
    found = part.read(
        line,
        lambda text: read_transitions(text, sheet.alphabet, sheet.names),
        lambda found: (
            not any(isinstance(one, Unreadable) or re.search(r"\s[#/(]|, [a-z]{3}", one.target) for one in found)
        ),
    )
    for transition in found:
        if isinstance(transition, Unreadable):
            part.problem(transition, line.line)
        else:
            source, symbol, target = (Text(text, line.line) for text in transition)
            yield WrittenRow(source, [(symbol, target)], heads_entry=False)


def _from_grid(part: Part, grid: Grid) -> Iterator[WrittenRow]:
    for line, text in grid.skipped:
        part.problem(Unreadable(text, "it stands above the row of symbols", "Move it below that row."), line)
    columns = _columns(part, grid)
    for line, (name, *cells) in grid.rows:
        if " " in name and not any(cells) and not is_numbered(name):
            advice = "Put each cell below its heading, with at least two spaces between cells."
            first = name.partition(" ")[0]
            part.problem(Unreadable(name, "its cells do not line up with the columns", advice), line, first)
            name = first
        elif not name or any(cells[len(columns) :]):
            reason = "the row has more cells than the heading" if name else "the row has no state name"
            advice = "Start each row with its state, then give one cell for each column."
            part.problem(Unreadable(" | ".join([name, *cells]), reason, advice), line, part.sheet.names.find(name))
        if name:
            entries = [(Text(column, line), Text(cell, line)) for column, cell in zip(columns, cells, strict=False)]
            yield WrittenRow(Text(name, line), [entry for entry in entries if not is_blank(entry[1])])


def _columns(part: Part, grid: Grid) -> list[str]:
    """The headings after the corner cell, which may be absent."""
    header = list(grid.header)
    widest = max((len(cells) for _, cells in grid.rows), default=0)
    if "|" in part.sheet.alphabet.own and not any(part.sheet.alphabet.symbol(text) == "|" for text in header):
        # A bare `|` as a heading of a Markdown table reads as two empty ones.
        for position in range(len(header) - 1, 1, -1):
            if header[position - 1 : position + 1] == ["", ""] and len(header) > widest:
                header[position - 1 : position + 1] = ["|"]
    has_corner = widest <= len(header) and part.sheet.alphabet.symbol(header[0]) is None
    if part.sheet.alphabet.symbol(header[0]) and any(text == header[0] for text in header[1:]):
        has_corner = True
    return header[1:] if has_corner or not is_heading(part, header[0]) else header
