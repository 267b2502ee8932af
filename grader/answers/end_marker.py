"""With `S' -> S $` some textbooks shift `$` into one more state. Shifting into it is accepting."""

from collections.abc import Mapping

from grader.answers.answer import Row, Rows, WrittenCell, WrittenState
from grader.exercises.exercise import Exercise
from grader.lr.table import Cell
from grader.notation.items import past_end


def without_state_after_marker(
    exercise: Exercise, states: dict[str, WrittenState], transitions: dict[str, Row], table: dict[str, Row]
) -> tuple[dict[str, WrittenState], dict[str, Row], dict[str, Row]]:
    after = _states_after(exercise, states, transitions, table)
    kept = {name: _without_past_end(exercise, state) for name, state in states.items() if name not in after}
    if not after:
        return kept, transitions, table
    return kept, _rows(exercise, transitions, after, accepts=False), _rows(exercise, table, after, accepts=True)


def _only_accepts(exercise: Exercise, row: Row) -> bool:
    return all(entry.cell == Cell((), (exercise.grammar.start_rule,)) for entry in row.cells.values())


def _states_after(exercise: Exercise, states: Mapping[str, WrittenState], transitions: Rows, table: Rows) -> set[str]:
    marker = exercise.grammar.end_marker
    after = {name for name, state in states.items() if state.items and all(map(past_end, state.items))}
    rows = [*transitions.values(), *table.values()]
    on_marker = {target for row in rows if marker in row.cells for target in row.cells[marker].cell.targets}
    if not on_marker:
        return after
    on_others = {
        t for row in rows for symbol, entry in row.cells.items() if symbol != marker for t in entry.cell.targets
    }
    for name in on_marker - on_others - states.keys():
        own = [part[name] for part in (transitions, table) if name in part]
        expected = any(row.cells for row in own) or name in table or exercise.writer.marker_in_start_rule
        if expected and all(_only_accepts(exercise, row) for row in own):
            after.add(name)
    return after


def _without_past_end(exercise: Exercise, state: WrittenState) -> WrittenState:
    """Beside other items, `S' -> S $ •` is simply wrong, and is kept as an item of no production."""
    if not any(map(past_end, state.items)):
        return state
    start = exercise.grammar.start_rule
    longer = start._replace(body=(*start.body, exercise.grammar.end_marker))
    items = {item._replace(production=longer) if past_end(item) else item: line for item, line in state.items.items()}
    return state._replace(items=items)


def _rows(exercise: Exercise, rows: Rows, after: set[str], accepts: bool) -> dict[str, Row]:
    marker, start = exercise.grammar.end_marker, exercise.grammar.start_rule
    kept = {name: row for name, row in rows.items() if name not in after or not _only_accepts(exercise, row)}
    for name, row in kept.items():
        entry = row.cells.get(marker)
        if entry and after.intersection(entry.cell.targets):
            targets = tuple(target for target in entry.cell.targets if target not in after)
            added = (start,) if accepts and start not in entry.cell.reductions else ()
            changed = WrittenCell(Cell(targets, entry.cell.reductions + added), entry.line, entry.rules + added)
            cells = {**row.cells, marker: changed}
            kept[name] = row._replace(cells={symbol: one for symbol, one in cells.items() if one.cell.size})
    return kept
