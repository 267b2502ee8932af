"""A table whose ACTION half only says `shift`, and whose GOTO half has the targets under the terminals too."""

from grader.answers.entries import Entry
from grader.answers.part import Part
from grader.answers.rows import WrittenRow
from grader.documents.nodes import Text, as_text
from grader.notation.spellings import SHIFTS
from grader.notation.states import is_numbered, state_key
from grader.notation.words import in_english

Grids = list[list[WrittenRow]]


def with_shifts_joined(part: Part, grids: Grids) -> Grids:
    """The targets stand for the shifts. A shift without a target stays, and a target without a shift is doubted."""
    terminals = part.context.exercise.grammar.lookaheads
    cells = [
        (number, (state_key(row.name.value), key.value), as_text(cell))
        for number, rows in enumerate(grids)
        for row in rows
        for key, cell in row.cells
        if key.value in terminals
    ]
    shifts = {place: number for number, place, cell in cells if _only_shifts(cell.value, place[1])}
    with_shifts = set(shifts.values())
    is_apart = len(with_shifts) < len(grids)
    targets = {
        place: cell
        for number, place, cell in cells
        if is_numbered(cell.value) and not (is_apart and number in with_shifts) and cell.value[0] not in "rR"
    }
    if 2 * len(shifts.keys() & targets.keys()) <= len(targets):
        return grids
    part.is_plain = False
    for place in targets.keys() - shifts.keys():
        part.doubt(targets[place].value, "it is a transition on a terminal that is not shifted", targets[place].line)

    def kept(number: int, row: WrittenRow) -> list[Entry]:
        entries: list[Entry] = []
        for key, cell in ((key, as_text(cell)) for key, cell in row.cells):
            is_rule = is_apart and number in with_shifts and cell.value.isdecimal() and key.value in terminals
            if not (_only_shifts(cell.value, key.value) and (state_key(row.name.value), key.value) in targets):
                entries.append((key, Text(f"r{cell.value}", cell.line) if is_rule else cell))
        return entries

    return [[row._replace(cells=kept(number, row)) for row in rows] for number, rows in enumerate(grids)]


def _only_shifts(text: str, symbol: str) -> bool:
    return not text[-1:].isdecimal() and (text == symbol or in_english(text).casefold() in SHIFTS)
