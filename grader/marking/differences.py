"""Differences from the reference, and tracing each to the mistake behind it.

Every task judges its steps by two witnesses. A step that is wrong by the reference is a `Difference`. If it is right
by the student's own earlier work, it names the earlier steps that would explain it as its `excuses`. A difference
that no other difference excuses is a mistake, so no answer with a difference can get full marks.
"""

from collections import deque
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from grader.lr.grammar import Symbol
from grader.lr.items import Item

Key = tuple[Hashable, ...]
Effect = Literal["wrong", "omitted", "surplus"]
Nature = Literal["slip", "habit", "misconception", "convention", "undone"]
"""A habit is a wrong idea that is followed in some places and not in others. What is undone is not there yet."""


class Theme(NamedTuple):
    """What several slips have in common, which makes them one finding."""

    key: Hashable
    nature: Nature = "slip"


@dataclass(eq=False, slots=True)
class Difference:
    key: Key
    task: str
    """Empty for a difference that is inferred, in a part that the student did not write."""
    wording: str
    """A key of the catalogue: the code, then perhaps a slash and a variant."""
    effect: Effect
    weight: float
    """The share of the task that is at stake."""
    state: str | None = None
    symbol: Symbol | None = None
    line: int | None = None
    excuses: Sequence[Key] = ()
    group: Key | None = None
    """Differences with the same group are one slip, such as a wrong item and the right one that it replaces."""
    theme: Theme | None = None
    is_asked: bool = True
    """False for an entry that is given beside those of the task."""
    is_bare: bool = False
    """Whether it is a verdict, or a `none`, which shows no work of its own."""
    carries: Literal["anywhere", "beyond sets", "nowhere"] = "anywhere"
    """Where work that follows from it earns credit. Sets that are all alike may be a guess."""
    wrote: Item | str | None = None
    right: Item | str | None = None
    facts: Mapping[str, str] = field(default_factory=dict)
    """What else the wording needs."""
    order: tuple[int, int] = (0, 0)
    """The stage of the work, and the position within it."""

    @property
    def code(self) -> str:
        return self.wording.partition("/")[0]

    @property
    def slip(self) -> Key:
        return self.group or self.key


class Wording(NamedTuple):
    """How one kind of difference is put into words."""

    message: str
    """It says where, and is shown from the level `locations`."""
    hint: str
    """It names the rule that was broken, in terms of what the student wrote, and never holds `{right}`."""
    solution: str = ""
    """The right value, and the reason."""


class Judgement(NamedTuple):
    differences: list[Difference]
    unit: float
    """The share of the task that one entry is worth."""


def trace_causes(differences: Sequence[Difference]) -> dict[Difference, Difference]:
    """For each difference, the mistake that caused it, which may be itself. `differences` come earliest first."""
    by_key = {difference.key: difference for difference in differences}
    excuses = {d: [by_key[key] for key in d.excuses if key in by_key and key != d.key] for d in differences}
    excused: dict[Difference, list[Difference]] = {difference: [] for difference in differences}
    for difference, causes in excuses.items():
        for cause in causes:
            excused[cause].append(difference)
    position = {difference: number for number, difference in enumerate(differences)}
    mistake_behind: dict[Difference, Difference] = {}

    def spread(mistakes: list[Difference]) -> None:
        mistake_behind.update((mistake, mistake) for mistake in mistakes)
        pending = deque(mistakes)
        while pending:
            for difference in excused[pending.popleft()]:
                if difference not in mistake_behind:
                    mistake_behind[difference] = next(
                        mistake_behind[c] for c in excuses[difference] if c in mistake_behind
                    )
                    pending.append(difference)

    spread([difference for difference in differences if not excuses[difference]])
    # What is left excuses itself in a circle, as left-recursive items do. The circle's earliest step is the mistake.
    for difference in differences:
        while difference not in mistake_behind:
            spread([_source_of(difference, excuses, excused, position)])
    return mistake_behind


def _source_of(
    step: Difference,
    excuses: Mapping[Difference, list[Difference]],
    excused: Mapping[Difference, list[Difference]],
    position: Mapping[Difference, int],
) -> Difference:
    """The earliest step of a circle that no other circle feeds, going back from `step`."""

    def reachable(start: Difference, links: Mapping[Difference, list[Difference]]) -> set[Difference]:
        found, pending = {start}, [start]
        while pending:
            new = [other for other in links[pending.pop()] if other not in found]
            found.update(new)
            pending += new
        return found

    while True:
        before = reachable(step, excuses)
        outside = before - reachable(step, excused)
        step = min(outside or before, key=position.__getitem__)
        if not outside:
            return step
