"""A trace's rows as text, from mappings, lists or lines."""

from collections.abc import Iterator

from grader.answers.entries import pairs_of
from grader.answers.inputs import InputReader
from grader.answers.part import FORMS as PLAIN_FORMS
from grader.answers.part import Part, texts_in
from grader.answers.trace_columns import ROLES, Record, TraceColumns
from grader.documents.blocks import Line
from grader.documents.characters import plain_key
from grader.documents.nodes import Items, Node, Pairs, Text, as_text
from grader.lr.parser import MAX_STEPS
from grader.notation.text import Unreadable


class RecordReader:
    def __init__(self, part: Part, inputs: InputReader, columns: TraceColumns) -> None:
        self._part, self._context, self._inputs, self._columns = part, part.context, inputs, columns
        self._has_records = False

    def read(self) -> list[Record]:
        records = [record for node in self._part.nodes for record in self._records(node, is_plain=False)]
        if len(records) > MAX_STEPS:
            reason = f"the trace has more than the limit of {MAX_STEPS:,} steps"
            self._part.doubt_with(Unreadable("", reason, "Check that it ends."), records[MAX_STEPS].line)
        return records[:MAX_STEPS]

    def _records(self, node: Node, is_plain: bool) -> Iterator[Record]:
        if texts := texts_in(node):
            yield from self._columns.of_lines(self._part.lines(texts))
            return
        node = node if is_plain else self._part.plain(node)
        if isinstance(node, Pairs) and any(plain_key(key.value) in ROLES for key, _ in node.entries):
            given = {ROLES.get(plain_key(key.value), ""): _cell_text(value) for key, value in pairs_of(node)}
            if "" in given:
                self._context.note(node.line, "a trace has a column that was not marked", PLAIN_FORMS["trace"])
            if not self._has_records:
                self._inputs.learn_lexemes([given.get("input", "")])
            self._has_records = True
            action = (given["action"],) if "action" in given else None
            yield Record(
                node.line, given.get("stack"), given.get("symbols"), given.get("input"), action, given.get("goto", "")
            )
            return
        entries = [value for _, value in pairs_of(node)] if isinstance(node, Pairs) else getattr(node, "entries", ())
        lists = [[_cell_text(cell) for cell in entry.entries] for entry in entries if isinstance(entry, Items)]
        lines = [entry.line for entry in entries if isinstance(entry, Items)]
        if lists:
            yield from self._columns.of_rows([(Line(" | ".join(c), n), c) for n, c in zip(lines, lists, strict=True)])
        others = [entry for entry in entries if not isinstance(entry, Items)]
        for entry in (
            [Items(tuple(others), node.line)] if others and all(isinstance(e, Text) for e in others) else others
        ):
            yield from self._records(entry, is_plain=True)


def _cell_text(node: Node) -> str:
    if isinstance(node, Items):
        return " ".join(as_text(entry).value for entry in node.entries)
    text = as_text(node)
    is_symbols = text.comment and not any(len(word) > 2 and word.isalpha() for word in text.comment.split())
    return f"{text.value} {text.comment}" if is_symbols else text.value
