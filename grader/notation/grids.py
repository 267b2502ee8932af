"""Tables typed or pasted as text: Markdown, tabs, commas, semicolons, or columns lined up with spaces."""

import csv
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

Line = tuple[int, str]
_RULED = re.compile(r"[\s|+:=─│┼├┤┌┐└┘┬┴-]*(?:--|==|──|:-|-:|\|-\|)[\s|+:=─│┼├┤┌┐└┘┬┴-]*")


class Grid(NamedTuple):
    header: list[str]
    header_line: int
    rows: list[tuple[int, list[str]]]
    skipped: list[Line]
    """Lines above the header that are not its title."""


def _bars(text: str) -> list[str]:
    cells = re.split(r"""(?<!\\)(?:(?<!['"`])\||\|(?!['"`]))|│""", text.strip())
    return cells[1 : None if cells[-1] else -1] if len(cells) > 1 and not cells[0] else cells


def _delimited(delimiter: str) -> Callable[[str], list[str]]:
    return lambda text: next(csv.reader([text.replace("\0", "")], delimiter=delimiter, skipinitialspace=True), [])


def _aligned(header: str, gap: int) -> Callable[[str], list[str]]:
    """Each cell goes to the column whose heading it overlaps most, or lies nearest to."""
    word = re.compile(r"\S+" if gap == 1 else r"\S+(?: \S+)*")
    columns = [match.span() for match in word.finditer(header)]

    def split(text: str) -> list[str]:
        found = list(word.finditer(text))
        if len(found) == len(columns):
            return [match[0] for match in found]
        # A header with no corner cell leaves the names of the rows to its left.
        spans = [(0, 1), *columns] if columns and columns[0][0] > 1 else columns
        cells = [""] * len(spans)
        for match in found:
            overlaps = [min(end, match.end()) - max(start, match.start()) for start, end in spans]
            column = overlaps.index(max(overlaps))
            cells[column] = f"{cells[column]} {match[0]}".strip()
        return cells

    return split


def read_grid(lines: Sequence[Line], is_heading: Callable[[str], bool], comment: re.Pattern[str]) -> Grid | None:
    """The grid in `lines`, if one of the first few is a row of headings. The split that finds most of them wins."""
    content = [(line, text) for line, text in lines if text.strip() and not _RULED.fullmatch(text)]
    best, most = None, 0
    for position, (line, text) in enumerate(content[:4]):
        for split in (_bars, *map(_delimited, "\t;,"), _aligned(text, 2), _aligned(text, 1)):
            header = [cell.strip() for cell in split(text)]
            named = [cell for cell in header if cell]
            # Read with the wrong delimiter, the right one shows up many times as a heading.
            headings = len({cell for cell in named if is_heading(cell)}) - (len(named) - len(set(named)))
            if headings > most and 2 * headings >= len(named) and len(header) > 1:
                best, most = (position, line, header, split), headings
    if best is None:
        return None
    position, line, header, split = best
    rows = [
        (number, [cell.strip() for cell in split(comment.sub("", text))]) for number, text in content[position + 1 :]
    ]
    skipped = [(number, text) for number, text in content[:position] if not _is_title(text)]
    return Grid(header, line, [(number, cells) for number, cells in rows if any(cells)], skipped)


def _is_title(text: str) -> bool:
    return text.lstrip().startswith("#") or not re.search(r"\d", re.sub(r"\([01]\)", "", text))
