"""The report as JSON: one object for one answer, and one a line for several."""

import json
from collections.abc import Sequence

from grader.marking.report import Report


def render(reports: Sequence[Report]) -> str:
    if len(reports) == 1:
        return json.dumps(reports[0].to_dict(), indent=2) + "\n"
    return "".join(json.dumps({**report.to_dict(), "file": report.file}) + "\n" for report in reports)
