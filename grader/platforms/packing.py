"""What both platforms carry: copies of the exercises, and zips."""

import io
import zipfile
from collections.abc import Mapping, Sequence

from grader.batch.downloads import UNIX_MODE_SHIFT
from grader.documents.loading import read_bytes
from grader.exercises.exercise import Exercise

_MADE_ON_UNIX = 3
_SCRIPT, _PLAIN_FILE = 0o100755, 0o100644


def exercise_files(exercises: Sequence[Exercise]) -> dict[str, bytes]:
    """Each under its id, which is also the id of a file that states none."""
    return {
        f"exercises/{e.id}{'.json' if e.file.endswith('.json') else '.yaml'}": read_bytes(e.file) for e in exercises
    }


def zipped(files: Mapping[str, bytes]) -> bytes:
    """The same files give the same bytes. Scripts are marked as executable."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = (_SCRIPT if content.startswith(b"#!") else _PLAIN_FILE) << UNIX_MODE_SHIFT
            member.create_system = _MADE_ON_UNIX
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()
