"""A file as a tree of text. Its content decides its format, never its extension."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from grader.documents import json_reader, yaml_reader
from grader.documents.decoding import File
from grader.documents.errors import InputError
from grader.documents.limits import MAX_BYTES, too_large
from grader.documents.nodes import Document
from grader.wording import did_you_mean

FilePath = str | PathLike[str]


class Format(NamedTuple):
    read: Callable[[File], Document | None]
    suffixes: tuple[str, ...]
    """They decide nothing, but are no part of the name of a student after whom a file is named."""


FORMATS = (
    Format(json_reader.read, (".json",)),
    Format(yaml_reader.read, (".yaml", ".yml")),
)
"""Each gives None for a file that is not its own, and YAML takes the rest. A binary format goes before any of text."""
SUFFIXES = tuple(suffix for form in FORMATS for suffix in form.suffixes)
_USUAL_BYTES = 64 * 1024


def read_bytes(path: FilePath, limit: int = MAX_BYTES) -> bytes:
    """The file's content, or one byte more than the limit allows."""
    file = Path(path)
    try:
        with file.open("rb") as stream:
            # A read sets aside all the room that it may need, so a usual file is spared that of the limit.
            start = stream.read(min(_USUAL_BYTES, limit + 1))
            return start + stream.read(limit + 1 - len(start)) if len(start) == _USUAL_BYTES else start
    except FileNotFoundError:
        beside = [entry.name for entry in file.parent.glob("*")]
        problem, advice = "there is no such file", did_you_mean(file.name, beside, "Check the name and the folder.")
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "its name is not valid"
        problem, advice = f"the file cannot be read ({reason.lower()})", "Name a file that you may read."
        if isinstance(error, IsADirectoryError):
            problem, advice = "this is a folder", "Name a file in it."
    raise InputError(None, problem, advice, str(path))


def parse_document(data: bytes) -> Document:
    if len(data) > MAX_BYTES:
        raise too_large()
    file = File(data)
    document = next(filter(None, (form.read(file) for form in FORMATS)))
    return document._replace(repairs=(*file.remarks, *document.repairs), text=document.text or file.text)
