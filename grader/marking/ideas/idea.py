"""What an idea must provide: the work that it would produce, set beside the answer place by place."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import islice
from typing import Literal, NamedTuple, TypeVar

from grader.answers.answer import Answer
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Difference, Nature, Wording

Mistakes = list[Difference]
Place = TypeVar("Place", bound=Hashable)
Verdict = Literal["shows", "allows", "misses", "refutes"]
"""The answer has the idea's work; that and a slip; a blank or something worse; or some of the right work."""


class Sign(NamedTuple):
    """A place where the idea's work is not the right work."""

    verdict: Verdict
    mistakes: Sequence[Difference] = ()
    """What is wrong in the entries at which the two differ."""
    slips: int = 1
    """How many slips of the pen would give the same."""
    following: Sequence[Difference] = ()
    """Later work that seemed wrong, and is right given these mistakes."""


class Idea(NamedTuple):
    key: str
    """Its key in the catalogue: a stable code, then perhaps a slash and a variant."""
    kinds: tuple[str, ...]
    """The kinds of difference that it can explain. It is tried only on an answer that has some."""
    signs: Callable[[Comparison, Mistakes], Iterable[Sign]]
    wording: Wording
    """Its texts may hold the facts of `feedback/findings.py`, such as `{where}`, `{cell}` and `{method}`."""
    least: int = 2
    """The slips that it must explain. One is enough only where it would be no slip of the pen."""
    nature: Nature = "misconception"


class Relabelled(NamedTuple):
    answer: Answer
    task: str
    """The part that is relabelled, and charged for it."""
    facts: Mapping[str, str]
    is_asked: bool = True
    """False where it disagrees only with work that is not required."""


class Relabelling(NamedTuple):
    """An idea that changes what the student's names or numbers mean. The rest is marked as they meant it."""

    key: str
    labels: str
    """What it changes. Of the ideas that change the same, only the best is applied."""
    kinds: tuple[str, ...]
    readings: Callable[[Comparison], Iterable[Relabelled]]
    wording: Wording
    nature: Nature = "convention"
    least: int = 2
    """The slips of these kinds without which it is not worth judging the answer again."""


def of_kind(mistakes: Iterable[Difference], *kinds: str) -> Mistakes:
    return [mistake for mistake in mistakes if mistake.key[0] in kinds]


def slips_in(mistakes: Iterable[Difference]) -> int:
    return len({mistake.slip for mistake in mistakes})


def grouped(mistakes: Iterable[Difference], place_of: Callable[[Difference], Place]) -> dict[Place, Mistakes]:
    groups: dict[Place, Mistakes] = {}
    for mistake in mistakes:
        groups.setdefault(place_of(mistake), []).append(mistake)
    return groups


def verdict_on(written: Set[Hashable], right: Set[Hashable], would: Set[Hashable]) -> Verdict | None:
    """For one row or set: as it is written, as it should be, and as the idea would have it. None if it cannot tell."""
    if would == right:
        return None
    if written in (right, would):
        return "shows" if written == would else "refutes"
    lost = right - would
    if written.isdisjoint(lost) and would - right <= written and not written.isdisjoint(would):
        return "allows"
    return "misses" if written.isdisjoint(lost or right) else "refutes"


def signs_at(
    places: Iterable[Place], mistakes: Mapping[Place, Mistakes], sign_at: Callable[[Place, Mistakes], Sign | None]
) -> Iterator[Sign]:
    """The places without a mistake can only refute, so they are looked at only while the idea has a chance."""
    signs = [sign for place, own in mistakes.items() if (sign := sign_at(place, own))]
    yield from signs
    if signs and all(sign.verdict != "refutes" for sign in signs):
        others = (sign_at(place, []) for place in places if place not in mistakes)
        yield from islice((sign for sign in others if sign and sign.verdict == "refutes"), 1)
