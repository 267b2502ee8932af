import re
from dataclasses import replace
from xml.etree import ElementTree

from grader.reports import github
from grader.reports.formats import render
from tests.conftest import ROOT
from tests.support.student import marked

WRONG = (ROOT / "docs/samples/two-as-wrong.yaml").read_text("utf-8")


def with_many_mistakes(two_as, right):
    right["states"]["I4"] += [f"A -> . {letter}" for letter in "cdfghijklmnopqr"]
    return marked(two_as, right)


def test_annotations_keep_to_ten_a_level_and_every_file_gets_its_first(two_as, right):
    lines = render(
        "github", [with_many_mistakes(two_as, right), replace(marked(two_as, WRONG), file="./a,b:100%.yaml")]
    ).splitlines()
    errors = [line for line in lines if line.startswith("::error")]
    assert (len(errors), errors[-1]) == (
        10,
        "::error title=lr-grader::7 more are listed or counted in the summary of this run.",
    )
    assert errors[1].startswith("::error file=a%2Cb%3A100%25.yaml,line=18,")
    assert "%0AI4 has" in errors[1]


def test_students_text_issues_no_command_and_mentions_nobody(two_as, right):
    nasty = '\n::add-mask::x ##[error]y @everyone | ``` "]'
    right["states"][nasty] = [nasty, "A -> b b •"]
    report = replace(marked(two_as, right | {nasty: 1}), file=nasty)
    for line in render("github", [report]).splitlines():
        assert "##[" not in line
        assert line.count("::") == (2 if re.match("::(error|warning|notice) ", line) else 0)
    summary = github.summary([report])
    assert summary.count("```") == 2
    assert "@everyone" not in re.sub(r"`[^`\n]+`", "", summary)


def test_text_in_a_runners_log_issues_no_command(run, tmp_path):
    (tmp_path / "a.yaml").write_text("exercise: two-as\nstates: {I0: ['##[error]x']}")
    assert "# #[error]" in run("check", "a.yaml", GITHUB_ACTIONS="true").stdout


def test_the_summary_is_appended_within_its_limit(run, tmp_path):
    summary = tmp_path / "summary.md"
    summary.write_text("x" * (github.MAX_SUMMARY_BYTES - 700))
    run("check", ROOT / "docs/samples/two-as-wrong.yaml", "--format", "github", GITHUB_STEP_SUMMARY=str(summary))
    assert summary.stat().st_size <= github.MAX_SUMMARY_BYTES
    assert re.search(r"^x+\n## .*9\.81 / 10.*left out", summary.read_text("utf-8"), re.DOTALL)


def test_junit_has_a_case_for_each_task_and_an_error_for_an_unreadable_file(two_as):
    root = ElementTree.fromstring(render("junit", [marked(two_as, WRONG), replace(marked(two_as, ""), file="<\x01>")]))
    assert [(case.get("name"), case[0].tag) for case in root.iter("testcase")] == [
        ("states", "failure"),
        ("transitions", "system-out"),
        ("table", "system-out"),
        ("file", "error"),
    ]
    assert "answer.yaml:18: The closure of I4 is incomplete." in root.find("*/*/failure").text
