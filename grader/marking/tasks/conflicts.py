"""The `conflicts` task: where the table has more than one action."""

from collections.abc import Mapping, Sequence

from grader.answers.answer import WrittenConflict
from grader.exercises.exercise import Exercise, Task
from grader.lr.grammar import Symbol
from grader.lr.table import EMPTY, REDUCE_REDUCE, SHIFT_REDUCE, Cell, State
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Effect, Judgement, Key
from grader.marking.tasks.kind import TaskKind
from grader.wording import listed, quoted

Claims = dict[Symbol | None, tuple[frozenset[str], int]]
"""For one state: the kinds claimed under each symbol, with the line."""
NEARLY_RIGHT = 0.5
"""What a conflict in the right state earns without its symbol, with another kind, or with neighbours added."""
_HEDGE = 0.6
"""Whoever names more than this share of the places without a conflict has not found one."""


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
    state_map = comparison.state_map if comparison.rank else by_their_conflicts(comparison, written)
    name_of = {state: name for name, state in state_map.items()}
    claims = _claims(comparison, written, state_map)
    due: dict[str | int, dict[Symbol, Cell[int]]] = {}
    for state, symbol, _ in conflicts:
        due.setdefault(name_of.get(state, state), {})[symbol] = comparison.reference.table[state][symbol]
    unit = 1 / max(len(conflicts), 1)
    differences = []
    for position, name in enumerate(dict.fromkeys([*claims, *due])):
        found = _StateJudge(comparison, task, name, unit).judge(
            claims[name] if isinstance(name, str) and name in claims else {}, due.get(name, {})
        )
        for difference in found:
            difference.order = (0, comparison.rank.get(str(name), position))
        differences += found
    _weigh_other_states(comparison, [d for d in differences if d.key[1] not in due and not d.excuses], len(due))
    return Judgement(differences, unit)


def _is_hedge(named: int, possible: int) -> bool:
    return named > 1 and named > _HEDGE * possible


def _weigh_other_states(comparison: Comparison, surplus: list[Difference], conflicting: int) -> None:
    """A state that is wrongly named beside the right ones costs half. Naming most of them costs everything."""
    named = len({difference.state for difference in surplus})
    for difference in surplus if conflicting else ():
        if _is_hedge(named, comparison.reference.size - conflicting):
            difference.weight = 1 / len(surplus)
        else:
            difference.weight = NEARLY_RIGHT * (difference.weight if difference.symbol else 1 / conflicting)


