import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from grader import solve
from grader.lessons.solution_formats import SOLUTION_FORMATS
from grader.reports import graphviz
from grader.reports.formats import render
from tests.conftest import ROOT
from tests.support.student import exercise_from, marked

WRONG = (ROOT / "docs/samples/two-as-wrong.yaml").read_text("utf-8")
NASTY = '<x/onload=1>"];\\N &lt; | @all [a](//b) *c*'


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.tags if attribute in attributes]


@pytest.mark.parametrize("drawn", [True, False])
def test_the_page_stands_alone_and_every_link_has_its_target(two_as, monkeypatch, drawn):
    monkeypatch.setattr(graphviz, "can_draw", lambda: drawn)
    page = Page(render("html", [marked(two_as, WRONG), marked(two_as, WRONG)]))
    assert len(page.values("href")) == 6
    assert {link.removeprefix("#") for link in page.values("href")} <= set(page.values("id"))
    assert len(page.values("id")) == len(set(page.values("id")))
    assert page.values("src") == []
    assert ("I4 ✗1" in page.text, "↳1" in page.text, "I0 ✓" in page.text, "18I4:" in page.text) == (True,) * 4
    assert ("need the full extra" in page.text) != drawn


def test_at_the_level_score_nothing_is_marked(two_as):
    assert not re.search("[✗↳✓]", render("html", [marked(two_as, WRONG, "score")]))


def test_a_large_automaton_is_drawn_around_its_mistake():
    exercise = exercise_from(grammar="S -> " + " ".join(f"t{n}" for n in range(120)))
    answer = solve(exercise).to_dict()
    del answer["transitions"]["I60"]
    page = Page(render("html", [marked(exercise, answer)]))
    assert 1 < page.values("class").count("node") < 10
    assert "t59 ✗1" in page.text


def test_students_text_stays_text(two_as, right):
    right["states"][NASTY] = [NASTY, "A -> b b •"]
    right["transitions"]["I0"]["a"] = NASTY
    report = marked(two_as, right | {"student": NASTY, NASTY: 1})
    page = Page(render("html", [report]))
    assert "x" not in [tag for tag, _ in page.tags]
    assert page.text.count(NASTY[:12]) >= 4
    prose = re.sub(r"`[^`]*`", "", render("markdown", [report]))
    assert not re.search(r"(?<!\\)[<\[]|@all|\*c\*|(?<!\\)\| @", prose)


def test_a_grammars_symbols_stay_text_in_drawings():
    solution = solve(exercise_from(grammar=['S -> " \\N <b> &lt; {|}'], terminals=["|"]))
    texts = [
        element.text
        for element in ElementTree.fromstring(SOLUTION_FORMATS["svg"](solution)).iter()
        if element.tag.endswith("text")
    ]
    assert 'S -> • " \\N <b> &lt; {|}' in texts
    assert "b" not in [tag for tag, _ in Page(SOLUTION_FORMATS["html"](solution)).tags]
    assert SOLUTION_FORMATS["dot"](solution).count("-> n") == 6
