"""Building LALR(1) for LR(1), or the reverse."""

from collections.abc import Iterator
from dataclasses import replace

from grader.exercises.exercise import AUTOMATON_KINDS
from grader.lr.construction import Method
from grader.lr.items import Item, ItemSet, cores
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Wording
from grader.marking.ideas.idea import Idea, Mistakes, Sign, grouped, signs_at, slips_in, verdict_on
from grader.marking.ideas.rejudging import Rejudged, other_reference, rejudged

_STRUCTURE = ("item", "state", "missing", "transition", "cell")


def _as_if(comparison: Comparison, mistakes: Mistakes, method: Method) -> Rejudged | None:
    """Only if that method's automaton is nearer in size, and explains over twice the slips that it adds."""
    other = other_reference(comparison, replace(comparison.construction, method=method))
    own = len(comparison.rank)
    if other is None or abs(own - other.size) >= abs(own - comparison.reference.size):
        return None
    found = rejudged(comparison, mistakes, other, AUTOMATON_KINDS)
    # What is merely absent is no evidence that one thing was built rather than another.
    is_written = any(mistake.effect != "omitted" for mistake in found.explained)
    new = slips_in(found.left) - slips_in(found.unexplained)
    return found if is_written and 2 * new < slips_in(found.explained) else None


def _merged(comparison: Comparison, mistakes: Mistakes, method: Method = "lalr1") -> Iterator[Sign]:
    """Two states with the same cores refute it."""
    reference = comparison.reference
    if comparison.construction.method != "lr1" or not 0 < len(comparison.rank) < reference.size:
        return
    kept = [cores(reference.kernels[state]) for state in comparison.name_of]
    is_refuted = len(set(kept)) < len(kept)
    if found := _as_if(comparison, mistakes, method):
        yield Sign("shows", found.explained)
    elif not is_refuted:
        yield Sign("misses", _lost_twins(comparison, mistakes, set(kept)))
    if is_refuted:
        yield Sign("refutes")


def _lost_twins(comparison: Comparison, mistakes: Mistakes, kept: set[ItemSet]) -> Mistakes:
    """The mistakes by which a state is absent while another with its cores is there."""
    kernels = enumerate(comparison.reference.kernels)
    absent = {state for state, kernel in kernels if state not in comparison.name_of and cores(kernel) in kept}
    return [m for m in mistakes if m.symbol and comparison.right_target(str(m.state), m.symbol) in absent]


def slr_for_lr1(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
    """A table alone, with the merged states and the reductions of SLR(1), where LALR(1) would differ from it."""
    if not comparison.automaton.items and (signs := list(_merged(comparison, mistakes, "slr1"))):
        as_lalr = next(_merged(comparison, mistakes), Sign("misses"))
        explained = len(as_lalr.mistakes) if as_lalr.verdict == "shows" else 0
        if len(signs) == 1 and len(signs[0].mistakes) > explained:
            yield from signs


def _not_merged(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
    if comparison.construction.method == "lalr1" and len(comparison.rank) > comparison.reference.size:
        if found := _as_if(comparison, mistakes, "lr1"):
            yield Sign("shows", found.explained)


def _not_united(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
    """A merged state has the lookaheads of one way into it."""

    def sign_at(name: str, own: Mistakes) -> Sign | None:
        written = comparison.automaton.kernels[name]
        ways = [link.moved for link in comparison.links[name] if cores(link.moved) == cores(written)]
        right = frozenset().union(*ways)
        would = written if written in ways and written != right else min(ways, key=len, default=right)
        verdict = verdict_on(written, right, would)
        found = {mistake: item for mistake in own if isinstance(item := mistake.right, Item) and item in right - would}
        return verdict and Sign(verdict, list(found), len(cores(found.values())))

    kernels = comparison.automaton.kernels
    if comparison.construction.method == "lalr1":
        yield from signs_at(
            kernels, grouped((m for m in mistakes if m.state in kernels), lambda m: str(m.state)), sign_at
        )


IDEAS = (
    Idea(
        "cores-merged",
        _STRUCTURE,
        _merged,
        Wording(
            "Different states are merged, starting at {where}.",
            "This is the LALR(1) automaton. In canonical LR(1), sets with the same cores but different lookaheads are "
            "different states. Keep them apart.",
        ),
        least=1,
    ),
    Idea(
        "cores-not-merged",
        _STRUCTURE,
        _not_merged,
        Wording(
            "Equal states are kept apart, starting at {where}.",
            "This is the canonical LR(1) automaton. For LALR(1), merge the sets that have the same cores, and unite "
            "their lookaheads.",
        ),
        least=1,
    ),
    Idea(
        "lookahead-missing/not-united",
        ("item",),
        _not_united,
        Wording(
            "Merged states lack lookaheads, starting with {where}.",
            "You keep the lookaheads of only one of the sets that you merge. A merged state has those of them all.",
            "There you also need {right}.",
        ),
    ),
)
