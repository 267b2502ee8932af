"""Automata theory gives every missing transition a target: the empty set. That is working, and no state."""

from collections.abc import Iterable, Mapping, Set

from grader.answers.answer import Row, Rows, WrittenState
from grader.answers.part import Context
from grader.lr.grammar import Symbol
from grader.wording import quoted

Automaton = tuple[dict[str, WrittenState], dict[str, Row], dict[str, Row]]


def without_dead_state(
    context: Context, states: dict[str, WrittenState], transitions: dict[str, Row], table: dict[str, Row]
) -> Automaton:
    """It has no items and leads nowhere else. Unlike a state that is unfinished, it is entered on several symbols."""
    # Unless it is listed as an empty set, two symbols may be a row that is left blank and one slip.
    entered = _entered(_without_content(context.names.numbers, states, transitions, table), transitions, table)
    dead = {name: line for name, (symbols, line) in entered.items() if len(symbols) > (1 if name in states else 2)}
    if len(dead) != 1:
        return states, transitions, table
    [(name, line)] = dead.items()
    context.note(
        line, f"the state {quoted(name)} was taken as a dead one", "It was not marked, nor were the transitions to it."
    )
    return {n: state for n, state in states.items() if n != name}, _rows(transitions, name), _rows(table, name)


def _without_content(named: Iterable[str], states: Mapping[str, WrittenState], *parts: Rows) -> set[str]:
    """The states with nothing in them but loops."""
    names = {name for name in named if not (name in states and states[name].items)}
    cells = (
        (name, entry.cell) for name in names for part in parts if name in part for entry in part[name].cells.values()
    )
    return names - {name for name, cell in cells if cell != ((name,), ())}


def _entered(names: Set[str], *parts: Rows) -> dict[str, tuple[set[Symbol], int]]:
    entered: dict[str, tuple[set[Symbol], int]] = {}
    for row in (row for part in parts for row in part.values()) if names else ():
        for symbol, entry in row.cells.items():
            for target in names & set(entry.cell.targets):
                entered.setdefault(target, (set(), entry.line))[0].add(symbol)
    return entered


def _rows(rows: Rows, dead: str) -> dict[str, Row]:
    kept = {}
    for name, row in rows.items():
        cells = {
            symbol: entry._replace(cell=entry.cell._replace(targets=tuple(t for t in entry.cell.targets if t != dead)))
            for symbol, entry in row.cells.items()
        }
        kept[name] = row._replace(cells={symbol: entry for symbol, entry in cells.items() if entry.cell.size})
    return {name: row for name, row in kept.items() if name != dead}
