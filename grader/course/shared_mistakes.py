"""Students who share several rare mistakes. It is something to look at, never a verdict."""

from collections import Counter
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from grader.course.results import Slip
from grader.course.students import Mark, Student

_NOT_TELLING = ("task-unanswered", "lookaheads-omitted", "row-missing", "class-wrong")
_LARGE_CLASS = 200


class Group(NamedTuple):
    students: list[Student]
    slips: list[tuple[Slip, int, int]]
    """Each shared mistake, with how many in the group and how many in the class made it."""


def sharing_groups(marks: Mapping[Student, Mark]) -> list[Group]:
    students = list(marks)
    slips = [
        {s.fingerprint: s for s in marks[student].result.slips if not s.is_misconception and s.code not in _NOT_TELLING}
        for student in students
    ]
    holders: dict[str, list[int]] = {}
    for index, own in enumerate(slips):
        for fingerprint in own:
            holders.setdefault(fingerprint, []).append(index)
    most = min(max(4, len(students) // 20), max(2, len(students) // 2), 25)
    rare = {fingerprint: who for fingerprint, who in holders.items() if 1 < len(who) <= most}
    # In a large class some pairs share two mistakes by chance.
    several = 2 if len(students) <= _LARGE_CLASS else 3
    group_of: dict[int, set[int]] = {}
    for (one, other), shared in Counter(pair for who in rare.values() for pair in combinations(who, 2)).items():
        teammates = marks[students[one]].entry == marks[students[other]].entry
        if shared >= several and 2 * shared >= min(len(slips[one]), len(slips[other])) and not teammates:
            members = group_of.get(one, {one}) | group_of.get(other, {other})
            group_of |= dict.fromkeys(members, members)
    groups = []
    for indices in sorted({tuple(sorted(members)) for members in group_of.values()}):
        counts = Counter(fingerprint for index in indices for fingerprint in slips[index] if fingerprint in rare)
        examples = {fingerprint: slip for index in indices for fingerprint, slip in slips[index].items()}
        evidence = [(examples[key], count, len(rare[key])) for key, count in counts.items() if count > 1]
        groups.append(Group([students[index] for index in indices], evidence))
    return sorted(groups, key=lambda group: -len(group.slips))
