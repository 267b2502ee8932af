"""Differences gathered into the mistakes that a report shows."""

from collections.abc import Hashable, Set
from dataclasses import dataclass, field

from grader.exercises.exercise import Exercise
from grader.marking.differences import Difference, Nature
from grader.marking.judging import Diagnosis


@dataclass(eq=False)
class Mistake:
    places: list[Difference] = field(default_factory=list)
    """Where it was made. The first is the one to report."""
    consequences: list[Difference] = field(default_factory=list)
    charged: list[Difference] = field(default_factory=list)
    """The differences that earn nothing. None, if the mistake touches no task that has points."""
    is_counted: bool = False
    """Whether it is charged in a required task, and so makes the answer wrong."""
    hides_too_much: bool = False
    """Whether so little work is shown that what it hides is not wholly forgiven. Scoring finds that out."""

    @property
    def lead(self) -> Difference:
        return self.places[0]

    @property
    def differences(self) -> list[Difference]:
        return list(dict.fromkeys([*self.places, *self.charged, *self.consequences]))

    @property
    def nature(self) -> Nature:
        return self.lead.theme.nature if self.lead.theme else "slip"

    @property
    def idea(self) -> str | None:
        """The key of the idea behind it, if one was named."""
        return self.lead.wording if self.lead.theme and self.lead.theme.key == self.lead.wording else None


def gather(diagnosis: Diagnosis, exercise: Exercise) -> list[Mistake]:
    """In the order in which a student should fix them."""
    mistakes: dict[Hashable, Mistake] = {}
    for place in diagnosis.mistakes:
        mistakes.setdefault(place.theme or place.slip, Mistake()).places.append(place)
    unearned = set()
    for difference, cause in diagnosis.causes.items():
        if difference is not cause:
            mistakes[cause.theme or cause.slip].consequences.append(difference)
            if cause.carries == "nowhere" or (cause.carries != "anywhere" and difference.key[0] in ("first", "follow")):
                unearned.add(difference)
    required = {task.name for task in exercise.tasks if task.is_required}
    bonus = {task.name for task in exercise.tasks if task.bonus and task.points}
    for mistake in mistakes.values():
        mistake.places.sort(key=_reporting_order)
        _charge(mistake, required, unearned)
        mistake.is_counted = bool(mistake.charged)
        _charge(mistake, bonus, unearned)
    return list(mistakes.values())


def _charge(mistake: Mistake, tasks: Set[str], unearned: Set[Difference]) -> None:
    mistake.charged += [place for place in mistake.places if place.task in tasks and place.is_asked]
    reached = [difference for difference in mistake.consequences if difference.task in tasks and difference.is_asked]
    charged = {difference for difference in reached if difference in unearned}
    # A mistake in other work is charged where it first reaches these tasks, or a wrong answer would pass.
    if reached and not mistake.charged:
        first = min(reached, key=lambda difference: (difference.order[0], difference.state is None))
        charged = {*charged, *(difference for difference in reached if difference.slip == first.slip)}
    if charged:
        mistake.charged += [difference for difference in reached if difference in charged]
        mistake.consequences = [difference for difference in mistake.consequences if difference not in charged]


def _reporting_order(place: Difference) -> tuple[bool, bool, tuple[int, int], bool]:
    """What could not be read comes first. After that, within a state, what is written comes before what is absent."""
    return place.code != "entry-unreadable", not place.is_asked, place.order, place.effect == "omitted"
