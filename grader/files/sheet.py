"""An answer laid beside its exercise: which part answers which task, and what reading each part turned up."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import NamedTuple, TypeVar

from grader.files.answer import Answer
from grader.files.errors import InputError, Remark
from grader.files.exercise import SINGLE_KINDS, Exercise
from grader.files.limits import MAX_ANSWER_STATES
from grader.files.nodes import Node, Pairs, Text, as_text, is_blank
from grader.files.shapes import well_formed
from grader.lr.grammar import Symbol
from grader.notation.cells import CellReader
from grader.notation.spellings import PART_KEYS
from grader.notation.states import StateNames
from grader.notation.text import MAX_ENTRY, Unreadable, did_you_mean, listed, plain_key, quoted

T = TypeVar("T")
_TRAILING_COMMENT = re.compile(r"\s(?:#|//)")


_ASIDE = re.compile(r"\s\([^()]*\)\s*$|, (?:new|already known)\s*$")
_MAY_HAVE_REMARK = re.compile(r"#|//|\)\s*$|new|known")
_PROSE = re.compile(r"[A-Za-z][A-Za-z ,'|]*[.!:]?[ |]*")


class Problem(NamedTuple):
    """An entry that could not be read."""

    found: Unreadable
    line: int
    state: str | None = None
    symbol: Symbol | None = None


@dataclass
class Part:
    sheet: "Sheet"
    name: str
    line: int
    nodes: list[Node] = field(default_factory=list)
    """More than one if the key was given twice."""
    problems: list[Problem] = field(default_factory=list)

    def problem(self, found: Unreadable, line: int, state: str | None = None, symbol: Symbol | None = None) -> None:
        if symbol is None and _PROSE.fullmatch(found.text.strip()) and len(self._words(found.text)) > 1:
            self.pass_over(found.text.strip(" |"), line)
        else:
            self.problems.append(Problem(found, line, state, symbol))

    def pass_over(self, remark: str, line: int) -> None:
        self.sheet.note(line, f"{quoted(remark)} was taken as a remark, and was not marked", "Start a remark with `#`.")

    def _words(self, text: str) -> list[str]:
        """The words in a text that cannot be the grammar's symbols."""
        words = re.findall(r"[A-Za-z]{3,}", text[:1000])
        return [word for word in words if isinstance(self.sheet.alphabet.string(word), Unreadable)]

    def misshapen(self, node: Node, advice: str, state: str | None = None) -> None:
        self.problem(
            Unreadable(as_text(node).value, "it does not have the form of this part", advice), node.line, state
        )

    def read(self, text: Text, reader: Callable[[str], T], is_clean: Callable[[T], bool] | None = None) -> T:
        """Read a line that may end in a remark. Since `#` and `(` may be symbols, the longest clean reading wins."""
        if not text.comment and not _MAY_HAVE_REMARK.search(text.value):
            return reader(text.value)
        whole = f"{text.value} {text.comment}".strip()
        cuts = [match.start() for match in _TRAILING_COMMENT.finditer(" " + whole)][:4]
        cuts = cuts if text.block or not text.value else [cut for cut in cuts if cut]
        if aside := _ASIDE.search(whole[:MAX_ENTRY]):
            cuts += [aside.start()] if self._words(aside[0]) or aside[0].startswith(",") else []
        readings = [
            (candidate, reader(candidate))
            for candidate in (whole, *(whole[:cut] for cut in sorted(cuts, reverse=True)))
        ]
        is_clean = is_clean or (lambda found: not isinstance(found, Unreadable))
        chosen, found = next((reading for reading in readings if is_clean(reading[1])), readings[0])
        if len(chosen.strip()) > len(text.value.strip()) and is_clean(found):
            problem = "YAML takes `#` for the start of a comment, but here it was read as a symbol"
            self.sheet.note(text.line, problem, "Put the whole entry in quotes.")
        return found


def content_lines(text: Text) -> Iterator[Text]:
    """The lines of a text, less comments and code fences."""
    for line in text.lines():
        stripped = line.value.strip()
        is_comment = line.block and re.match(r"#(?!\s*[:=|,;\t])|//|```", stripped)
        if (stripped or line.comment) and not is_comment:
            yield line


