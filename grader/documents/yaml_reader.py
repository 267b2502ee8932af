"""YAML through PyYAML's `compose`: strings only, with their lines, and keys given twice kept."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import chain, pairwise

import yaml

from grader.documents import yaml_repair
from grader.documents.characters import SOURCE_ARROW
from grader.documents.decoding import File
from grader.documents.errors import InputError, Remark
from grader.documents.limits import MAX_BYTES, MAX_DEPTH, too_deep
from grader.documents.nodes import Document, Items, Node, Pairs, Text, as_text, texts_on
from grader.documents.yaml_repair import unmasked
from grader.wording import quoted

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_RETRY_BUDGET = 1_500_000
"""Characters that may be parsed again while mending lines, after which the rest of a part is given up."""
_COMMENT = re.compile(r" *(#.*)")
_OWN_LINE = re.compile(rf"{SOURCE_ARROW}|[|\t]|^\w+ \S+ \w+$|^\w+$")
_KEY = r"[\"']?\w[\w .-]*[\"']? *:"
_LEFT_OPEN = "flow (?:sequence|mapping)|quoted scalar|simple key"
_LONGEST_KEY = 100
_PARSES_PER_MEND, _COST_OF_A_PARSE = 5, 500
"""What mending one line takes from the budget. Starting a parse costs as much as that many characters."""
_EXAMPLE_LENGTH = 20
_MASKED_BACKSLASH = yaml_repair.masked("\\")
_USUAL_LINE = 1_000
"""The values of a longer line are not remembered."""


@cache
def _without_tags(loader: type) -> type:
    """Every value is text here, so the time that PyYAML spends on choosing tags is saved."""
    # The parser calls all three for each node. This takes any arguments, gives an empty tag, and is not Python code.
    no_tag = "".format
    return type("Untagged", (loader,), dict.fromkeys(("resolve", "descend_resolver", "ascend_resolver"), no_tag))


def read(file: File) -> Document:
    return _Reader(*yaml_repair.disarm(file.text)).document()


class _Reader:
    def __init__(self, lines: list[str], repairs: list[Remark]) -> None:
        self._lines, self._repairs = lines, repairs
        self._losses: list[Remark] = []
        self._budget = _RETRY_BUDGET
        self._quoted: set[str] = set()
        self._offset = 0
        self._has_anchors = "&" in "".join(lines)

    def document(self) -> Document:
        whole = self._compose(self._lines)
        if isinstance(whole, yaml.MarkedYAMLError):
            number = min(_culprit(whole), len(self._lines) - 1)
            fault = _not_yaml(number, self._lines[number])
            root = self._part_by_part()
            if not root.entries:
                raise InputError(*fault)
            return Document(root, tuple(self._repairs), tuple(self._losses), fault)
        return Document(Text("", 1) if whole is None else self._tree(whole), tuple(self._repairs))

    def _compose(self, lines: list[str]) -> yaml.Node | yaml.MarkedYAMLError | None:
        try:
            node: yaml.Node | None = yaml.compose("\n".join(lines) + "\n", _without_tags(LOADER))
        except RecursionError:
            raise too_deep(None) from None
        except yaml.MarkedYAMLError as error:
            if "nesting depth" in str(error.problem):
                raise too_deep(self._offset + _culprit(error) + 1) from None
            return error
        except (yaml.YAMLError, ValueError, OverflowError):
            raise InputError(None, "the file holds a character that YAML forbids", "Save it as UTF-8.") from None
        return node

    def _part_by_part(self) -> Pairs:
        """Each top-level part alone, so that a fault in one cannot reach the others."""
        content = [(n, line) for n, line in enumerate(self._lines) if line.strip() and line.lstrip()[0] != "#"]
        margin = min((yaml_repair.indent_of(line) for _, line in content), default=0)
        starts = [n for n, line in content if re.match(_KEY, line[margin : margin + _LONGEST_KEY])]
        entries: list[tuple[Text, Node]] = []
        for start, end in pairwise([0, *starts, len(self._lines)]):
            self._offset = start
            part = self._mended(start, end)
            if isinstance(part, Pairs):
                entries += part.entries
            elif part is not None:
                self._lose(part.line - 1, self._lines[part.line - 1])
        return Pairs(tuple(entries), 1)

    def _mended(self, start: int, end: int) -> Node | None:
        lines = self._lines[start:end]
        result = self._compose(lines)
        while isinstance(result, yaml.MarkedYAMLError):
            number = min(_culprit(result), len(lines) - 1)
            while number and not lines[number].strip():
                number -= 1
            self._budget -= _PARSES_PER_MEND * (_COST_OF_A_PARSE + sum(map(len, lines)))
            if self._budget < 0:
                advice = "Too many lines have such faults, so the rest of this part was not read. Mend them first."
                self._losses.append(_not_yaml(start + number, lines[number])._replace(advice=advice))
                lines = lines[:number]
                result = self._compose(lines)
                break
            lines, result = self._mend(lines, number)
        self._lines[start : start + len(lines)] = lines
        return self._tree(result) if isinstance(result, yaml.Node) else None

    def _mend(self, lines: list[str], number: int) -> tuple[list[str], yaml.Node | yaml.MarkedYAMLError | None]:
        for replacement, advice in yaml_repair.rewrites(lines, number):
            attempt = lines[:number] + replacement + lines[number + len(replacement) :]
            result = self._compose(attempt)
            if not isinstance(result, yaml.MarkedYAMLError) or _culprit(result) > number:
                problem = f"{quoted(unmasked(lines[number]))} is not valid YAML, and was read as it seems to be meant"
                self._repairs.append(Remark(self._offset + number + 1, problem, advice))
                return attempt, result
        self._lose(self._offset + number, lines[number])
        end = yaml_repair.end_of_entry(lines, number)
        lines = lines[:number] + [""] * (end - number) + lines[end:]
        return lines, self._compose(lines)

    def _lose(self, number: int, line: str) -> None:
        self._losses.append(_not_yaml(number, line))

    def _tree(self, root: yaml.Node) -> Node:
        if self._has_anchors and _expanded_size(root, {}, 0) > MAX_BYTES:
            problem = "its aliases (`*name`) expand to more than the limit of 2 MB"
            raise InputError(root.start_mark.line + self._offset + 1, problem, "Write the entries out instead.")
        return self._node(root, 0)

    def _node(self, node: yaml.Node, depth: int) -> Node:
        line = node.start_mark.line + self._offset + 1
        if isinstance(node, yaml.ScalarNode):
            return self._text(node, line)
        if depth == MAX_DEPTH:
            raise too_deep(line)
        source = self._lines[line - 1]
        is_simple = node.end_mark.line == node.start_mark.line and len(source) <= _USUAL_LINE and "#" not in source
        if isinstance(node, yaml.SequenceNode):
            values = self._on_one_line(node.value, line) if is_simple else None
            return Items(tuple(values or [self._node(e, depth + 1) for e in node.value]), line, bool(node.flow_style))
        # In `[A -> a : b]` YAML sees a mapping that has no braces of its own.
        braced = source[node.start_mark.column : node.start_mark.column + 1] in ("{", "&")
        if is_simple and (texts := self._on_one_line(chain.from_iterable(node.value), line)):
            return Pairs(tuple(zip(texts[::2], texts[1::2], strict=True)), line, braced)
        entries: list[tuple[Text, Node]] = []
        for key, value in node.value:
            entry = self._node(value, depth + 1)
            if key.value == "<<" and isinstance(entry, Pairs):
                entries += entry.entries
            else:
                if not value.value and isinstance(entry, Text) and not self._has_colon(key):
                    entry = entry._replace(rejoined=True)
                entries.append((as_text(self._node(key, depth + 1)), entry))
        return Pairs(tuple(entries), line, braced)

    def _on_one_line(self, nodes: Iterable[yaml.Node], line: int) -> list[Text] | None:
        """A flat row or list that needs no repair, as nearly all are. An alias would stand for another line's text."""
        written = [node.value for node in nodes]
        if self._has_anchors or set(map(type, written)) != {str}:
            return None
        source = self._lines[line - 1]
        may_be_masked = not source.isascii() or "\\" in source
        values = list(map(_without_repair, written)) if may_be_masked else written
        return texts_on(line, values) if all(values) else None

    def _has_colon(self, key: yaml.Node) -> bool:
        """Whether this is `{a: }`, an empty value, rather than the `r2` of `{a: s3, r2}`."""
        return self._lines[key.end_mark.line + self._offset][key.end_mark.column :].lstrip().startswith(":")

    def _text(self, node: yaml.ScalarNode, line: int) -> Text:
        value: str = node.value
        if value.isalnum() and not node.style and "#" not in self._lines[line - 1]:
            # Most values are a name, a symbol or an action, which need no repair.
            return Text(value, line)
        if node.style == "|":
            return Text(unmasked(value), line + 1, block=True)
        if node.style:
            if _MASKED_BACKSLASH in value:
                self._repair(line, "a backslash in double quotes was read as LaTeX", "Use single quotes around it.")
            return Text(unmasked(value), line)
        if symbol := yaml_repair.rescued_sign(value):
            advice = f"Put the text in quotes, as in `'{unmasked(value[:_EXAMPLE_LENGTH])}'`."
            self._repair(line, f"a bare {quoted(symbol)} means something else in YAML, and was read as text", advice)
        end = node.end_mark
        last = end.line + self._offset
        if last >= line:
            own = [unmasked(text).strip() for text in self._lines[line - 1 : last + 1]]
            own[0] = unmasked(self._lines[line - 1][node.start_mark.column :])
            if all(_OWN_LINE.search(text) for text in own if text) and own[-1] in unmasked(value):
                self._repair(line, "several lines of text have no `|` before them", "Put `|` after the colon above.")
                return Text("\n".join(own), line, block=True)
        source = self._lines[last] if last < len(self._lines) else ""
        comment = _COMMENT.match(source, end.column) if "#" in source else None
        return Text(unmasked(value), line, False, unmasked(comment[1]) if comment else "")

    def _repair(self, line: int, problem: str, advice: str) -> None:
        if problem not in self._quoted:
            self._quoted.add(problem)
            self._repairs.append(Remark(line, problem, advice))


