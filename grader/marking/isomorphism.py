"""Whether the student's automaton is the reference under other names."""

from grader.marking.attempt import Attempt
from grader.marking.reference import Reference


def isomorphism(attempt: Attempt, reference: Reference) -> dict[str, int] | None:
    """The renumbering, if there is one. Both graphs are rooted and deterministic, so one walk decides it."""
    if len(attempt.rank) != reference.size:
        return None
    start = next(iter(attempt.rank))
    renumbering = {start: 0}
    pending = [start]
    for name in pending:
        state = renumbering[name]
        row = reference.transitions[state]
        if name in attempt.kernels and reference.by_identity.get(attempt.identities[name]) != state:
            return None
        # Without items, only what they reduce tells one state with no way out from another.
        if (
            name not in attempt.kernels
            and attempt.table
            and attempt.shapes.get(name, frozenset()) != reference.shapes[state]
        ):
            return None
        if attempt.transitions and attempt.transitions.get(name, {}).keys() != row.keys():
            return None
        for symbol, target in attempt.outgoing[name]:
            if symbol not in row or renumbering.get(target, row[symbol]) != row[symbol]:
                return None
            if target not in renumbering:
                renumbering[target] = row[symbol]
                pending.append(target)
    return renumbering if len(set(renumbering.values())) == reference.size else None
