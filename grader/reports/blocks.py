"""A document of headings, paragraphs and tables, and its plain-text and Markdown forms."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tabulate import tabulate

WIDTH = 80
_PLACE_OR_CODE = r"[\[(][^\s\])`]+, `[^`]*`[\])]|`[^`]*`"
_MARKDOWN_SIGN = r"[\\*_\[\]<>|~$&!]|^(?:[#+=-])"
_STARTS_A_LINK = r"(@|#|(?<=www)\.|:)(?=[\w/])"
_UNBROKEN = 60
"""Code that is shorter than this is kept on one line."""


class Heading(NamedTuple):
    text: str
    level: int = 2


class Paragraph(NamedTuple):
    text: str
    """Backticks enclose code."""


class Grid(NamedTuple):
    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()


Block = Heading | Paragraph | Grid


def wrap(text: str, first: str = "", rest: str | None = None) -> str:
    """Lines of 80 columns. A short piece of code stays on one line."""
    glued = re.sub(_PLACE_OR_CODE, lambda m: m[0].replace(" ", "\0") if len(m[0]) < _UNBROKEN else m[0], text)
    indent = " " * len(first) if rest is None else rest
    filled = textwrap.fill(
        glued, WIDTH, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )
    return filled.replace("\0", " ")


def table_text(grid: Grid, indent: str = "  ") -> str:
    style = "simple" if grid.header else "plain"
    parts = [
        tabulate(part.rows, part.header, style, disable_numparse=True) for part in _fitting(grid, WIDTH - len(indent))
    ]
    return "\n\n".join("\n".join((indent + line).rstrip() for line in part.split("\n")) for part in parts)


def _fitting(grid: Grid, width: int) -> Iterator[Grid]:
    """A table that is too wide, as several that each repeat its first column."""
    if not grid.header:
        yield from _stacked(grid, width)
        return
    widths = [max([len(title) + 2, *(len(row[n]) for row in grid.rows)]) + 2 for n, title in enumerate(grid.header)]
    start = 1
    while start < len(widths):
        end = start + 1
        while end < len(widths) and widths[0] + sum(widths[start : end + 1]) - 2 <= width:
            end += 1
        yield Grid([[row[0], *row[start:end]] for row in grid.rows], [grid.header[0], *grid.header[start:end]])
        start = end


def _stacked(grid: Grid, width: int) -> Iterator[Grid]:
    """Without a header, the last column moves to lines of its own when there is no room for it."""
    widths = [max(map(len, column)) + 2 for column in zip(*grid.rows, strict=True)]
    if sum(widths) - 2 <= width or len(widths) != 2:
        yield grid
    elif widths[0] < width // 3:
        yield Grid([[first, textwrap.fill(last, width - widths[0])] for first, last in grid.rows])
    else:
        yield Grid([[f"{first}\n    ({last})" if last else first] for first, last in grid.rows])


def as_text(blocks: Iterable[Block]) -> str:
    pieces = []
    for block in blocks:
        if isinstance(block, Heading):
            underline = {1: "=", 2: "-"}.get(block.level, "") * min(len(block.text), WIDTH)
            pieces.append(f"{wrap(block.text)}\n{underline}\n" if underline else wrap(block.text))
        else:
            pieces.append((wrap(block.text) if isinstance(block, Paragraph) else table_text(block)) + "\n")
    return "\n".join(pieces)


def markdown_text(text: str) -> str:
    """Prose in which nothing is markup, a link, a mention or an emoji. What stands between backticks stays code."""
    pieces = text.split("`") if text.count("`") % 2 == 0 else [text.replace("`", "'")]
    return "".join(f"`{piece}`" if position % 2 else _inert(piece) for position, piece in enumerate(pieces))


def _inert(prose: str) -> str:
    prose = re.sub(_MARKDOWN_SIGN, lambda match: "\\" + match[0], prose)
    # GitHub links these even when they are escaped, so a zero-width space breaks them up.
    return re.sub(_STARTS_A_LINK, "\\1&#8203;", prose)


def markdown_code(text: str) -> str:
    """A table cell as code."""
    return "`" + text.replace("`", "'").replace("|", "\\|") + "`" if text.strip() else ""


def markdown_table(grid: Grid) -> str:
    header = [markdown_code(title) for title in grid.header] or [""] * len(grid.rows[0])
    rows = [[markdown_code(cell) for cell in row] for row in grid.rows]
    return tabulate(rows, header, "github", disable_numparse=True)


def as_markdown(blocks: Iterable[Block]) -> str:
    pieces = []
    for block in blocks:
        if isinstance(block, Heading):
            pieces.append(f"{'#' * block.level} {markdown_text(block.text)}")
        else:
            pieces.append(markdown_text(block.text) if isinstance(block, Paragraph) else markdown_table(block))
    return "\n\n".join(pieces) + "\n"
