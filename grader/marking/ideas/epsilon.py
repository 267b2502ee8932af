"""Taking ε for a symbol."""

from collections.abc import Iterator

from grader.lr.grammar import EPSILON
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Wording
from grader.marking.ideas.idea import Idea, Mistakes, Sign, of_kind
from grader.marking.ideas.rows import reductions


def _from_shifting_epsilon(comparison: Comparison, mistakes: Mistakes) -> Iterator[Difference]:
    automaton = comparison.automaton
    made = {
        name for name, items in automaton.items.items() if items and not any(item.production.body for item in items)
    }
    made -= comparison.state_map.keys()
    made |= {
        name for name, edges in automaton.incoming.items() if any(s == EPSILON for s, _ in edges)
    } - comparison.state_map.keys()
    if not made and not any(mistake.symbol == EPSILON for mistake in of_kind(mistakes, "transition", "cell")):
        return
    for mistake in mistakes:
        if mistake.symbol == EPSILON or mistake.state in made or _shifts_to(comparison, mistake) & made:
            yield mistake
        elif mistake.key[0] == "cell":
            written, right = reductions(comparison, mistake)
            if written < right and not any(production.body for production in right - written):
                yield mistake


def _shifts_to(comparison: Comparison, mistake: Difference) -> set[str]:
    number = mistake.key[-1]
    if mistake.key[0] != "step" or not isinstance(number, int):
        return set()
    return set(comparison.answer.traces[mistake.task][number].action.cell.targets)


def _epsilon_shifted(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
    yield Sign("shows", list(_from_shifting_epsilon(comparison, mistakes)))


IDEAS = (
    Idea(
        "epsilon-shifted",
        ("transition", "cell", "state", "step"),
        _epsilon_shifted,
        Wording(
            "ε is treated as a symbol, first in {where}.",
            "ε is the empty string, so there is nothing for the dot to move over. The item of an empty production is "
            "complete as soon as closure adds it, and reduces in that same state. Remove the transitions on ε "
            "and their states.",
        ),
        least=1,
    ),
)
