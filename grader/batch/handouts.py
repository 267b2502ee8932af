"""Handing a variant of an exercise to each student, and knowing later whose it is."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from grader.batch.identities import Identity, match
from grader.batch.students import Student
from grader.documents.errors import InputError
from grader.exercises.exercise import Exercise
from grader.exercises.library import Header, Library
from grader.exercises.reading import read_exercise
from grader.saving import file_stem
from grader.variants.generate import Variant, generate
from grader.variants.likeness import structure
from grader.wording import LINE, quoted

_MODEL_IN_ID, _STUDENT_IN_ID = 40, 55
"""Together they fit in an id, which has at most 100 characters."""


def hand_out(model: Exercise, seed: str, roster: list[Identity], folder: Path) -> list[Variant]:
    """One for each who has none in the folder yet. It depends on the seed, their id or name, and the others made."""
    headers = [h for h in Library(folder).headers() if h.variant_of == model.column] if folder.is_dir() else []
    earlier = [read_exercise(header.path) for header in headers]
    refuse_unlike(model, earlier)
    served = _handed_to(roster, headers)
    used = {structure(exercise.grammar.productions[1:]) for exercise in earlier}
    variants: dict[str, Variant] = {}
    for identity in (identity for index, identity in enumerate(roster) if index not in served):
        stem = file_stem(" ".join(dict.fromkeys([identity.name, *identity.ids[:1]])))
        name = f"{model.column[:_MODEL_IN_ID]}-{stem[:_STUDENT_IN_ID]}"
        if name in variants:
            raise InputError(identity.line, "this student cannot be told from an earlier one", "Add a column of ids.")
        variants[name] = generate(
            model, f"{seed} {(identity.ids or [identity.name])[0]}", name, (identity.name, *identity.ids), used
        )
        used.add(variants[name].structure)
    return list(variants.values())


def _handed_to(identities: Sequence[Identity], variants: Sequence[Header]) -> dict[int, Header]:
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
        for index, header in _handed_to(identities, variants).items():
            students[index].handed += (header.id,)


def refuse_unlike(first: Exercise, others: Iterable[Exercise]) -> None:
    """Variants share a gradebook column, so they must share their tasks and points."""
    for other in others:
        if [(t.name, t.points) for t in other.tasks] != [(t.name, t.points) for t in first.tasks]:
            problem = f"its tasks or points differ from those of {quoted(first.file, LINE)}, in the same column"
            raise InputError(None, problem, "Give both the same, or use another id for the changed one.", other.file)
