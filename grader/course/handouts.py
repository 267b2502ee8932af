"""Which variants of an exercise were handed to which student."""

from collections.abc import Sequence

from grader.course.people import Person, match
from grader.course.students import Student
from grader.files.library import Library


def assign_variants(students: Sequence[Student], library: Library, roster: Sequence[Person]) -> None:
    """Set `own` for each student whom a variant names. The roster may link a download's name to a variant's id."""
    handed: dict[Person, list[str]] = {}
    for header in library.headers():
        if header.assigned_to:
            name, *ids = header.assigned_to
            handed.setdefault(Person(name, tuple(ids)), []).append(header.id)
    if not handed:
        return
    senders = [student.sender for student in students]
    for index, person in match(senders, roster).items():
        senders[index] = senders[index]._replace(name=roster[person].name, ids=roster[person].ids)
    people = list(handed)
    for index, person in match(senders, people).items():
        students[index].own = tuple(handed[people[person]])
