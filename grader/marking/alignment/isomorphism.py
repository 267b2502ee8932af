"""Whether the student's automaton is the reference under other names."""

from grader.marking.alignment.reference import Reference
from grader.marking.alignment.student_automaton import StudentAutomaton


def isomorphism(automaton: StudentAutomaton, reference: Reference) -> dict[str, int] | None:
    """The renumbering, if there is one. Both graphs are rooted and deterministic, so one walk decides it."""
    if len(automaton.rank) != reference.size:
        return None
    start = next(iter(automaton.rank))
    renumbering = {start: 0}
    pending = [start]
    for name in pending:
        state = renumbering[name]
        row = reference.transitions[state]
        if name in automaton.kernels and reference.by_identity.get(automaton.identities[name]) != state:
            return None
        # Without items, only what they reduce tells one state with no way out from another.
        if (
            name not in automaton.kernels
            and automaton.table
            and automaton.shapes.get(name, frozenset()) != reference.shapes[state]
        ):
            return None
        if automaton.transitions and automaton.transitions.get(name, {}).keys() != row.keys():
            return None
        for symbol, target in automaton.outgoing[name]:
            if symbol not in row or renumbering.get(target, row[symbol]) != row[symbol]:
                return None
            if target not in renumbering:
                renumbering[target] = row[symbol]
                pending.append(target)
    return renumbering if len(set(renumbering.values())) == reference.size else None
