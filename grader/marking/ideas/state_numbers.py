"""Numbering the states of one part otherwise than those of the parts before it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from grader.answers.answer import Answer, WrittenState
from grader.exercises.exercise import AUTOMATON_KINDS
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Wording
from grader.marking.ideas.idea import Relabelled, Relabelling
from grader.marking.ideas.relabelling import Names, renamed_conflicts, renamed_rows, renamed_steps
from grader.marking.tasks.conflicts import by_their_conflicts
from grader.marking.tasks.trace import names_in_trace, right_parse
from grader.wording import listed


def _states_of(comparison: Comparison, answer: Answer) -> dict[str, int]:
    return Comparison(comparison.exercise, answer, comparison.construction).state_map


def _renaming(later: Mapping[str, int], earlier: Mapping[str, int], every: list[str]) -> dict[str, str]:
    """A name with no counterpart takes one that has become free, so that no two states fall together."""
    name_of = {state: name for name, state in earlier.items()}
    names = {name: name_of[state] for name, state in later.items() if state in name_of and name_of[state] != name}
    displaced = [name for name in names.values() if name not in names and name in every]
    return names | dict(zip(displaced, (name for name in names if name not in names.values()), strict=False))


def _apart(comparison: Comparison, answer: Answer, task: str, names: Names) -> Relabelled:
    facts = {"pairs": listed(f"{later} stands for {earlier}" for later, earlier in names.items())}
    others = [other for other in comparison.exercise.tasks if other.ask in AUTOMATON_KINDS and other.name != task]
    return Relabelled(answer, task, facts, any(other.is_required for other in others))


def _with_table_renamed(answer: Answer, names: Names) -> Iterator[Answer]:
    """What is read off the table has its numbers too, unless it went back to those of the item sets."""
    renamed = replace(answer, table=renamed_rows(answer.table, names))
    traces = {task: renamed_steps(steps, names) for task, steps in answer.traces.items()}
    conflicts = renamed_conflicts(answer, names)
    yield replace(renamed, traces=traces, conflicts=conflicts)
    if traces or conflicts:
        yield renamed


def _table_apart(comparison: Comparison, answer: Answer | None = None) -> Iterator[Relabelled]:
    answer = answer or comparison.given
    if not answer.table or not (answer.states or answer.transitions):
        return
    in_table = _states_of(comparison, replace(answer, states={}, transitions={}))
    names = _renaming(in_table, _states_of(comparison, replace(answer, table={})), [*answer.table])
    for renamed in _with_table_renamed(answer, names) if names else ():
        yield _apart(comparison, renamed, comparison.exercise.name_for("table"), names)


def _edges_apart(comparison: Comparison) -> Iterator[Relabelled]:
    """The transitions, and the table with them, against the item sets."""
    answer = comparison.given
    if not (answer.states and answer.transitions):
        return
    in_sets = _states_of(comparison, replace(answer, transitions={}, table={}))
    names = _renaming(_states_of(comparison, replace(answer, states={})), in_sets, list(comparison.rank))
    edges = replace(answer, transitions=renamed_rows(answer.transitions, names))
    for renamed in _with_table_renamed(edges, names) if names else ():
        yield _apart(comparison, renamed, comparison.exercise.name_for("transitions"), names)


def _trace_apart(comparison: Comparison) -> Iterator[Relabelled]:
    answer = comparison.given
    traces, renamed = dict(answer.traces), {}
    for task in (task for task in comparison.exercise.tasks if answer.traces.get(task.name)):
        used = names_in_trace(answer, answer.traces[task.name], right_parse(comparison.exercise, task).steps)
        names = _renaming({name: state for state, name in used.items()}, comparison.state_map, list(answer.numbers))
        if len(names) > 1:
            traces[task.name], renamed[task.name] = renamed_steps(answer.traces[task.name], names), names
    if renamed:
        yield _apart(comparison, replace(answer, traces=traces), *next(iter(renamed.items())))


def _conflicts_apart(comparison: Comparison) -> Iterator[Relabelled]:
    """One conflict in another state is simply misplaced, so it takes several."""
    answer = comparison.given
    names = _renaming(by_their_conflicts(comparison, answer.conflicts or ()), comparison.state_map, [])
    if len(names) > 1:
        renamed = replace(answer, conflicts=renamed_conflicts(answer, names))
        yield _apart(comparison, renamed, comparison.exercise.name_for("conflicts"), names)


def _merged_in_the_table(comparison: Comparison) -> Iterator[Relabelled]:
    """LR(1) sets, and then a table whose rows are the merged states."""
    answer, automaton = comparison.given, comparison.automaton
    groups = [names for kernel, names in automaton.by_identity.items() if kernel and len(names) > 1]
    if comparison.construction.method != "lalr1" or not groups or not 0 < len(answer.table) < len(answer.states):
        return
    first = {name: names[0] for names in groups for name in names}
    states: dict[str, WrittenState] = {}
    for name, state in answer.states.items():
        earlier = states.get(first.get(name, name), state)
        states[first.get(name, name)] = earlier._replace(items={**state.items, **earlier.items})
    merged = replace(answer, states=states, transitions=renamed_rows(answer.transitions, first))
    for reading in [*(reading.answer for reading in _table_apart(comparison, merged)), merged]:
        yield Relabelled(reading, comparison.exercise.name_for("states"), {})


_ONE_NUMBERING = "Keep one numbering throughout. Here {pairs}. The rest was marked with that in mind."
RELABELLINGS = (
    Relabelling(
        "cores-not-merged/sets",
        "table",
        ("state", "item"),
        _merged_in_the_table,
        Wording(
            "The item sets are not merged, though the rows of the table are.",
            "These are the LR(1) sets. Write the merged sets as well, each with the lookaheads of its parts, and under "
            "the name that its row has. The rest was marked as if you had.",
        ),
    ),
    Relabelling(
        "transition-wrong/numbering",
        "table",
        ("transition",),
        _edges_apart,
        Wording("The transitions number the states otherwise than the item sets do.", _ONE_NUMBERING),
    ),
    Relabelling(
        "cell-wrong/numbering",
        "table",
        ("cell", "transition", "state", "missing"),
        _table_apart,
        Wording("The table numbers the states otherwise than your automaton does.", _ONE_NUMBERING),
        # Two states that change places spoil their rows, and an entry that leads to each.
        least=4,
    ),
    Relabelling(
        "trace-step-wrong/numbering",
        "trace",
        ("step",),
        _trace_apart,
        Wording("The trace numbers the states otherwise than the rest of your answer does.", _ONE_NUMBERING),
    ),
    Relabelling(
        "conflict-surplus/numbering",
        "conflicts",
        ("conflict",),
        _conflicts_apart,
        Wording("The conflicts number the states otherwise than the rest of your answer does.", _ONE_NUMBERING),
    ),
)
