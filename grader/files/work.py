"""The parts of an answer that build on one another, read together and freed of harmless differences."""

from dataclasses import dataclass

from grader.files.exercise import SINGLE_KINDS
from grader.files.parts.conflicts import WrittenConflict, read_conflicts
from grader.files.parts.rules import Rule, read_rules
from grader.files.parts.sets import WrittenSet, read_sets
from grader.files.parts.states import WrittenState, read_states
from grader.files.parts.tables import Numbering, Row, Rows, WrittenCell, name_rows, read_rows
from grader.files.sheet import Sheet
from grader.lr.first_follow import first_sets, follow_sets
from grader.lr.grammar import Symbol
from grader.lr.table import Cell
from grader.notation.items import past_end


@dataclass(frozen=True)
class Work:
    """A part that was not given, or has nothing in it, is empty."""

    states: dict[str, WrittenState]
    transitions: Rows
    table: Rows
    rules: list[Rule]
    numbering: Numbering
    first: dict[Symbol, WrittenSet]
    follow: dict[Symbol, WrittenSet]
    conflicts: list[WrittenConflict] | None


def read_work(sheet: Sheet) -> Work:
    parts = (sheet.parts.get(sheet.name_for(kind)) for kind in SINGLE_KINDS)
    states, transitions, table, rules, first, follow, conflicts = parts
    declared = read_rules(rules) if rules else []
    numbering = _numbering(sheet, declared)
    item_sets = read_states(states) if states else {}
    table_rows = name_rows(table) if table else []
    transition_rows = name_rows(transitions) if transitions else []
    work = Work(
        item_sets if any(state.items for state in item_sets.values()) else {},
        _unless_empty(read_rows(transitions, transition_rows, None) if transitions else {}),
        _unless_empty(read_rows(table, table_rows, numbering) if table else {}),
        declared,
        numbering,
        read_sets(first, first_sets) if first else {},
        read_sets(follow, follow_sets) if follow else {},
        read_conflicts(conflicts) if conflicts else None,
    )
    _drop_state_after_end_marker(sheet, work)
    return work


def _unless_empty(rows: Rows) -> Rows:
    return rows if any(row.cells for row in rows.values()) else {}


def _numbering(sheet: Sheet, declared: list[Rule]) -> Numbering:
    """The student's own numbers, and the exercise's for the rules that they do not list."""
    own = {rule.number: rule.production for rule in declared}
    number = sheet.exercise.writer.number
    return {number(p): p for p in sheet.exercise.grammar.productions if p not in own.values()} | own


def _drop_state_after_end_marker(sheet: Sheet, work: Work) -> None:
    """With `S' -> S $` some textbooks shift `$` into one more state. Shifting into it is accepting."""
    grammar = sheet.exercise.grammar
    marker, accept = grammar.end_marker, grammar.start_rule
    after = {name for name, state in work.states.items() if state.items and all(map(past_end, state.items))}
    rows = [*work.transitions.values(), *work.table.values()]
    on_marker = {target for row in rows if marker in row.cells for target in row.cells[marker].cell.targets}
    if on_marker:
        on_others = {
            t for row in rows for symbol, entry in row.cells.items() if symbol != marker for t in entry.cell.targets
        }
        for name in on_marker - on_others - work.states.keys():
            written = [
                entry.cell
                for part in (work.transitions, work.table)
                if name in part
                for entry in part[name].cells.values()
            ]
            expected = bool(written) or name in work.table or sheet.exercise.writer.marker_in_start_rule
            if expected and all(cell == Cell((), (accept,)) for cell in written):
                after.add(name)
    for state in work.states.values():
        for item in [item for item in state.items if past_end(item)]:
            line = state.items.pop(item)
            if not all(map(past_end, state.items)):
                # Beside other items it is simply wrong, and is kept as an item of no production.
                body = (*accept.body, marker)
                state.items[item._replace(production=accept._replace(body=body))] = line
    for name in after:
        work.states.pop(name, None)
        for part in (work.transitions, work.table):
            if all(entry.cell == Cell((), (accept,)) for entry in part.get(name, Row({}, 0)).cells.values()):
                part.pop(name, None)
    for part in (work.transitions, work.table) if after else ():
        for row in part.values():
            entry = row.cells.get(marker)
            if entry and after.intersection(entry.cell.targets):
                targets = tuple(target for target in entry.cell.targets if target not in after)
                added = (accept,) if part is work.table and accept not in entry.cell.reductions else ()
                row.cells[marker] = WrittenCell(
                    Cell(targets, entry.cell.reductions + added), entry.line, entry.rules + added
                )
                if not row.cells[marker].cell.size:
                    del row.cells[marker]
