"""An answer with another meaning for its rule numbers, or other names for its states."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from grader.answers.answer import Answer, Numbering, Row, Rows, WrittenCell, WrittenConflict, WrittenStep, resolved

Names = Mapping[str, str]
"""A name that is not in it stays."""


def with_rules(answer: Answer, numbering: Numbering) -> Answer:
    def reread(entry: WrittenCell) -> WrittenCell:
        return entry._replace(cell=entry.cell._replace(reductions=resolved(entry.rules, numbering)))

    table = {n: row._replace(cells={s: reread(e) for s, e in row.cells.items()}) for n, row in answer.table.items()}
    traces = {n: tuple(step._replace(action=reread(step.action)) for step in own) for n, own in answer.traces.items()}
    return replace(answer, numbering=numbering, table=table, traces=traces)


def _all_renamed(states: Iterable[str], names: Names) -> tuple[str, ...]:
    return tuple(names.get(state, state) for state in states)


def _renamed_cell(entry: WrittenCell, names: Names) -> WrittenCell:
    return entry._replace(cell=entry.cell._replace(targets=_all_renamed(entry.cell.targets, names)))


def renamed_rows(rows: Rows, names: Names) -> dict[str, Row]:
    """Rows that get one name become one row."""
    renamed: dict[str, Row] = {}
    for name, row in rows.items():
        earlier = renamed.get(names.get(name, name), Row({}, row.line))
        cells = {symbol: _renamed_cell(entry, names) for symbol, entry in row.cells.items()}
        renamed[names.get(name, name)] = earlier._replace(cells={**cells, **earlier.cells})
    return renamed


def renamed_conflicts(answer: Answer, names: Names) -> tuple[WrittenConflict, ...] | None:
    return answer.conflicts and tuple(c._replace(state=names.get(c.state, c.state)) for c in answer.conflicts)


def renamed_steps(steps: Iterable[WrittenStep], names: Names) -> tuple[WrittenStep, ...]:
    return tuple(
        step._replace(
            states=step.states and _all_renamed(step.states, names),
            action=_renamed_cell(step.action, names),
            goto=step.goto and names.get(step.goto, step.goto),
        )
        for step in steps
    )
