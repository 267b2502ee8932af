"""The `transitions` task: the goto function."""

from grader.exercises.exercise import Exercise, Task
from grader.lr.grammar import Symbol
from grader.lr.items import Item, cores
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.student_automaton import moves_of
from grader.marking.differences import Difference, Effect, Judgement, Key
from grader.marking.tasks.kind import TaskKind
from grader.marking.tasks.structure import describe_target, whole_state_entries
from grader.wording import listed, quoted


def prompt(exercise: Exercise, task: Task) -> str:
    return "Give every transition between the item sets, including those back to a set that you already have."


def example(exercise: Exercise) -> str:
    return "goto(I0, Z) = I5\ngoto(I0, z) = I1"


def solution(exercise: Exercise, task: Task) -> object:
    rows = enumerate(exercise.construction.automaton.transitions)
    return {f"I{state}": {symbol: f"I{target}" for symbol, target in row.items()} for state, row in rows if row}


def judge(comparison: Comparison, task: Task) -> Judgement | None:
    rows = comparison.answer.transitions
    if not rows:
        return None
    reference = comparison.reference
    unit = 1 / reference.transition_count
    if comparison.isomorphic:
        return Judgement([], unit)
    sizes = {name: (row.line, len(row.cells)) for name, row in rows.items()}
    differences = list(whole_state_entries(comparison, task.name, sizes, [*map(len, reference.transitions)], unit))
    part_line = comparison.answer.parts[task.name].line
    for name in comparison.rank:
        if name not in comparison.state_map and name in comparison.strays:
            continue
        written = comparison.automaton.transitions.get(name, {})
        state = comparison.state_map.get(name)
        expected = moves_of(comparison.items(name)) if state is None else reference.transitions[state]
        for symbol in comparison.writer.ordered({*written, *expected}):
            targets = written.get(symbol, ())
            if len(targets) == 1 and is_right_target(comparison, name, symbol, targets[0]):
                continue
            effect: Effect = (
                "wrong"
                if targets and symbol in expected
                else "omitted"
                if state is not None and not targets
                else "surplus"
            )
            difference = Difference(("transition", name, symbol), task.name, "", effect, unit, name, symbol)
            difference.line = (
                rows[name].cells[symbol].line if targets else rows[name].line if name in rows else part_line
            )
            _explain(comparison, difference, name, symbol, targets, symbol in expected)
            differences.append(difference)
    return Judgement(differences, unit)


def is_right_target(comparison: Comparison, name: str, symbol: Symbol, target: str) -> bool:
    """By the reference; or, from a state that the reference does not have, by the student's own items."""
    if name in comparison.state_map:
        return comparison.state_map.get(target, -1) == comparison.right_target(name, symbol)
    return comparison.leads_to(name, symbol, target)


def target_excuses(comparison: Comparison, name: str, symbol: Symbol, target: str) -> list[Key]:
    """Why an edge may lead to a state other than the right one without being a mistake of its own."""
    in_target = [("item", target, item) for item in comparison.deviations(target) if item.dot]
    if comparison.leads_to(name, symbol, target):
        return [*comparison.reasons(name, symbol), ("state", target), *in_target]
    moved = comparison.moved(name, symbol)
    if target in comparison.twins and target not in comparison.automaton.items:
        return [("state", target)] if is_right_target(comparison, name, symbol, comparison.twins[target]) else []
    if moved and target in comparison.automaton.items:
        if target in comparison.strays and target not in comparison.twins:
            first = next((link for link in comparison.links[target] if link.written and link.moved), None)
            return [("state", target)] if first and first.moved == moved else []
        if cores(moved) <= cores(comparison.items(target)):
            return [key for key in in_target if key[2] in moved]
    return []


def prompting_item(comparison: Comparison, name: str, symbol: Symbol) -> Item | None:
    """One of the student's own items with the dot before `symbol`."""
    written = comparison.answer.states[name].items if name in comparison.answer.states else {}
    items = [item.core for item in written if item.next_symbol == symbol]
    return comparison.writer.sorted(items)[0] if items else None


def _explain(
    comparison: Comparison, difference: Difference, name: str, symbol: Symbol, targets: tuple[str, ...], expected: bool
) -> None:
    right = comparison.right_target(name, symbol)
    parent = prompting_item(comparison, name, symbol)
    targets = tuple(sorted(targets, key=comparison.rank.__getitem__))
    difference.facts = {"parent": quoted(parent), "target": listed(targets)}
    own = comparison.inferred_targets(name, symbol)
    difference.right = describe_target(comparison, right) if right is not None else own[0] if own else "a new state"
    if not targets:
        difference.wording = "transition-missing" + ("" if parent else "/no-item")
        if not comparison.moved(name, symbol) or comparison.is_unlisted(name):
            difference.excuses = comparison.reasons(name, symbol)
        elif right is not None and right not in comparison.name_of:
            difference.excuses = [("missing", right)]
        # The same arrow under the wrong symbol is one mistake.
        difference.group = ("edge", name, own[0]) if own else None
        return
    wrong = [target for target in targets if not is_right_target(comparison, name, symbol, target)]
    excuses = [target_excuses(comparison, name, symbol, target) for target in wrong]
    difference.excuses = [key for keys in excuses for key in keys] if all(excuses) else ()
    if not expected:
        difference.wording, difference.group = "transition-surplus", ("edge", name, targets[0])
    elif len(targets) > 1:
        difference.wording = "transition-wrong/several"
    else:
        difference.wording = "transition-wrong" + ("" if comparison.automaton.has_content(targets[0]) else "/undefined")


KIND = TaskKind(4, prompt, example, solution, judge)
