"""The formats of `check`. A new one is a module with `render(reports)` and one line here."""

from collections.abc import Sequence
from importlib import import_module

from grader.marking.report import Report

# Modules are named rather than imported, so that a run pays only for the format that it uses.
FORMATS = {
    "text": "text",
    "json": "json_report",
    "markdown": "markdown",
    "html": "html",
    "github": "github",
    "junit": "junit",
    "gradescope": "gradescope",
}


def render(name: str, reports: Sequence[Report]) -> str:
    rendered: str = import_module(f"grader.reports.{FORMATS[name]}").render(reports)
    return rendered
