"""The tasks of a variant. Those that name items or an input are made anew, as near the original's size as can be."""

from collections.abc import Iterator
from typing import Any

from grader.exercises.exercise import Exercise, Task
from grader.lr.construction import Construction
from grader.lr.grammar import Grammar, Symbol, shortest_yields
from grader.lr.items import Item, closure, cores, goto, in_kernel
from grader.lr.parser import Parse, action_in, parse
from grader.notation.writing import Writer
from grader.variants.dice import Dice

_INPUTS_TRIED = 60


def new_tasks(model: Exercise, variant: Construction, dice: Dice) -> dict[str, Any] | None:
    """As they stand in an exercise file; None if the grammar has no suitable question for one of them."""
    tasks: dict[str, Any] = {}
    asked: list[dict[str, Any]] = []
    for task in model.tasks:
        options = min(
            dice.shuffled(list(_choices(model, task, variant, dice))), key=lambda c: (c[1] in asked, c[0]), default=None
        )
        if options is None:
            return None
        asked.append(options[1])
        whole = {"ask": task.ask, **options[1], "points": task.points} | ({"bonus": True} if task.bonus else {})
        tasks[task.name] = task.points if task.name == task.ask and not (options[1] or task.bonus) else whole
    return tasks


def _choices(model: Exercise, task: Task, variant: Construction, dice: Dice) -> Iterator[tuple[int, dict[str, Any]]]:
    """Options for the task, each with how far it is from the original in size."""
    if task.ask in ("closure", "goto"):
        yield from _steps(model, task, variant)
    elif task.ask == "trace":
        yield from _inputs(model, task, variant, dice)
    elif task.ask == "items":
        chosen = dice.shuffled(variant.grammar.productions[1:])[: len(task.productions)]
        of = {} if task.productions == model.grammar.productions else {"of": [str(production) for production in chosen]}
        yield 0, of | ({} if task.which == "all" else {"which": task.which})
    elif task.ask == "class":
        yield 0, {"of": list(task.methods)}
    else:
        yield 0, {"kernel_only": True} if task.kernel_only else {}


def _steps(model: Exercise, task: Task, variant: Construction) -> Iterator[tuple[int, dict[str, Any]]]:
    grammar, writer, given = variant.grammar, Writer(variant.grammar), len(cores(task.items))
    wanted = len(
        cores(
            closure(model.grammar, task.items)
            if task.ask == "closure"
            else goto(model.grammar, task.items, task.symbol)
        )
    )

    def first_cores(items: list[Item]) -> list[Item]:
        kept = list(dict.fromkeys(item.core for item in items))[:given]
        return [item for item in items if item.core in kept]

    for state in range(len(variant.automaton)):
        items = variant.automaton.items(state)
        if task.ask == "closure":
            for start in dict.fromkeys(item.core for item in items if item.next_symbol in grammar.by_head):
                of = first_cores(sorted(items, key=lambda item: (item.core != start, not in_kernel(grammar, item))))
                yield abs(len(cores(closure(grammar, of))) - wanted), {"of": writer.items(of)}
        for symbol in variant.automaton.transitions[state] if task.ask == "goto" else ():
            of = writer.sorted(first_cores(sorted(items, key=lambda item: item.next_symbol != symbol)))
            distance = abs(len(cores(goto(grammar, of, symbol))) - wanted) + given - len(cores(of))
            yield distance, {"of": writer.items(of), "symbol": symbol}


def _inputs(model: Exercise, task: Task, variant: Construction, dice: Dice) -> Iterator[tuple[int, dict[str, Any]]]:
    original = parse(model.grammar, model.construction.table, 0, task.input)
    tests_precedence = _needs_precedence(model.construction, original)
    grammar, yields = variant.grammar, shortest_yields(variant.grammar)
    for _ in range(_INPUTS_TRIED):
        string = _sentence(grammar, yields, dice.below(len(original.steps) + 1), dice)
        if original.outcome != "accept" and string:
            string[dice.below(len(string))] = dice.pick(grammar.terminals)
        if 0 < len(string) <= 2 * len(task.input) + 2:
            run = parse(grammar, variant.table, 0, string)
            if run.outcome == original.outcome and (not tests_precedence or _needs_precedence(variant, run)):
                yield abs(len(run.steps) - len(original.steps)), {"input": " ".join(string)}


def _needs_precedence(construction: Construction, run: Parse[int]) -> bool:
    return any(action_in(construction.unresolved_table, step.configuration).size > 1 for step in run.steps)


def _sentence(grammar: Grammar, yields: dict[Symbol, tuple[Symbol, ...]], expansions: int, dice: Dice) -> list[Symbol]:
    form = list(grammar.start_rule.body)
    for _ in range(expansions):
        if places := [position for position, symbol in enumerate(form) if symbol in grammar.by_head]:
            at = dice.pick(places)
            form[at : at + 1] = dice.pick(grammar.by_head[form[at]]).body
    return [terminal for symbol in form for terminal in yields[symbol]]
