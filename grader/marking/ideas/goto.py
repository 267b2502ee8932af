"""Taking goto item by item, or only where it gives a new state."""

from collections.abc import Iterator

from grader.lr.items import ItemSet, cores
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.student_automaton import moves_of
from grader.marking.differences import Difference, Wording
from grader.marking.ideas.idea import Idea, Mistakes, of_kind


def _goto_split(comparison: Comparison, mistakes: Mistakes) -> Iterator[Difference]:
    automaton = comparison.automaton
    if not of_kind(mistakes, "item", "state", "missing", "transition"):
        return
    single: dict[ItemSet, list[str]] = {}
    for name, items in automaton.kernels.items():
        single.setdefault(cores(items), []).append(name)
    keys: set[object] = set()
    pieces: set[str] = set()
    for name, items in automaton.items.items():
        for symbol, moved in moves_of(items).items():
            wanted = cores(moved)
            if len(wanted) < 2:
                continue
            targets = comparison.written_targets(name, symbol)
            if len(targets) < 2:
                if automaton.transitions or wanted in single:
                    continue
                targets = tuple(target for core in wanted for target in single.get(frozenset([core]), ()))
            kernels = [cores(automaton.kernels.get(target, ())) for target in targets]
            if frozenset().union(*kernels) == wanted and wanted not in kernels:
                pieces.update(targets)
                keys |= {
                    ("transition", name, symbol),
                    ("cell", name, symbol),
                    ("missing", comparison.right_target(name, symbol)),
                }
    for mistake in mistakes:
        in_piece = mistake.state in pieces and (mistake.key[0] == "state" or mistake.code == "kernel-wrong")
        if in_piece or mistake.key in keys:
            yield mistake


def _revisits_omitted(comparison: Comparison, mistakes: Mistakes) -> Mistakes:
    """The edges written form a tree: no state is entered twice."""
    automaton = comparison.automaton
    if automaton.transitions:
        found = [mistake for mistake in mistakes if mistake.code == "transition-missing"]
    else:
        found = [mistake for mistake in mistakes if mistake.wording.endswith(("/shift", "/goto"))]
    if len(found) < 2:
        return []
    entered = [
        t for name in comparison.rank for s in comparison.grammar.columns for t in comparison.written_targets(name, s)
    ]
    found = [m for m in found if set(comparison.inferred_targets(str(m.state), str(m.symbol))) & set(entered)]
    return found if len(found) > 1 and len(entered) == len(set(entered)) else []


IDEAS = (
    Idea(
        "goto-split",
        _goto_split,
        Wording(
            "One goto is split over several states, at {where}.",
            "Goto works on a symbol, not on an item: all the items with the dot before the same symbol move together "
            "into one state. Unite those states.",
        ),
    ),
    Idea(
        "revisits-omitted",
        _revisits_omitted,
        Wording(
            "Transitions are missing, starting with {cell}.",
            "You give only the transitions that create a new state. Those that lead back to a known state count too: "
            "in each state, write one for every symbol that follows a dot.",
            "The first ones lead to: {right}.",
        ),
    ),
)
