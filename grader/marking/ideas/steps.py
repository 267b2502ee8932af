"""Misreading what a single step asks for: a closure, a goto, or one kind of items."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from grader.exercises.exercise import Exercise, Task
from grader.lr.items import ItemSet, closure, goto, goto_kernels
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Wording
from grader.marking.ideas.idea import Idea, Mistakes, Sign, slips_in, verdict_on
from grader.marking.tasks import items, steps

Answers = Callable[[Exercise, Task], Iterable[ItemSet]]
"""What an idea could give for a task."""


def _answering(ask: str, answers: Answers) -> Callable[[Comparison, Mistakes], Iterator[Sign]]:
    def signs(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
        exercise = comparison.exercise
        for task in (task for task in exercise.tasks if task.ask == ask):
            written = frozenset(comparison.answer.item_lists.get(task.name, ()))
            right = frozenset((items if ask == "items" else steps).expected_items(exercise, task))
            possible = [would for would in answers(exercise, task) if would != right]
            if possible and (verdict := verdict_on(written, right, written if written in possible else possible[0])):
                own = [mistake for mistake in mistakes if mistake.task == task.name]
                yield Sign(verdict, own, slips_in(own))

    return signs


def _without_the_given(exercise: Exercise, task: Task) -> Iterator[ItemSet]:
    yield closure(exercise.grammar, task.items) - set(task.items)


def _unmoved(exercise: Exercise, task: Task) -> Iterator[ItemSet]:
    chosen = frozenset(item for item in task.items if item.next_symbol == task.symbol)
    yield from (chosen, closure(exercise.grammar, chosen))


def _unclosed(exercise: Exercise, task: Task) -> Iterator[ItemSet]:
    yield goto_kernels(task.items).get(task.symbol, frozenset())


def _with_the_others(exercise: Exercise, task: Task) -> Iterator[ItemSet]:
    others = {item for item in task.items if item.next_symbol != task.symbol}
    yield goto(exercise.grammar, task.items, task.symbol) | others


def _another_kind(exercise: Exercise, task: Task) -> Iterator[ItemSet]:
    opposite = {"kernel": "nonkernel", "nonkernel": "kernel"}
    if task.which in opposite:
        yield frozenset(items.expected_items(exercise, replace(task, which=opposite[task.which])))


_WRONG = "{place} is not what the task asks for."
_IDEAS: dict[str, tuple[str, Answers, str]] = {
    "kernel-wrong/only-added": (
        "closure",
        _without_the_given,
        "You list only what closure adds. The closure of a set also holds the items of that set themselves.",
    ),
    "kernel-wrong/unmoved": (
        "goto",
        _unmoved,
        "You pick the right items, and leave their dots where they are. Goto moves each dot over the symbol.",
    ),
    "closure-missing-item/after-goto": (
        "goto",
        _unclosed,
        "You move the dots, and stop. Goto then takes the closure of the items that it has moved.",
    ),
    "kernel-wrong/others-kept": (
        "goto",
        _with_the_others,
        "You keep the items that do not move. Goto drops every item whose dot is not before the symbol.",
    ),
    "item-surplus/another-kind": (
        "items",
        _another_kind,
        "You mix up kernel and non-kernel items. A kernel item has read something, or is the start item. The others "
        "are those that closure adds.",
    ),
}
IDEAS = tuple(
    Idea(key, ("item",), _answering(ask, answers), Wording(_WRONG, hint))
    for key, (ask, answers, hint) in _IDEAS.items()
)
