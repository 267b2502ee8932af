"""The `items` task: the LR(0) items of some productions."""

from grader.exercises.exercise import Exercise, Task
from grader.lr.items import Item, in_kernel, items_of
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Judgement
from grader.marking.tasks.item_sets import answered_items, foreign_item, pair_rewritten_items
from grader.marking.tasks.kind import MAX_IN_A_PROMPT, TaskKind
from grader.wording import listed, quoted

_WHICH = {"all": "", "kernel": "kernel ", "nonkernel": "non-kernel ", "complete": "complete "}


def prompt(exercise: Exercise, task: Task) -> str:
    whole = task.productions == exercise.grammar.productions
    source = "the augmented grammar" if whole else listed(map(quoted, task.productions), most=MAX_IN_A_PROMPT)
    return f"List every {_WHICH[task.which]}LR(0) item of {source}."


def example(exercise: Exercise) -> str:
    return "X -> y . Z"


def expected_items(exercise: Exercise, task: Task) -> list[Item]:
    def wanted(item: Item) -> bool:
        is_kernel = in_kernel(exercise.grammar, item)
        return {"all": True, "kernel": is_kernel, "nonkernel": not is_kernel, "complete": item.complete}[task.which]

    return [item for production in task.productions for item in items_of(production) if wanted(item)]


def solution(exercise: Exercise, task: Task) -> object:
    return exercise.writer.items(expected_items(exercise, task))


def judge(comparison: Comparison, task: Task) -> Judgement | None:
    expected = expected_items(comparison.exercise, task)
    if (lines := answered_items(comparison, task.name, may_be_empty=not expected)) is None:
        return None
    written = {item.core: line for item, line in lines.items()}
    unit = 1 / max(len(expected), 1)
    differences = []
    for item in comparison.writer.sorted(written.keys() ^ set(expected)):
        key, facts = ("item", (task.name,), item), {"place": f"your answer to {quoted(task.name)}"}
        if item in written:
            variant = task.which if item.production in task.productions else "production"
            difference = Difference(
                key, task.name, f"item-surplus/{variant}", "surplus", unit, line=written[item], wrote=item
            )
            difference.group = (task.name, variant)
        else:
            difference = Difference(
                key,
                task.name,
                f"item-missing/{task.which}",
                "omitted",
                unit,
                line=comparison.answer.parts[task.name].line,
                right=item,
            )
            difference.group = (task.name, "missing")
        difference.facts = facts
        if item.production not in comparison.grammar.position:
            foreign_item(comparison, difference, item)
        differences.append(difference)
    pair_rewritten_items(differences)
    return Judgement(differences, unit)


KIND = TaskKind(1, prompt, example, solution, judge)
