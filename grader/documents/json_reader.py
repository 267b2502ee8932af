"""JSON, parsed as JSON, with a line for each value."""

import json
import re
from collections.abc import Iterator

from grader.documents import yaml_reader
from grader.documents.decoding import File
from grader.documents.errors import InputError, Remark
from grader.documents.limits import MAX_DEPTH, too_deep
from grader.documents.nodes import Document, Items, Node, Pairs, Text
from grader.documents.yaml_repair import keep_backslashes

_COMMENT_LINE = re.compile(r"^[ \t]*(?://|#(?!:)).*", re.MULTILINE)
_OPENS_WITH_BRACKET = re.compile(rf"(?:{_COMMENT_LINE.pattern}+|\s)*+[{{\[]", re.MULTILINE)
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_TOKEN = re.compile(rf'{_STRING}|[\[\]{{}}]|[^\s,:\[\]{{}}"]+|".*')
_STRING_OR_TRAILING_COMMA = re.compile(rf'({_STRING})|,(?=\s*[\]}}])|".*')


class _Object(list[tuple[str, object]]):
    """A JSON object with all of its pairs, even those that repeat a key."""


def read(file: File) -> Document | None:
    if not _OPENS_WITH_BRACKET.match(file.text):
        return None
    uncommented = _COMMENT_LINE.sub("", file.text)
    try:
        return _document(uncommented)
    except InputError as json_error:
        # YAML may be written in braces too. If that reading needs any mending, the file was meant as JSON.
        try:
            document = yaml_reader.read(file) if "limit" not in json_error.problem else None
        except InputError:
            document = None
        in_braces = uncommented.lstrip().startswith("{")
        if document is None or document.first_fault or not in_braces or file.text.count('":') > 1:
            raise json_error from None
        return document


def _document(text: str) -> Document:
    repairs: dict[str, Remark] = {}

    def repair(match: re.Match[str]) -> str:
        if match[0] == ",":
            fixed, problem, advice = " ", "JSON allows no comma after the last entry", "Remove it."
        else:
            fixed = keep_backslashes(match[0], "\\\\")
            problem, advice = "a backslash was read as LaTeX, not as a JSON escape", "Write it twice: `\\\\`."
        if fixed != match[0] and problem not in repairs:
            repairs[problem] = Remark(text.count("\n", 0, match.start()) + 1, problem, advice)
        return fixed

    repaired = _STRING_OR_TRAILING_COMMA.sub(repair, text)
    lines = list(_lines_of_values(repaired))
    try:
        data = json.loads(
            repaired, object_pairs_hook=_Object, parse_int=str, parse_float=str, parse_constant=str, strict=False
        )
    except json.JSONDecodeError as error:
        problem = f"this is not valid JSON ({error.msg.removesuffix(' at').lower()})"
        raise InputError(error.lineno, problem, "Check the quotes, commas and brackets here and just above.") from None
    return Document(_node(data, iter(lines)), tuple(repairs.values()))


def _lines_of_values(text: str) -> Iterator[int]:
    """The line on which each key and value starts, in the order of the file."""
    depth = 0
    for line, content in enumerate(text.split("\n"), 1):
        for token in _TOKEN.findall(content):
            if token in ("]", "}"):
                depth -= 1
                continue
            depth += token in ("[", "{")
            if depth > MAX_DEPTH:
                raise too_deep(line)
            yield line


def _node(value: object, lines: Iterator[int]) -> Node:
    line = next(lines, 1)
    if isinstance(value, _Object):
        return Pairs(tuple((Text(key, next(lines, 1)), _node(entry, lines)) for key, entry in value), line, flow=True)
    if isinstance(value, list):
        return Items(tuple(_node(entry, lines) for entry in value), line)
    return Text("" if value is None else value if isinstance(value, str) else json.dumps(value), line)
