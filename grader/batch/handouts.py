"""Which variants of an exercise were handed to which student."""

from collections.abc import Iterable, Sequence

from grader.batch.identities import Identity, match
from grader.batch.students import Student
from grader.documents.errors import InputError
from grader.exercises.exercise import Exercise
from grader.exercises.library import Header, Library
from grader.wording import LINE, quoted


def handed_to(identities: Sequence[Identity], variants: Sequence[Header]) -> dict[int, Header]:
    """For each identity that is surely named in one of these variants of one exercise, which."""
    assigned = [header for header in variants if header.assigned_to]
    listed = [Identity(header.assigned_to[0], header.assigned_to[1:]) for header in assigned]
    return {index: assigned[position] for index, position in match(identities, listed).items()}


def assign_variants(students: Sequence[Student], library: Library, roster: Sequence[Identity]) -> None:
    """Set `handed` for each student. The roster may link a download's name to a variant's id."""
    by_model: dict[str, list[Header]] = {}
    for header in library.headers():
        if header.assigned_to:
            by_model.setdefault(header.variant_of, []).append(header)
    if not by_model:
        return
    identities = [student.identity for student in students]
    for index, position in match(identities, roster).items():
        ids = (*roster[position].ids, *identities[index].ids)
        identities[index] = identities[index]._replace(name=roster[position].name, ids=ids)
    # Each exercise is matched alone, since its roster may have spelled the names another way.
    for variants in by_model.values():
        for index, header in handed_to(identities, variants).items():
            students[index].handed += (header.id,)


def refuse_unlike(first: Exercise, others: Iterable[Exercise]) -> None:
    """Variants share a gradebook column, so they must share their tasks and points."""
    for other in others:
        if [(t.name, t.points, t.bonus) for t in other.tasks] != [(t.name, t.points, t.bonus) for t in first.tasks]:
            problem = f"its tasks or points differ from those of {quoted(first.file, LINE)}, in the same column"
            raise InputError(None, problem, "Give both the same, or use another id for the changed one.", other.file)