class Sheet:
    def __init__(self, exercise: Exercise, answer: Answer) -> None:
        self.exercise, self.answer = exercise, answer
        self.alphabet, self.item_reader = exercise.alphabet, exercise.item_reader
        self.names = StateNames()
        self.cell_reader = CellReader(self.item_reader, self.names)
        self.notes: dict[str, Remark] = {remark.problem: remark for remark in answer.document.repairs}
        self.parts: dict[str, Part] = {}
        self._kinds = {self.name_for(kind): kind for kind in SINGLE_KINDS} | exercise.asks
        self._assign_parts()

    def name_for(self, kind: str) -> str:
        task = self.exercise.task_asking(kind)
        return task.name if task else kind

    def note(self, line: int | None, problem: str, advice: str) -> None:
        self.notes.setdefault(problem, Remark(line, problem, advice))

    def define_state(self, name: Text, part: str) -> str:
        state = self.names.define(name.value, part)
        self.count_states(name.line)
        return state

    def count_states(self, line: int) -> None:
        if len(self.names) > MAX_ANSWER_STATES:
            problem = f"the answer has more than the limit of {MAX_ANSWER_STATES:,} states"
            raise InputError(line, problem, "Check that equal item sets have one name.")

    def _assign_parts(self) -> None:
        keys = {plain_key(k): self.name_for(kind) for kind in SINGLE_KINDS for k in (kind, *PART_KEYS.get(kind, ()))}
        asks = [task.ask for task in self.exercise.tasks]
        keys |= {task.ask: task.name for task in self.exercise.tasks if asks.count(task.ask) == 1}
        keys |= {plain_key(task.name): task.name for task in self.exercise.tasks}
        written = {plain_key(key.value) for key, _ in self.answer.parts}
        unanswered = [t.name for t in self.exercise.tasks if t.name not in {keys.get(key) for key in written}]
        for key, node in self.answer.parts:
            name = keys.get(plain_key(key.value))
            if name is None and plain_key(key.value) in ("action", "goto") and "action" in written:
                name, node = self.name_for("table"), Pairs(((key, node),), key.line)
            elif name in self.parts:
                problem = f"{quoted(key.value)} is given twice, here and on line {self.parts[name].line}"
                self.note(key.line, problem, "Both were read. Put them together.")
            if name := name or self._misspelt(key, unanswered):
                self._add(name, key, node)
        if not self.parts and self.answer.exercise is None:
            tasks = listed(quoted(task.name) for task in self.exercise.tasks)
            raise InputError(1, "the file answers none of the tasks", f"Its keys should be {tasks}.")
        for loss in self.answer.document.losses:
            self._place(loss)

    def _misspelt(self, key: Text, unanswered: list[str]) -> str | None:
        typed = plain_key(key.value)[:100]
        for name in unanswered:
            same_number = re.findall(r"\d+", typed) == re.findall(r"\d+", name)
            if same_number and SequenceMatcher(None, typed, plain_key(name)).ratio() >= 0.8:
                self.note(
                    key.line, f"{quoted(key.value)} is not a task", f"Did you mean {quoted(name)}? It was read so."
                )
                return name
        tasks = [task.name for task in self.exercise.tasks]
        otherwise = f"The tasks are {listed(map(quoted, tasks))}. If it belongs to the part above, indent it."
        advice = did_you_mean(key.value, [*tasks, "exercise", "student"], otherwise)
        self.note(key.line, f"{quoted(key.value)} is not a task, and was not marked", advice)
        return None

    def _add(self, name: str, key: Text, node: Node) -> None:
        part = self.parts.setdefault(name, Part(self, name, key.line))
        kind = self._kinds[name]
        node = well_formed(kind, node, lambda entry: part.misshapen(entry, "It is nested too deeply. Remove a level."))
        if not is_blank(node) and not (isinstance(node, Text) and node.value in ("null", "~")):
            part.nodes.append(node)

    def _place(self, loss: Remark) -> None:
        """A lost line counts against the part in which it stands."""
        above = [key.line for key, _ in self.answer.parts if key.line <= (loss.line or 0)]
        part = next((part for part in self.parts.values() if above and part.line == above[-1]), None)
        if part:
            part.problem(Unreadable("", loss.problem, loss.advice), loss.line or part.line)
        else:
            self.note(*loss)
