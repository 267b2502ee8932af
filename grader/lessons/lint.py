"""What an exercise's author should know before students see it."""

import re
from collections.abc import Iterator, Mapping

from grader.documents.characters import NO_MATCH, any_of
from grader.documents.errors import InputError, Remark
from grader.exercises.exercise import Exercise
from grader.lessons.statement import symbols_read
from grader.lessons.working import class_text
from grader.lr.grammar import Symbol, unproductive, unreachable
from grader.marking.tasks.grammar_class import fits
from grader.notation.spellings import DOTS, EMPTY_BODIES, END_MARKERS
from grader.reports.blocks import Grid, table_text, wrap
from grader.reports.phrases import points
from grader.wording import counted, did_you_mean, listed, quoted

_LETTERS_RUN_TOGETHER = r"[a-z]?[A-Z]+[a-z]?"
_LIKE_A_NONTERMINAL = r"[A-Z]'*\d?|[A-Z][a-z]\w*|<.+>"
_WHOLE_NAME = r"(?<![\w']){}(?![\w'])"
_CONFLICTS_NAMED, _TASKS_NAMED = 8, 30


def grammar_faults(exercise: Exercise) -> Iterator[Remark]:
    """What is legal, but is almost surely not what the author meant."""
    grammar = exercise.grammar
    holds_a_head = re.compile(_WHOLE_NAME.format(any_of(grammar.nonterminals)) if grammar.nonterminals else NO_MATCH)
    lines = _lines(exercise)
    for terminal in grammar.terminals:
        line = lines[terminal]
        if terminal in exercise.declared_terminals:
            continue
        if holds_a_head.search(terminal) or (
            len(terminal) > 1
            and re.fullmatch(_LETTERS_RUN_TOGETHER, terminal)
            and {*terminal} <= exercise.alphabet.own.keys()
        ):
            advice = "Put spaces between symbols in every rule or in none, or list it under `terminals`."
            yield Remark(line, f"{quoted(terminal)} was read as one terminal", advice)
        elif re.fullmatch(_LIKE_A_NONTERMINAL, terminal):
            advice = (
                did_you_mean(terminal, grammar.nonterminals) + " Give it a production, or list it under `terminals`."
            )
            yield Remark(
                line,
                f"{quoted(terminal)} is undefined: it looks like a nonterminal but has no production",
                advice.strip(),
            )
        elif exercise.declared_terminals:
            yield Remark(
                line,
                f"{quoted(terminal)} is undefined: it has no production and is not in `terminals`",
                "Add it to one.",
            )
    yield from _stray_punctuation(exercise, lines)
    for symbol in unreachable(grammar):
        yield Remark(lines[symbol], f"{quoted(symbol)} is unreachable from the start symbol", "Use it or remove it.")
    for symbol in unproductive(grammar):
        advice = "Give it a production that ends the recursion."
        yield Remark(lines[symbol], f"{quoted(symbol)} is unproductive: it derives no string of terminals", advice)


def _stray_punctuation(exercise: Exercise, lines: Mapping[Symbol, int]) -> Iterator[Remark]:
    grammar = exercise.grammar
    advice = "Remove it, or list it under `terminals` if that is meant."
    doubtful = dict.fromkeys(("#", "//"), "and not as the start of a comment")
    if all(grammar.by_head[head][-1].body[-1:] == (";",) for head in grammar.nonterminals):
        doubtful[";"] = "and not as the end of a rule"
    for mark, otherwise in doubtful.items():
        if mark in grammar.terminals and mark not in exercise.declared_terminals:
            yield Remark(lines[mark], f"{quoted(mark)} was read as a terminal, {otherwise}", advice)


def _notes(exercise: Exercise) -> Iterator[Remark]:
    yield from exercise.remarks
    lines = _lines(exercise)
    for terminal in exercise.grammar.terminals:
        for spellings, meaning in ((DOTS, "the dot"), (EMPTY_BODIES, "ε"), (END_MARKERS, "the end marker")):
            if terminal in spellings:
                problem = f"{quoted(terminal)} is a terminal here, though it is usually reserved for {meaning}"
                yield Remark(lines[terminal], problem, f"Students may need another spelling of {meaning}.")


def _lines(exercise: Exercise) -> dict[Symbol, int]:
    """The line on which each nonterminal is first defined, and each terminal first used."""
    last_first = [*zip(exercise.production_lines, exercise.grammar.productions, strict=True)][::-1]
    used = {symbol: line for line, (_, body) in last_first for symbol in body}
    return used | {head: line for line, (head, _) in last_first}


def remark_text(exercise: Exercise, label: str, remark: Remark) -> str:
    return wrap(str(InputError(remark.line, f"{label}: {remark.problem}", remark.advice, exercise.file)), rest="  ")


def lint(exercise: Exercise) -> tuple[str, bool]:
    """The summary, and whether it is free of warnings."""
    construction = exercise.built()
    # A verdict may need an automaton of another method, which may be past the limit.
    for method in (method for task in exercise.tasks for method in task.methods):
        fits(exercise, method)
    faults = list(grammar_faults(exercise))
    cells = [f"[{c.state}, {c.symbol}] {listed(c.kinds)}" for c in construction.conflicts]
    rows = [
        *symbols_read(exercise),
        ["automaton:", f"{counted(len(construction.automaton), 'state')} under {exercise.method_name}"],
        ["conflicts:", f"{class_text(exercise)} {listed(cells, most=_CONFLICTS_NAMED)}".strip()],
        ["tasks:", f"{listed((task.name for task in exercise.tasks), most=_TASKS_NAMED)}; {points(exercise.points)}"],
    ]
    lines = [
        wrap(f"{exercise.file}: {exercise.id}, {counted(len(faults), 'warning') if faults else 'ok'}"),
        table_text(Grid(rows)),
    ]
    lines += [remark_text(exercise, "warning", fault) for fault in faults]
    lines += [remark_text(exercise, "note", note) for note in _notes(exercise)]
    return "\n".join(lines) + "\n", not faults
