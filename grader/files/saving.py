"""Writing files so that an interruption never leaves half of one."""

import os
from pathlib import Path

from grader.files.errors import InputError


def save(path: Path, content: str | bytes) -> None:
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{os.getpid()}.part")
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from None


def cannot_write(path: Path, error: OSError) -> InputError:
    problem = f"this cannot be written ({(error.strerror or 'an error').lower()})"
    return InputError(None, problem, "Close it if it is open elsewhere, or choose another place.", str(path))