class _StateJudge:
    """The claims for one state. It has the student's name, or else the reference's number."""

    def __init__(self, comparison: Comparison, task: Task, name: str | int, unit: float) -> None:
        self._comparison, self._task, self._name, self._unit = comparison, task, name, unit
        self._own_row = comparison.own_table.get(name, {}) if isinstance(name, str) else {}

    def judge(self, claims: Claims, due: Mapping[Symbol, Cell[int]]) -> list[Difference]:
        surplus = [self._surplus(symbol, *claim) for symbol, claim in claims.items() if symbol not in due]
        surplus = [difference for difference in surplus if difference.symbol or not due]
        kinds = [
            self._wrong_kind(symbol, *claims[symbol], cell)
            for symbol, cell in due.items()
            if symbol in claims and not _fits(self._comparison, claims[symbol][0], cell)
        ]
        missing = {symbol: self._missing(symbol, cell) for symbol, cell in due.items() if symbol not in claims}
        own = [difference for difference in surplus if not difference.excuses]
        # Under LR(0) the whole state is in conflict, so to name its every symbol is no hedge.
        by_cell = self._comparison.construction.method != "lr0"
        if due and by_cell and _is_hedge(len(own), len(self._comparison.grammar.lookaheads) - len(due)):
            for difference in own:
                difference.wording, difference.weight = "conflict-surplus/hedge", len(due) * self._unit / len(own)
        elif due:
            for difference in own:
                difference.weight = NEARLY_RIGHT * self._unit * min(1, len(due) / len(own))
            # Without an automaton, nothing shows that the state is the right one.
            for symbol, difference in missing.items() if self._comparison.rank else ():
                self._credit_the_state(difference, due[symbol], claims, is_alone=len(missing) == len(due))
        return [*surplus, *kinds, *missing.values()]

    def _credit_the_state(self, missing: Difference, cell: Cell[int], claims: Claims, is_alone: bool) -> None:
        if missing.excuses:
            return
        if None in claims and _fits(self._comparison, claims[None][0], cell):
            missing.wording, missing.line = "conflict-missing/symbol", claims[None][1]
            missing.weight *= NEARLY_RIGHT
        elif is_alone and any(
            symbol is None or _fits(self._comparison, kinds, cell) for symbol, (kinds, _) in claims.items()
        ):
            missing.wording = "conflict-missing/near"
            missing.weight *= 1 - NEARLY_RIGHT**2

    def _new(self, symbol: Symbol | None, wording: str, effect: Effect, line: int) -> Difference:
        key, state = ("conflict", self._name, symbol), self._name if isinstance(self._name, str) else None
        shown = symbol if effect != "omitted" else None
        return Difference(key, self._task.name, wording, effect, self._unit, state, shown, line, group=key[:2])

    def _own_reasons(self, symbol: Symbol | None, kinds: frozenset[str]) -> list[Key]:
        """Why the student's own table has this conflict, if it has."""
        cells = self._own_row if symbol is None else {symbol: self._own_row.get(symbol, EMPTY)}
        fitting = [column for column, cell in cells.items() if _fits(self._comparison, kinds, cell)]
        return [key for column in fitting for key in self._comparison.cell_reasons(str(self._name), column)]

    def _surplus(self, symbol: Symbol | None, kinds: frozenset[str], line: int) -> Difference:
        difference = self._new(symbol, "conflict-surplus", "surplus", line)
        difference.wrote, difference.excuses = listed(sorted(kinds)), self._own_reasons(symbol, kinds)
        return difference

    def _wrong_kind(self, symbol: Symbol, kinds: frozenset[str], line: int, cell: Cell[int]) -> Difference:
        difference = self._new(symbol, "conflict-kind-wrong", "wrong", line)
        difference.wrote, difference.right = listed(sorted(kinds)), listed(cell.conflicts)
        difference.excuses = self._own_reasons(symbol, kinds)
        difference.weight *= NEARLY_RIGHT if len(kinds) < 2 else 1
        return difference

    def _missing(self, symbol: Symbol, cell: Cell[int]) -> Difference:
        comparison, name = self._comparison, self._name
        difference = self._new(symbol, "conflict-missing", "omitted", comparison.answer.parts[self._task.name].line)
        difference.right, difference.is_bare = f"{listed(cell.conflicts)} under {quoted(symbol)}", True
        if not isinstance(name, str):
            difference.wording, difference.excuses = "conflict-missing/somewhere", [("missing", name)]
        elif name in comparison.rank and not self._own_row.get(symbol, EMPTY).conflicts:
            difference.excuses = comparison.cell_reasons(name, symbol)
        return difference


def _claims(
    comparison: Comparison, written: Sequence[WrittenConflict], state_map: Mapping[str, int]
) -> dict[str, Claims]:
    """By state. Under LR(0) a conflict belongs to the state, so no symbol need be named."""
    claims: dict[str, Claims] = {}
    for name, symbol, kinds, line in sorted(written, key=lambda c: (comparison.rank.get(c.state, 0), c.symbol or "")):
        symbols, own = [symbol], claims.setdefault(name, {})
        if symbol is None and comparison.construction.method == "lr0":
            row = comparison.reference.table.get(state_map.get(name, -1), {})
            fitting: list[Symbol | None] = [column for column, cell in row.items() if _fits(comparison, kinds, cell)]
            symbols = fitting or [column for column, cell in row.items() if cell.conflicts] or symbols
        for column in symbols:
            earlier = own.get(column, (frozenset(), line))
            own[column] = earlier[0] | kinds, earlier[1]
    return claims


def by_their_conflicts(comparison: Comparison, written: Sequence[WrittenConflict]) -> dict[str, int]:
    """Each state that is named, known only by the conflicts claimed for it, as it must be without an automaton."""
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
