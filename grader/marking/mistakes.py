"""Differences gathered into the mistakes that a report shows."""

from dataclasses import dataclass, field

from grader.marking.differences import Difference, Key
from grader.marking.judging import Diagnosis


@dataclass(eq=False)
class Mistake:
    places: list[Difference] = field(default_factory=list)
    """Where it was made. The first is the one to report."""
    consequences: list[Difference] = field(default_factory=list)
    charged: list[Difference] = field(default_factory=list)
    """The differences that earn nothing. None, if the mistake touches no task that is marked."""

    @property
    def lead(self) -> Difference:
        return self.places[0]

    @property
    def differences(self) -> list[Difference]:
        return [*self.places, *self.consequences]

    @property
    def is_misconception(self) -> bool:
        return self.lead.group is not None and self.lead.group[0] == "misconception"


def gather(diagnosis: Diagnosis, marked: set[str]) -> list[Mistake]:
    """In the order in which a student should fix them."""
    mistakes: dict[Key, Mistake] = {}
    for place in diagnosis.mistakes:
        mistakes.setdefault(place.group or place.key, Mistake()).places.append(place)
    for difference, cause in diagnosis.causes.items():
        if difference is not cause:
            mistakes[cause.group or cause.key].consequences.append(difference)
    for mistake in mistakes.values():
        mistake.places.sort(key=_reporting_order)
        mistake.charged = [place for place in mistake.places if place.task in marked]
        # A mistake in unmarked work is charged where it first reaches marked work, or a wrong answer would pass.
        reached = [difference for difference in mistake.consequences if difference.task in marked]
        if reached and not mistake.charged:
            first = min(reached, key=lambda difference: (difference.order[0], difference.state is None))
            mistake.charged = [d for d in reached if d is first or (d.group and d.group == first.group)]
            mistake.consequences = [d for d in mistake.consequences if d not in mistake.charged]
    return list(mistakes.values())


def _reporting_order(place: Difference) -> tuple[bool, tuple[int, int], bool]:
    """What could not be read comes first. After that, within a state, what is written comes before what is absent."""
    return place.code != "entry-unreadable", place.order, place.effect == "omitted"
