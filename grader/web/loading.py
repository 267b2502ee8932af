"""An answer file as a draft. What has no field to go in is listed, never dropped in silence."""

from typing import Any

from grader.files.answer import parse_answer
from grader.files.exercise import AUTOMATON_KINDS, Exercise, Task
from grader.files.parts.classes import read_classes
from grader.files.parts.item_lists import read_item_task
from grader.files.parts.traces import trace_records
from grader.files.sheet import Part, Problem, Sheet
from grader.files.work import Work, read_work
from grader.notation.text import printable, quoted
from grader.reports.html import cell_as_written
from grader.web.drafts import Draft, DraftState, Record


def draft_of(exercise: Exercise, data: bytes) -> dict[str, Any]:
    """The draft with remarks on it, or else the other exercise that the file answers."""
    answer = parse_answer(data)
    if answer.exercise and answer.exercise.casefold() != exercise.id.casefold():
        return {"answers": printable(answer.exercise, 100)}
    sheet = Sheet(exercise, answer)
    work = read_work(sheet)
    states = _states(exercise, work)
    draft = Draft(student=answer.student or "")
    left_out = [f"Line {note.line}: {note.problem}." for note in sheet.notes.values()]
    tasks = {task.name: task for task in exercise.tasks}
    for name, part in sheet.parts.items():
        task = tasks.get(name, Task(name, name, 0))
        if task.ask not in AUTOMATON_KINDS:
            draft.tasks[name] = _value(task, part, work)
        for problem in part.problems:
            if not _keep(problem, task.ask, states):
                left_out.append(
                    f"Line {problem.line} was left out: {quoted(problem.found.text or problem.found.reason, 200)}."
                )
    draft.states = list(states.values())
    return {"draft": draft.model_dump(), "remarks": left_out}


def _states(exercise: Exercise, work: Work) -> dict[str, DraftState]:
    states = {name: DraftState(name=name) for name in (*work.states, *work.transitions, *work.table)}
    for name, written in work.states.items():
        states[name].items = "\n".join(exercise.writer.items(written.items))
    for name, row in work.transitions.items():
        states[name].transitions = {symbol: " / ".join(entry.cell.targets) for symbol, entry in row.cells.items()}
    for name, row in work.table.items():
        states[name].table = {
            symbol: cell_as_written(exercise.grammar, symbol, entry) for symbol, entry in row.cells.items()
        }
    return states


def _keep(problem: Problem, ask: str, states: dict[str, DraftState]) -> bool:
    """Put an unreadable entry in its field as it was typed, so that the student can mend it there."""
    if problem.state is None or not problem.found.text or ask not in AUTOMATON_KINDS:
        return False
    state = states.setdefault(problem.state, DraftState(name=problem.state))
    if ask == "states":
        state.items = f"{state.items}\n{problem.found.text}".strip()
    elif problem.symbol:
        (state.table if ask == "table" else state.transitions)[problem.symbol] = problem.found.text
    return ask == "states" or bool(problem.symbol)


def _value(task: Task, part: Part, work: Work) -> str | Record | list[Record]:
    writer = part.sheet.exercise.writer
    match task.ask:
        case "rules":
            return "\n".join(f"{rule.number}: {writer.production(rule.production)}" for rule in work.rules)
        case "first" | "follow":
            sets = work.first if task.ask == "first" else work.follow
            return {symbol: "{" + ", ".join(writer.ordered(entry.members)) + "}" for symbol, entry in sets.items()}
        case "class":
            return {
                method: "yes" if verdict else "no" for method, (verdict, _) in read_classes(part, task.methods).items()
            }
        case "conflicts":
            rows = [
                {"state": conflict.state, "symbol": conflict.symbol or "", "kind": kind}
                for conflict in work.conflicts or ()
                for kind in sorted(conflict.kinds)
            ]
            return "none" if work.conflicts == [] else rows
        case "trace":
            records = [record for node in part.nodes for _, record in trace_records(part, node)]
            return [
                {column: text for column, text in record.items() if column not in ("", "step")} for record in records
            ]
    items = read_item_task(part, may_be_empty=True)
    return "" if items is None else "\n".join(writer.items(items)) or ("" if part.problems else "none")
