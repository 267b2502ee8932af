"""Marks hand-built LR parsers. The names exported here are the whole public API; see `docs/python.md`."""

from typing import TYPE_CHECKING

from grader.version import VERSION as __version__

__all__ = ["Exercise", "InputError", "Report", "Solution", "__version__", "grade", "load_exercise", "solve"]

if TYPE_CHECKING:
    from grader.api import Exercise, InputError, Report, Solution, grade, load_exercise, solve
else:
    # They are imported on first use, so that the command decides for itself what it loads, and when.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'grader' has no attribute {name!r}")
        from grader import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
