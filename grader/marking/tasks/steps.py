"""The `closure` and `goto` tasks: one step of the construction, on items that the exercise gives."""

from grader.exercises.exercise import Exercise, Task
from grader.lr.items import Item, ItemSet, closure, goto
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Judgement
from grader.marking.tasks.item_sets import ItemSetStep, answered_items, compare_items
from grader.marking.tasks.kind import MAX_IN_A_PROMPT, TaskKind
from grader.wording import LINE, listed, quoted


def prompt(exercise: Exercise, task: Task) -> str:
    given = listed((quoted(item, LINE) for item in exercise.writer.items(task.items)), most=MAX_IN_A_PROMPT)
    if task.ask == "closure":
        return f"Give the closure of the set with {given}."
    return (
        f"Give goto(I, {quoted(task.symbol)}), closure included, where I holds just {given}. If it is empty, "
        "write `none`."
    )


def example(exercise: Exercise) -> str:
    return "X -> y . Z" + (", y/z" if exercise.construction.has_lookaheads else "")


def expected_items(exercise: Exercise, task: Task) -> ItemSet:
    grammar = exercise.grammar
    return closure(grammar, task.items) if task.ask == "closure" else goto(grammar, task.items, task.symbol)


def solution(exercise: Exercise, task: Task) -> object:
    return exercise.writer.items(exercise.writer.sorted(expected_items(exercise, task)))


def judge(comparison: Comparison, task: Task) -> Judgement | None:
    expected = expected_items(comparison.exercise, task)
    if (lines := answered_items(comparison, task.name, may_be_empty=not expected)) is None:
        return None
    part = comparison.answer.parts[task.name]

    def explain_kernel(difference: Difference, item: Item) -> None:
        difference.wording = f"kernel-wrong/{task.ask}-{'missing' if difference.right else 'surplus'}"
        difference.facts = {**difference.facts, "on": quoted(task.symbol)}

    unit = 1 / max(len(expected), 1)
    given = frozenset(task.items if task.ask == "closure" else ())
    step = ItemSetStep(
        task.name, None, part.line, frozenset(lines), lines, expected, expected, 1, unit, explain_kernel, given
    )
    return Judgement(compare_items(comparison, step), unit)


CLOSURE = GOTO = TaskKind(3, prompt, example, solution, judge)
