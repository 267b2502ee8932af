"""The `trace` task: the parser's steps on one input."""

from collections.abc import Sequence

from grader.answers.answer import WrittenStep
from grader.exercises.exercise import Exercise, Task
from grader.lr.parser import Configuration, Parse, Step, parse
from grader.lr.table import Cell, Table
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Judgement
from grader.marking.tasks.kind import TaskKind
from grader.marking.tasks.trace_rows import TraceJudge
from grader.wording import INPUT, quoted

_MAX_NAMED = 500
"""States that fall back on their own number as a name. Looking for a free name is quadratic."""


def prompt(exercise: Exercise, task: Task) -> str:
    text = quoted(" ".join(task.input), INPUT) if task.input else "the empty input"
    return (
        f"Trace the parser on {text}: the stack, the unread input and the action of each step, up to `acc` or `error`."
    )


def example(exercise: Exercise) -> str:
    return "| stack | input | action |\n| 0     | z y $ | s1     |\n| 0 1   | y $   | r9     |"


def right_parse(exercise: Exercise, task: Task) -> Parse[int]:
    return parse(exercise.grammar, exercise.construction.table, 0, task.input)


def solution(exercise: Exercise, task: Task) -> object:
    return [
        {
            "stack": " ".join(map(str, stack)),
            "symbols": " ".join(symbols),
            "input": " ".join(rest),
            "action": exercise.writer.cell(rest[0], action) or "error",
        }
        for (stack, symbols, rest), action in right_parse(exercise, task).steps
    ]


def judge(comparison: Comparison, task: Task) -> Judgement | None:
    written = comparison.answer.traces.get(task.name)
    if not written:
        return None
    steps = right_parse(comparison.exercise, task).steps
    name_of = comparison.name_of if comparison.rank else _names_in_trace(comparison, written, steps)

    def named(state: int) -> str:
        return name_of.get(state, f"(state {state} of the solution)")

    def renamed(cell: Cell[int]) -> Cell[str]:
        return Cell(tuple(map(named, cell.targets)), cell.reductions)

    table: Table[str] = comparison.own_table or {
        named(state): {symbol: renamed(cell) for symbol, cell in row.items()}
        for state, row in comparison.reference.table.items()
    }
    right = [Step(Configuration(tuple(map(named, c.stack)), c.symbols, c.rest), renamed(action)) for c, action in steps]
    return TraceJudge(comparison, task, table, right).judge(written)


def _names_in_trace(
    comparison: Comparison, written: Sequence[WrittenStep], steps: Sequence[Step[int]]
) -> dict[int, str]:
    """With no automaton in the answer, each state has the name that the trace most often gives it."""
    votes: dict[tuple[int, str], int] = {}
    for row, step in zip(written, steps, strict=False):
        if row.states and len(row.states) == len(step.configuration.stack) and row.rest == step.configuration.rest:
            for pair in zip(step.configuration.stack, row.states, strict=True):
                votes[pair] = votes.get(pair, 0) + 1
        for pair in zip(step.action.targets, row.action.cell.targets, strict=False):
            votes[pair] = votes.get(pair, 0) + 1
    name_of: dict[int, str] = {}
    numbers = comparison.answer.numbers
    named = {number: name for name, number in numbers.items()}
    own_numbers = [
        (state, named.get(str(state), str(state))) for state in range(min(comparison.reference.size, _MAX_NAMED))
    ]
    for state, name in [
        *sorted(votes, key=lambda pair: (-votes[pair], numbers[pair[1]] != str(pair[0]))),
        *own_numbers,
    ]:
        if state not in name_of and name not in name_of.values():
            name_of[state] = name
    return name_of


KIND = TaskKind(8, prompt, example, solution, judge)
