import re
import string

import pytest

from grader.marking.feedback.catalogue import CATALOGUE, CODES
from tests.conftest import ROOT
from tests.marking.examples import EXAMPLES, wrong_answer
from tests.support.student import codes, marked


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_code_is_the_one_finding_of_its_example(name):
    code, _, state, _ = EXAMPLES[name]
    report = marked(*wrong_answer(name), "solution")
    assert codes(report) == [code]
    assert report.mistakes[0].points_lost > 0
    if not code.startswith("cores"):
        assert report.mistakes[0].state == state


def test_every_code_has_an_example_and_is_explained():
    assert {code for code, *_ in EXAMPLES.values()} == set(CODES) - {"file-unreadable", "notation"}
    assert set(re.findall(r"^\| `([a-z-]+)`", (ROOT / "docs/findings.md").read_text("utf-8"), re.MULTILINE)) == set(
        CODES
    )


def test_only_solutions_may_hold_the_right_value():
    for wording in CATALOGUE.values():
        assert "right" not in [field for _, field, _, _ in string.Formatter().parse(wording.message + wording.hint)]
