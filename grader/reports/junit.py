"""The report as JUnit XML, for GitLab and Jenkins: a suite for each answer and a case for each task."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from grader.marking.report import Report
from grader.reports import phrases


def render(reports: Sequence[Report]) -> str:
    root = Element("testsuites", name="lr-grader")
    for report in reports:
        name = phrases.file_name(report)
        suite = SubElement(root, "testsuite", name=name)
        if report.status == "unreadable":
            case = SubElement(suite, "testcase", classname=name, name="file", file=name)
            SubElement(case, "error", message=report.findings[0].message).text = phrases.error_line(report)
        for task, score in report.tasks.items() if report.status != "unreadable" else ():
            case = SubElement(suite, "testcase", classname=name, name=task, file=name)
            marks, text = phrases.out_of(*score), phrases.task_feedback(report, task)
            marks = f"Provisional: {marks}" if any(entry.task == task for entry in report.review) else marks
            if score.score < score.max_score and task not in report.bonus_tasks:
                SubElement(case, "failure", message=marks).text = f"{marks}\n\n{text}".strip()
            else:
                SubElement(case, "system-out").text = f"{marks}\n\n{text}".strip()
        counts = {"tests": "testcase", "failures": "*/failure", "errors": "*/error"}
        suite.attrib |= {key: str(len(suite.findall(path))) for key, path in counts.items()}
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode") + "\n"
