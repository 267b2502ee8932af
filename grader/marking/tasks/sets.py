"""The `first` and `follow` tasks."""

from collections.abc import Iterator
from typing import NamedTuple

from grader.answers.answer import WrittenSet
from grader.exercises.exercise import Exercise, Task
from grader.lr.first_follow import SymbolSets, first_of, first_sets, follow_sets
from grader.lr.grammar import EPSILON, Grammar, Production, Symbol
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Judgement, Key
from grader.marking.tasks.guessed_sets import may_be_guessed, take_as_a_guess
from grader.marking.tasks.kind import TaskKind
from grader.wording import quoted


class _Contribution(NamedTuple):
    """What one production adds to a set by the student's other sets, and the entries of those that it reads."""

    production: Production | None
    members: set[Symbol]
    read: tuple[Symbol, ...] = ()
    inherits: Symbol | None = None


def prompt(exercise: Exercise, task: Task) -> str:
    if task.ask == "first":
        return "Give FIRST of each nonterminal. Include `ε` where it derives the empty string."
    return f"Give FOLLOW of each nonterminal. {quoted(exercise.grammar.end_marker)} marks the end of the input."


def example(exercise: Exercise) -> str:
    return "X: {y, z}"


def _right_sets(grammar: Grammar, kind: str) -> SymbolSets:
    return first_sets(grammar) if kind == "first" else follow_sets(grammar)


def solution(exercise: Exercise, task: Task) -> object:
    sets = _right_sets(exercise.grammar, task.ask)
    return {symbol: exercise.writer.ordered(sets[symbol]) for symbol in exercise.grammar.nonterminals}


def judge(comparison: Comparison, task: Task) -> Judgement | None:
    grammar, kind = comparison.grammar, task.ask
    written = comparison.answer.first if kind == "first" else comparison.answer.follow
    if not written:
        return None
    right = _right_sets(grammar, kind)
    asked = grammar.nonterminals if task in comparison.exercise.tasks else ()
    unit = 1 / max(sum(len(right[symbol]) for symbol in grammar.nonterminals), 1)
    differences = []
    for position, symbol in enumerate(grammar.by_head):
        if symbol not in written and symbol not in asked:
            continue
        members, line, _ = written.get(symbol, WrittenSet(frozenset(), comparison.answer.parts[task.name].line))
        contributions = list(_contributions(comparison, kind, symbol))
        for member in sorted(
            comparison.writer.ordered(members ^ right[symbol]), key=lambda m: m not in grammar.by_head
        ):
            difference = Difference((kind, symbol, member), task.name, "", "surplus", unit, None, symbol, line)
            difference.group, difference.order = (kind, symbol), (0, position)
            difference.is_asked = symbol in grammar.nonterminals
            if member in members:
                difference.wrote = quoted(member)
            else:
                difference.effect, difference.right = "wrong" if members else "omitted", quoted(member)
                difference.weight = 1 / max(len(grammar.nonterminals), 1) / len(right[symbol])
            if symbol in written:
                _explain(comparison, difference, kind, member, contributions)
            else:
                difference.wording = f"{kind}-wrong/absent"
            differences.append(difference)
    for terminal in comparison.writer.ordered(written.keys() - grammar.by_head.keys()):
        if kind == "first" and written[terminal].members != {terminal}:
            line = written[terminal].line
            wording = "first-wrong/terminal"
            differences.append(
                Difference((kind, terminal), task.name, wording, "surplus", unit, None, terminal, line, is_asked=False)
            )
    given = {symbol: written[symbol].members for symbol in grammar.nonterminals if symbol in written}
    if differences and may_be_guessed(grammar, given, right):
        take_as_a_guess(differences, given, right)
    return Judgement(differences, unit)


def _contributions(comparison: Comparison, kind: str, symbol: Symbol) -> Iterator[_Contribution]:
    grammar, first = comparison.grammar, comparison.first
    if kind == "first":
        for production in grammar.by_head[symbol]:
            # A left-recursive production can add nothing that the set does not hold for another reason.
            own = {**first, symbol: first[symbol] & {EPSILON}}
            yield _Contribution(production, first_of(production.body, own), production.body)
        return
    if symbol == grammar.start_rule.head:
        yield _Contribution(None, {grammar.end_marker})
    for production in grammar.productions:
        for position, occurrence in enumerate(production.body):
            if occurrence == symbol:
                rest = production.body[position + 1 :]
                members = first_of(rest, first)
                if EPSILON in members and production.head != symbol:
                    members |= comparison.follow[production.head]
                yield _Contribution(production, members - {EPSILON}, rest, production.head)


def _explain(
    comparison: Comparison, difference: Difference, kind: str, member: Symbol, contributions: list[_Contribution]
) -> None:
    supplying = [contribution for contribution in contributions if member in contribution.members]
    if difference.right and supplying:
        production = supplying[0].production
        is_start = production in (None, comparison.grammar.start_rule) and member == comparison.grammar.end_marker
        variant = "end" if is_start else "empty" if member == EPSILON else "missing"
        difference.wording, difference.facts = f"{kind}-wrong/{variant}", {"production": quoted(production)}
        return
    is_terminal = member in comparison.grammar.lookaheads or (kind == "first" and member == EPSILON)
    difference.wording = f"{kind}-wrong/" + (
        "unprompted" if difference.right else "surplus" if is_terminal else "member"
    )
    excuses: list[Key] = []
    for contribution in contributions if difference.right else supplying:
        for symbol in contribution.read:
            excuses += [("first", symbol, member), ("first", symbol, EPSILON)]
            if EPSILON not in {*comparison.first.get(symbol, ()), *first_sets(comparison.grammar).get(symbol, ())}:
                break
        else:
            excuses.append(("follow", contribution.inherits, member))
    difference.excuses = excuses


FIRST = TaskKind(1, prompt, example, solution, judge)
FOLLOW = FIRST._replace(stage=2)
