"""A draft: what is typed in the site's fields, as the browser stores it. And the answer file that it stands for."""

from typing import Literal

from pydantic import BaseModel, ValidationError

from grader.documents.errors import InputError
from grader.exercises.exercise import Exercise
from grader.lessons.solution_formats import answer_yaml
from grader.wording import quoted

Record = dict[str, str]


class DraftState(BaseModel):
    name: str = ""
    items: str = ""
    transitions: Record = {}
    table: Record = {}

    @property
    def is_blank(self) -> bool:
        return not "".join([self.items, *self.transitions.values(), *self.table.values()]).strip()


class Draft(BaseModel):
    version: Literal[1] = 1
    student: str = ""
    states: list[DraftState] = []
    tasks: dict[str, str | Record | list[Record]] = {}
    """Text for lists of items and rules, a record for sets and verdicts, and rows for conflicts and traces."""

    @classmethod
    def read(cls, data: bytes) -> "Draft":
        try:
            return cls.model_validate_json(data)
        except ValidationError:
            raise InputError(None, "this is not a draft of this site", "Reload the page.") from None

    def named_states(self) -> dict[str, DraftState]:
        named: dict[str, DraftState] = {}
        for state in (state for state in self.states if not state.is_blank):
            name = state.name.strip()
            if not name or name in named:
                problem = f"two states are called {quoted(name)}" if name else "a state has no name"
                raise InputError(None, problem, "Give each state its own name.")
            named[name] = state
        return named

    def answer_file(self, exercise: Exercise) -> str:
        states = self.named_states()
        automaton: dict[str, dict[str, object]] = {
            "states": {name: _lines(state.items) for name, state in states.items()},
            "transitions": {name: _filled(state.transitions) for name, state in states.items()},
            "table": {name: _filled(state.table) for name, state in states.items()},
        }
        parts: dict[str, object] = {"exercise": exercise.id, "student": self.student.strip()}
        for kind, rows in automaton.items():
            task = exercise.task_asking(kind)
            parts[task.name if task else kind] = {name: row for name, row in rows.items() if row}
        for name, value in self.tasks.items():
            if isinstance(value, list):
                parts.setdefault(name, [row for row in value if _filled(row)])
            else:
                parts.setdefault(name, _lines(value) if isinstance(value, str) else _filled(value))
        return answer_yaml({name: part for name, part in parts.items() if part})


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


def _filled(record: Record) -> Record:
    return {key: text.strip() for key, text in record.items() if text.strip()}
