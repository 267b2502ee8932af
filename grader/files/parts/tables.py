"""The `transitions` and `table` parts, with every name, symbol and action resolved."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from grader.files.nodes import Items, Node, Text, as_text
from grader.files.parts.rows import ACTION, GOTO, RULE, WrittenRow, rows_of
from grader.files.sheet import Part
from grader.lr.grammar import Production, Symbol
from grader.lr.table import Cell
from grader.notation.cells import Actions
from grader.notation.spellings import SHIFTS
from grader.notation.text import Unreadable, plain_key, quoted


class WrittenCell(NamedTuple):
    cell: Cell[str]
    line: int
    rules: tuple[int | Production, ...] = ()
    """The reductions as they were written, by number or by production."""


class Row(NamedTuple):
    cells: dict[Symbol, WrittenCell]
    line: int


Rows = dict[str, Row]
Numbering = Mapping[int, Production]
NamedRows = list[tuple[str, WrittenRow]]


def unknown_rule(number: int) -> Production:
    """What a number that names no rule stands for: a production that no grammar has."""
    return Production("", (str(number),))


def resolved(rules: Iterable[int | Production], numbering: Numbering) -> tuple[Production, ...]:
    found = (numbering.get(rule) or unknown_rule(rule) if isinstance(rule, int) else rule for rule in rules)
    return tuple(dict.fromkeys(found))


def name_rows(part: Part) -> NamedRows:
    """The rows with their states. All parts name theirs before any cell is read, since cells refer to them."""
    rows = [row for node in part.nodes for row in rows_of(part, node)]
    sheet = part.sheet
    defined = {id(row): sheet.define_state(row.name, part.name + row.half) for row in rows if row.heads_entry}
    named = []
    for row in rows:
        named.append((defined.get(id(row)) or sheet.names.refer(row.name.value), row))
        sheet.count_states(row.name.line)
    return named


def read_rows(part: Part, named: NamedRows, numbering: Numbering | None) -> Rows:
    """With no `numbering` the rows are transitions, whose cells hold states alone."""
    sheet = part.sheet
    rows: Rows = {}
    headed = set()
    for state, written in named:
        row = rows.setdefault(state, Row({}, written.name.line))
        if written.heads_entry and (state, written.half) in headed:
            problem = f"{quoted(state)} is given twice in {quoted(part.name)}, here and on line {row.line}"
            sheet.note(written.name.line, problem, "Both were read. Put them together.")
        headed.add((state, written.half) if written.heads_entry else None)
        for symbol, actions, line in _entries(part, state, written, numbering):
            if (earlier := row.cells.get(symbol)) is not None:
                actions, line = Actions(earlier.cell.targets, earlier.rules).joined(actions), earlier.line
            reductions = resolved(actions.rules, numbering or {}) if actions.rules else ()
            row.cells[symbol] = WrittenCell(Cell(actions.targets, reductions), line, actions.rules)
        sheet.count_states(written.name.line)
    return rows


def _entries(
    part: Part, state: str, row: WrittenRow, numbering: Numbering | None
) -> Iterable[tuple[Symbol, Actions, int]]:
    sheet = part.sheet
    grammar = sheet.exercise.grammar
    is_table = numbering is not None
    whole_row: dict[str, Text] = {}
    seen = set()
    for key, node in row.cells:
        symbol = sheet.alphabet.symbol(key.value)
        if symbol is None and is_table:
            column = plain_key(key.value)
            if column in (ACTION, RULE):
                whole_row[column] = as_text(node)
                continue
            if column == GOTO and len(grammar.nonterminals) == 1:
                symbol = grammar.nonterminals[0]
        actions = _actions(part, node, in_goto=not is_table or symbol in grammar.by_head)
        if isinstance(actions, Actions) and not (actions.targets or actions.rules):
            continue
        if symbol is None:
            part.problem(_no_column(part, key, node), key.line, state)
        elif isinstance(actions, Unreadable):
            part.problem(actions, node.line, state, symbol)
        elif actions.rules and not is_table:
            found = Unreadable(as_text(node).value, "it is not the name of a state", "A transition leads to a state.")
            part.problem(found, node.line, state, symbol)
        else:
            if symbol in seen:
                problem = f"{quoted(symbol)} is given twice for {quoted(state)}"
                sheet.note(key.line, problem, "Both were read. Write a conflict in one cell, as `s3/r2`.")
            if isinstance(node, Text) and node.rejoined:
                advice = "Put a space after each colon, and quotes around a cell that holds a comma."
                sheet.note(node.line, "YAML misreads this row, and it was read as it seems to be meant", advice)
            seen.add(symbol)
            yield symbol, actions, node.line
    yield from _whole_row(part, state, whole_row, numbering or {})


def _no_column(part: Part, key: Text, node: Node) -> Unreadable:
    if plain_key(key.value) in (ACTION, GOTO):
        return Unreadable(as_text(node).value, "it does not say under which symbol it stands", "Write it as `x: I3`.")
    return part.sheet.alphabet.unknown(key.value)


def _actions(part: Part, node: Node, in_goto: bool) -> Actions | Unreadable:
    read = part.sheet.cell_reader.cell
    if isinstance(node, Text):
        return part.read(node, lambda text: read(text, in_goto))
    if isinstance(node, Items):
        joined = Actions()
        for entry in node.entries:
            if isinstance(actions := _actions(part, entry, in_goto), Unreadable):
                break
            joined = joined.joined(actions)
        else:
            return joined
    return read(as_text(node).value, in_goto)


def _whole_row(
    part: Part, state: str, columns: dict[str, Text], numbering: Numbering
) -> Iterable[tuple[Symbol, Actions, int]]:
    """The `Action` and `Rule` columns: a reduction there stands for the whole ACTION row."""
    if not columns:
        return
    exercise = part.sheet.exercise
    action, rule = (columns.get(column, Text("", 0)) for column in (ACTION, RULE))
    words = set(action.value.casefold().replace("/", " ").replace(",", " ").split())
    says_only_kind = words <= {*SHIFTS, "reduce", "r"}
    text = f"reduce {rule.value}" if rule.value.strip().isdecimal() else rule.value
    line = rule.line or action.line
    for written in (text, "" if says_only_kind else action.value):
        found = part.sheet.cell_reader.cell(written)
        if isinstance(found, Actions) and found.targets:
            found = Unreadable(written, "it does not say under which symbol it stands", "Write it as `x: s3`.")
        if isinstance(found, Unreadable):
            part.problem(found, line, state)
            continue
        if found.rules and words and words <= set(SHIFTS):
            advice = "A state that reduces has the action `reduce`."
            part.problem(Unreadable(action.value, "the row also names a rule to reduce by", advice), line, state)
        for one in found.rules:
            accepts = resolved([one], numbering) == (exercise.grammar.start_rule,)
            in_one_column = accepts and not exercise.construction.accept_in_whole_row
            for symbol in exercise.grammar.lookaheads[-1 if in_one_column else 0 :]:
                yield symbol, Actions(rules=(one,)), line
