"""The `tasks` of an exercise, read against its grammar."""

from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from grader.documents.characters import plain_key, tidy
from grader.documents.errors import InputError
from grader.documents.nodes import content_lines, with_values
from grader.exercises.exercise import HEADER_KEYS, SINGLE_KINDS, Exercise, Task
from grader.exercises.grammar import without_macros, words
from grader.exercises.values import ExerciseData, method_named
from grader.lr.construction import METHOD_NAMES
from grader.lr.grammar import Production, Symbol
from grader.lr.items import Item
from grader.lr.parser import parse
from grader.notation.item_texts import whole_items
from grader.notation.items import past_end
from grader.notation.text import Unreadable
from grader.wording import ALL_CHOICES, did_you_mean, listed, quoted

T = TypeVar("T")
DEFAULT_TASKS = {"states": 4, "transitions": 2, "table": 4}
_OPTIONS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(SINGLE_KINDS, ()),
    "states": ("kernel_only",),
    "items": ("of", "which"),
    "closure": ("of",),
    "goto": ("of", "symbol"),
    "class": ("of",),
    "trace": ("input",),
}
_REQUIRED = {"closure": ("of",), "goto": ("of", "symbol"), "trace": ("input",)}


def tasks_of(data: ExerciseData, exercise: Exercise) -> tuple[Task, ...]:
    tasks: list[Task] = []
    for name, written in data.values.get("tasks", DEFAULT_TASKS).items():
        options = written if isinstance(written, dict) else {"points": written}
        task = Task(name, options.get("ask", name.casefold()), options.get("points", 1), data.line("tasks", name))
        _check_form(task, options, tasks)
        tasks.append(_with_options(task, options, data, exercise))
    if not any(task.is_required for task in tasks):
        advice = "Give points to a task that is not a bonus, or every answer would be right."
        raise InputError(data.line("tasks"), "no task counts towards the maximum", advice)
    return tuple(tasks)


def _check_form(task: Task, options: dict[str, Any], earlier: list[Task]) -> None:
    name, key = quoted(task.name), plain_key(task.name)
    if task.ask not in _OPTIONS:
        advice = did_you_mean(task.ask, _OPTIONS, f"Add `ask:` with one of {listed(_OPTIONS, ALL_CHOICES, 'or')}.")
        raise InputError(task.line, f"the task {name} does not say what it asks", advice)
    if (
        key in HEADER_KEYS
        or (key in SINGLE_KINDS and key != task.ask)
        or any(plain_key(t.name) == key for t in earlier)
    ):
        raise InputError(task.line, f"the name {name} has another meaning in an answer", "Rename the task.")
    if task.ask in SINGLE_KINDS and any(other.ask == task.ask for other in earlier):
        raise InputError(task.line, f"two tasks ask for {quoted(task.ask)}", "Keep one of them.")
    for option in sorted(options.keys() - {"ask", "points", "bonus", *_OPTIONS[task.ask]}):
        raise InputError(task.line, f"{quoted(option)} means nothing to a {quoted(task.ask)} task", "Remove it.")
    for option in _REQUIRED.get(task.ask, ()):
        if option not in options:
            raise InputError(task.line, f"the task {name} has no {quoted(option)}", "Add it.")


def _with_options(task: Task, options: dict[str, Any], data: ExerciseData, exercise: Exercise) -> Task:
    task = replace(task, **{key: options[key] for key in ("which", "kernel_only", "bonus") if key in options})
    if task.ask in ("closure", "goto"):
        task = replace(task, items=_given_items(task, data, exercise))
    if task.ask == "goto":
        symbol = exercise.alphabet.symbol(without_macros(options["symbol"], exercise.grammar))
        if symbol not in exercise.grammar.columns:
            raise _unreadable(task.line, exercise.alphabet.unknown(options["symbol"]))
        task = replace(task, symbol=str(symbol))
    if task.ask == "items":
        written = [
            _of_the_grammar(found, text.line, exercise)
            for text in data.texts("tasks", task.name, "of")
            for found in exercise.item_reader.productions(without_macros(text.value, exercise.grammar))
        ]
        task = replace(task, productions=tuple(dict.fromkeys(written)) or exercise.grammar.productions)
    if task.ask == "class":
        names = words(options.get("of", list(METHOD_NAMES)))
        for name in names:
            if not method_named(name):
                raise InputError(
                    task.line, f"{quoted(name)} is not a method", f"Write {listed(METHOD_NAMES, ALL_CHOICES, 'or')}."
                )
        task = replace(task, methods=tuple(m for m in METHOD_NAMES if m in map(method_named, names)))
    if task.ask == "trace":
        task = replace(task, input=_sentence(task, " ".join(words(options["input"])), exercise))
    return task


def _unreadable(line: int | None, found: Unreadable) -> InputError:
    return InputError(line, f"{quoted(found.text)} cannot be read: {found.reason}", found.advice)


def _of_the_grammar(found: Production | Unreadable, line: int, exercise: Exercise) -> Production:
    if isinstance(found, Unreadable):
        raise _unreadable(line, found)
    if found not in exercise.grammar.position:
        advice = did_you_mean(str(found), map(str, exercise.grammar.productions), "Check it against the grammar.")
        raise InputError(line, f"{quoted(found)} is not a production of the grammar", advice)
    return found


def _given_items(task: Task, data: ExerciseData, exercise: Exercise) -> tuple[Item, ...]:
    items = []
    plain = partial(without_macros, grammar=exercise.grammar)
    texts = whole_items(with_values(data.nodes["tasks", task.name, "of"], plain), exercise.item_reader)
    for text in (line for whole in texts for line in content_lines(whole)):
        for found in exercise.item_reader.items(plain(text.value) if text.block else text.value):
            if isinstance(found, Unreadable):
                raise _unreadable(text.line, found)
            _of_the_grammar(found.production, text.line, exercise)
            if (found.lookahead is not None) != exercise.construction.has_lookaheads:
                advice = "Items have lookaheads, as in `A -> a . B, $`, under `lalr1` and `lr1` only."
                raise InputError(text.line, f"{quoted(found)} is not an {exercise.method_name} item", advice)
            if not past_end(found):
                items.append(found)
    if not items:
        raise InputError(task.line, f"the task {quoted(task.name)} has no item under `of`", "Add one.")
    return tuple(dict.fromkeys(items))


def _sentence(task: Task, text: str, exercise: Exercise) -> tuple[Symbol, ...]:
    grammar = exercise.grammar
    symbols = exercise.alphabet.string(tidy(without_macros(text, grammar)))
    if isinstance(symbols, Unreadable):
        raise _unreadable(task.line, symbols)
    sentence = symbols[:-1] if symbols[-1:] == (grammar.end_marker,) else symbols
    for symbol in sentence:
        if symbol not in grammar.terminals:
            raise InputError(task.line, f"the input holds {quoted(symbol)}, which is not a terminal", "Remove it.")
    outcome = parse(grammar, exercise.built().table, 0, sentence).outcome
    if outcome in ("conflict", "loop"):
        trouble = "meets a conflict, so it has no single trace" if outcome == "conflict" else "takes too many steps"
        advice = "Choose another input or a stronger method, or add `precedence`."
        raise InputError(task.line, f"on this input the {exercise.method_name} parser {trouble}", advice)
    return sentence
