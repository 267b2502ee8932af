"""Filling two columns of the table under each other's headings."""

from collections.abc import Iterator
from dataclasses import replace

from grader.lr.grammar import Symbol
from grader.lr.table import Cell, Table
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Wording
from grader.marking.ideas.idea import Relabelled, Relabelling
from grader.marking.tasks.table import expected_row
from grader.wording import listed, quoted

Column = frozenset[tuple[str, Cell[str]]]


def _columns(table: Table[str]) -> dict[Symbol, Column]:
    cells: dict[Symbol, list[tuple[str, Cell[str]]]] = {}
    for name, row in table.items():
        for symbol, cell in row.items():
            cells.setdefault(symbol, []).append((name, cell))
    return {symbol: frozenset(column) for symbol, column in cells.items()}


def _exchanged(comparison: Comparison) -> Iterator[Relabelled]:
    answer, written = comparison.given, _columns(comparison.automaton.table)
    right = _columns({name: expected_row(comparison, name) for name in comparison.automaton.table})
    misplaced = {column: symbol for symbol, column in right.items() if written.get(symbol) != column}
    meant = {symbol: misplaced[column] for symbol, column in written.items() if column in misplaced}
    # Two lone entries in each other's columns are two slips.
    if meant and meant.keys() == set(meant.values()) and any(len(written[symbol]) > 1 for symbol in meant):
        table = {
            name: row._replace(cells={meant.get(symbol, symbol): entry for symbol, entry in row.cells.items()})
            for name, row in answer.table.items()
        }
        facts = {"columns": listed(map(quoted, comparison.writer.ordered(meant)))}
        yield Relabelled(replace(answer, table=table), comparison.exercise.name_for("table"), facts)


RELABELLINGS = (
    Relabelling(
        "cell-wrong/headings",
        "columns",
        ("cell",),
        _exchanged,
        Wording(
            "The columns of {columns} stand under each other's headings.",
            "Check the heading above each entry. The rest was marked with the columns in their places.",
        ),
    ),
)
