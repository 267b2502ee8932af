"""Building LALR(1) for LR(1), or the reverse. The answer is judged again under the other method."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from grader.exercises.exercise import AUTOMATON_KINDS
from grader.lr.automaton import TooManyStatesError
from grader.lr.construction import Method
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.reference import reference_for
from grader.marking.differences import Wording
from grader.marking.ideas.idea import Mistakes, of_kind
from grader.marking.judging import judge

_STRUCTURE = ("item", "state", "missing", "transition", "cell")
_MAX_GROWTH = 4
"""An LR(1) automaton that is this many times the size of the answer is not what was built, and is slow to find."""
WORDINGS = {
    "cores-merged": Wording(
        "Different states are merged, starting at {where}.",
        "This is the LALR(1) automaton. In canonical LR(1), sets with the same cores but different lookaheads are "
        "different states. Keep them apart.",
    ),
    "cores-not-merged": Wording(
        "Equal states are kept apart, starting at {where}.",
        "This is the canonical LR(1) automaton. For LALR(1), merge the sets that have the same cores, and unite "
        "their lookaheads.",
    ),
}


def other_method(
    comparison: Comparison, mistakes: Mistakes, unexplained: Callable[[Comparison, Mistakes], Mistakes]
) -> Iterator[tuple[str, Mistakes]]:
    """The wording and the mistakes that it explains. `unexplained` gives those that no simpler idea accounts for."""
    construction, size, own = comparison.construction, comparison.reference.size, len(comparison.rank)
    method: Method = "lalr1" if construction.method == "lr1" else "lr1"
    structural = of_kind(mistakes, *_STRUCTURE)
    if not construction.has_lookaheads or not structural or (own >= size if method == "lalr1" else own <= size):
        return
    try:
        other = reference_for(
            replace(construction, method=method, limit=min(construction.limit, _MAX_GROWTH * max(size, own)))
        )
    except TooManyStatesError:
        return
    if abs(own - other.size) >= abs(own - size):
        return
    again = Comparison(comparison.exercise, comparison.answer, other.construction)
    found = judge(again, AUTOMATON_KINDS).mistakes
    left = of_kind(unexplained(again, found), *_STRUCTURE)
    if 2 * len({m.group or m.key for m in left}) <= len({m.group or m.key for m in structural}) and len(left) < len(
        structural
    ):
        places = {(mistake.task, mistake.state, mistake.symbol) for mistake in left}
        weaker = [mistake.wording for mistake in found if mistake.code in ("reduce-on-follow", "reduce-everywhere")]
        wording = weaker[0] if weaker else "cores-merged" if method == "lalr1" else "cores-not-merged"
        yield wording, [m for m in structural if (m.task, m.state, m.symbol) not in places]
