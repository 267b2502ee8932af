"""Taking goto item by item, or only where it gives a new state."""

from collections import Counter
from collections.abc import Iterator

from grader.lr.items import ItemSet, cores
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.student_automaton import moves_of
from grader.marking.differences import Key, Wording
from grader.marking.ideas.idea import Idea, Mistakes, Sign, grouped


def _goto_split(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
    """One sign for each goto that moves several items."""
    automaton = comparison.automaton
    if not any(m.key[0] in ("state", "missing", "transition") or m.code == "kernel-wrong" for m in mistakes):
        return
    if automaton.transitions and all(len(t) < 2 for row in automaton.transitions.values() for t in row.values()):
        return
    with_cores: dict[ItemSet, list[str]] = {}
    for name, items in automaton.kernels.items():
        with_cores.setdefault(cores(items), []).append(name)
    by_key = {mistake.key: mistake for mistake in mistakes}
    in_kernels = grouped((m for m in mistakes if m.key[0] == "state" or m.code == "kernel-wrong"), lambda m: m.state)
    for name, items in automaton.items.items():
        for symbol, moved in moves_of(items).items():
            if len(moved) < 2 or len(wanted := cores(moved)) < 2:
                continue
            targets = comparison.written_targets(name, symbol)
            if len(targets) < 2 and not automaton.transitions and wanted not in with_cores:
                pieces = tuple(target for core in wanted for target in with_cores.get(frozenset([core]), ()))
                # If each piece is a state that is due anyway, an item was merely left out of one.
                targets = targets if all(piece in comparison.state_map for piece in pieces) else pieces
            kernels = [cores(automaton.kernels.get(target, ())) for target in targets]
            if kernels == [wanted] or (not targets and wanted in with_cores):
                yield Sign("refutes")
            elif frozenset().union(*kernels) == wanted and wanted not in kernels:
                right = comparison.right_target(name, symbol)
                keys: list[Key] = [("transition", name, symbol), ("cell", name, symbol), ("missing", right)]
                found = [mistake for target in targets for mistake in in_kernels.get(target, ())]
                yield Sign("shows", found + [by_key[key] for key in keys if key in by_key])


def _revisits_omitted(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
    """The edges written form a tree. A state with no edge at all may only be unfinished, and is no evidence."""
    automaton = comparison.automaton
    if automaton.transitions:
        found = [mistake for mistake in mistakes if mistake.code == "transition-missing"]
    else:
        found = [mistake for mistake in mistakes if mistake.wording.endswith(("/shift", "/goto"))]
    if len(found) < 2:
        return
    edges = {
        name: [target for symbol in comparison.grammar.columns for target in comparison.written_targets(name, symbol)]
        for name in comparison.rank
    }
    entered = Counter(target for targets in edges.values() for target in targets)
    if any(count > 1 for count in entered.values()):
        return
    for mistake in found:
        if entered.keys() & comparison.inferred_targets(str(mistake.state), str(mistake.symbol)):
            yield Sign("shows" if edges[str(mistake.state)] else "allows", [mistake])


IDEAS = (
    Idea(
        "goto-split",
        ("item", "state", "missing", "transition", "cell"),
        _goto_split,
        Wording(
            "One goto is split over several states, at {where}.",
            "Goto works on a symbol, not on an item: all the items with the dot before the same symbol move together "
            "into one state. Unite those states.",
        ),
        least=1,
    ),
    Idea(
        "revisits-omitted",
        ("transition", "cell"),
        _revisits_omitted,
        Wording(
            "Transitions are missing, starting with {cell}.",
            "You give only the transitions that create a new state. Those that lead back to a known state count too: "
            "in each state, write one for every symbol that follows a dot.",
            "The first ones lead to: {right}.",
        ),
    ),
)