@lru_cache(maxsize=8192)
def _without_repair(value: str) -> str:
    """Empty if it may need one."""
    return "" if yaml_repair.rescued_sign(value) or _MASKED_BACKSLASH in value else unmasked(value)


def _culprit(error: yaml.MarkedYAMLError) -> int:
    """The line at fault, from 0. A bracket or quote left open is noticed only lines later."""
    opened_earlier = re.search(_LEFT_OPEN, error.context or "")
    mark = (error.context_mark if opened_earlier else error.problem_mark) or error.context_mark
    return mark.line if mark else 0


def _not_yaml(number: int, line: str) -> Remark:
    advice = "Check the indentation, and that every bracket and quote is closed."
    return Remark(number + 1, f"{quoted(unmasked(line))} is not valid YAML", advice)


def _expanded_size(node: yaml.Node, known: dict[int, int], depth: int) -> int:
    if depth > MAX_DEPTH:
        raise too_deep(node.start_mark.line + 1)
    if isinstance(node, yaml.ScalarNode):
        return len(node.value) + 2
    if id(node) not in known:
        children = node.value if isinstance(node, yaml.SequenceNode) else [n for pair in node.value for n in pair]
        known[id(node)] = 2 + sum(_expanded_size(child, known, depth + 1) for child in children)
    return known[id(node)]
