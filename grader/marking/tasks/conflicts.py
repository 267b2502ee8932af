"""The `conflicts` task: where the table has more than one action."""

from collections.abc import Mapping, Sequence

from grader.answers.answer import WrittenConflict
from grader.exercises.exercise import Exercise, Task
from grader.lr.grammar import Symbol
from grader.lr.table import EMPTY, REDUCE_REDUCE, SHIFT_REDUCE, Cell, State
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Judgement
from grader.marking.tasks.kind import TaskKind
from grader.wording import listed, quoted

Claims = dict[tuple[str, Symbol | None], tuple[frozenset[str], int]]


def prompt(exercise: Exercise, task: Task) -> str:
    left = " that precedence leaves" if exercise.construction.precedence.levels else ""
    return f"List each conflict{left} in the {exercise.method_name} table by state, symbol and kind, or write `none`."


def example(exercise: Exercise) -> str:
    return "I5, z, shift/reduce\nI7, y, reduce/reduce"


def solution(exercise: Exercise, task: Task) -> object:
    conflicts = exercise.construction.conflicts
    return [{"state": f"I{c.state}", "symbol": c.symbol, "kind": kind} for c in conflicts for kind in c.kinds] or "none"


def _fits(comparison: Comparison, kinds: frozenset[str], cell: Cell[State]) -> bool:
    """One kind is enough where a cell has both. Accepting is a shift of `$` to some and a reduction to others."""
    accepts = comparison.grammar.start_rule in cell.reductions and cell.size > 1
    return bool(kinds) and kinds <= {*cell.conflicts, *((SHIFT_REDUCE, REDUCE_REDUCE) if accepts else ())}


def judge(comparison: Comparison, task: Task) -> Judgement | None:
    written = comparison.answer.conflicts
    if written is None:
        return None
    conflicts = comparison.reference.construction.conflicts
    unit = 1 / max(len(conflicts), 1)
    state_map = comparison.state_map if comparison.rank else _by_their_conflicts(comparison, written)
    name_of = {state: name for name, state in state_map.items()}
    claims = _claims(comparison, written, state_map)
    differences = []
    for position, ((name, symbol), (kinds, line)) in enumerate(claims.items()):
        right = comparison.reference.table.get(state_map.get(name, -1), {}).get(symbol or "", EMPTY)
        if _fits(comparison, kinds, right):
            continue
        difference = Difference(
            ("conflict", name, symbol), task.name, "conflict-surplus", "surplus", unit, name, symbol, line
        )
        difference.group, difference.wrote = ("conflict", name, bool(right.conflicts)), listed(sorted(kinds))
        difference.order = (0, comparison.rank.get(name, position))
        if right.conflicts:
            difference.wording, difference.effect, difference.right = (
                "conflict-kind-wrong",
                "wrong",
                listed(right.conflicts),
            )
        elif symbol is None:
            difference.wording = "conflict-missing/symbol"
            difference.group = ("conflict-missing", state_map.get(name, name))
        if (
            name in comparison.rank
            and symbol
            and _fits(comparison, kinds, comparison.own_table.get(name, {}).get(symbol, EMPTY))
        ):
            difference.excuses = comparison.cell_reasons(name, symbol)
        differences.append(difference)
    for state, symbol, right_kinds in conflicts:
        own = name_of.get(state)
        if (own, symbol) in claims:
            continue
        difference = Difference(("conflict", own or state, symbol), task.name, "conflict-missing", "omitted", unit, own)
        difference.line, difference.group = comparison.answer.parts[task.name].line, ("conflict-missing", state)
        difference.order = (0, comparison.rank.get(own or "", len(claims)))
        difference.right = f"{listed(right_kinds)} under {quoted(symbol)}"
        if own is None:
            difference.wording, difference.excuses = "conflict-missing/somewhere", [("missing", state)]
        elif own in comparison.rank and not comparison.own_table.get(own, {}).get(symbol, EMPTY).conflicts:
            difference.excuses = comparison.cell_reasons(own, symbol)
        differences.append(difference)
    return Judgement(differences, unit)


def _claims(comparison: Comparison, written: Sequence[WrittenConflict], state_map: Mapping[str, int]) -> Claims:
    """The kinds claimed for each cell. Under LR(0) a conflict belongs to the state, so no symbol need be named."""
    claims: Claims = {}
    for name, symbol, kinds, line in written:
        symbols = [symbol]
        if symbol is None and comparison.construction.method == "lr0":
            row = comparison.reference.table.get(state_map.get(name, -1), {})
            symbols = [column for column, cell in row.items() if _fits(comparison, kinds, cell)] or symbols
        for column in symbols:
            earlier = claims.get((name, column), (frozenset(), line))
            claims[name, column] = earlier[0] | kinds, earlier[1]
    return dict(sorted(claims.items(), key=lambda claim: (comparison.rank.get(claim[0][0], 0), claim[0][1] or "")))


def _by_their_conflicts(comparison: Comparison, written: Sequence[WrittenConflict]) -> dict[str, int]:
    """With no automaton in the answer, a state is known only by the conflicts claimed for it."""
    table = comparison.reference.table
    claimed: dict[str, list[WrittenConflict]] = {}
    for conflict in written:
        claimed.setdefault(conflict.state, []).append(conflict)
    pairs = []
    for state in dict.fromkeys(conflict.state for conflict in comparison.reference.construction.conflicts):
        cells = {symbol: cell for symbol, cell in table[state].items() if cell.conflicts}
        for name, own in claimed.items():
            hits = {
                s
                for c in own
                for s, cell in cells.items()
                if c.symbol in (s, None) and _fits(comparison, c.kinds, cell)
            }
            misses = sum(c.symbol is not None and c.symbol not in hits for c in own)
            if hits or any(c.symbol in cells for c in own):
                pairs.append(
                    (-len(hits) / (len(cells) + misses), comparison.answer.numbers[name] != str(state), state, name)
                )
    state_map: dict[str, int] = {}
    for _, _, state, name in sorted(pairs):
        if name not in state_map and state not in state_map.values():
            state_map[name] = state
    return state_map


KIND = TaskKind(6, prompt, example, solution, judge)
