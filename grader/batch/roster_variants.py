"""A variant of an exercise for each student on a roster."""

from pathlib import Path

from grader.batch.handouts import handed_to, refuse_unlike
from grader.batch.identities import Identity
from grader.documents.errors import InputError
from grader.exercises.exercise import Exercise
from grader.exercises.library import Library
from grader.exercises.reading import read_exercise
from grader.saving import file_stem
from grader.variants.generate import Variant, generate
from grader.variants.likeness import structure

_MODEL_IN_ID, _STUDENT_IN_ID = 40, 55
"""Together they fit in an id, which has at most 100 characters."""


def hand_out(model: Exercise, seed: str, roster: list[Identity], folder: Path) -> list[Variant]:
    """One for each who has none in the folder yet. It depends on the seed, their id or name, and the others made."""
    headers = [h for h in Library(folder).headers() if h.variant_of == model.column] if folder.is_dir() else []
    earlier = [read_exercise(header.path) for header in headers]
    refuse_unlike(model, earlier)
    served = handed_to(roster, headers)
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
