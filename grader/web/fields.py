"""Which of the site's fields each finding concerns."""

from typing import Any

from grader.files.documents import parse_document
from grader.files.nodes import Items, Pairs
from grader.marking.report import Place, Report
from grader.notation.states import StateNames
from grader.web.drafts import Draft

Field = list[str | int]
"""A path into the draft, such as ["states", 2, "table", "a"]."""


def marked_fields(report: Report, draft: Draft, answer_file: str) -> list[dict[str, Any]]:
    locator = _Locator(report, draft, answer_file)
    marked = []
    for number, finding in enumerate(report.mistakes, 1):
        for position, place in enumerate((finding.place, *finding.consequences)):
            if field := locator.field(place):
                kind = "consequence" if place.kind == "consequence" else "mistake"
                text = "" if position else " ".join(filter(None, (finding.message, finding.hint, finding.solution)))
                marked.append({"field": field, "kind": kind, "finding": number, "text": text})
    return marked


class _Locator:
    def __init__(self, report: Report, draft: Draft, answer_file: str) -> None:
        self._asks = {task.name: task.ask for task in report.exercise.tasks} if report.exercise else {}
        self._draft = draft
        self._names = StateNames()
        self._states = {self._names.define(s.name, "states"): n for n, s in enumerate(draft.states) if not s.is_blank}
        root = parse_document(answer_file.encode()).root
        parts = root.entries if isinstance(root, Pairs) else ()
        self._row_lines = {
            key.value: [row.line for row in part.entries] for key, part in parts if isinstance(part, Items)
        }

    def field(self, place: Place) -> Field | None:
        if place.task is None:
            return None
        ask = self._asks.get(place.task, place.task)
        if ask in ("states", "transitions", "table"):
            index = self._states.get(self._names.find(place.state or "") or "")
            if index is None:
                return ["tasks", place.task] if place.kind != "consequence" else None
            if ask == "states":
                return ["states", index, "items"] if place.kind != "consequence" or not place.symbol else None
            return ["states", index, ask, *([place.symbol] if place.symbol else [])]
        value = self._draft.tasks.get(place.task)
        if isinstance(value, list):
            rows = [index for index, row in enumerate(value) if "".join(row.values()).strip()]
            above = sum(line <= (place.line or 0) for line in self._row_lines.get(place.task, ()))
            if 0 < above <= len(rows):
                return ["tasks", place.task, rows[above - 1]]
        return ["tasks", place.task, *([place.symbol] if place.symbol and isinstance(value, dict) else [])]
