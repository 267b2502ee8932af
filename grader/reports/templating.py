"""The Jinja environment of every page. Escaping is automatic."""

from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from grader.reports import phrases
from grader.reports.graphviz import HOW_TO_DRAW, shade

_PACKAGE = Path(__file__).parent.parent
TEMPLATES = _PACKAGE / "reports/templates"


def prose(text: str) -> Markup:
    """A message, with what stands between backticks set as code."""
    pieces = text.split("`") if text.count("`") % 2 == 0 else [text]
    return Markup("").join(Markup("<code>{}</code>").format(p) if n % 2 else escape(p) for n, p in enumerate(pieces))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader([TEMPLATES, _PACKAGE]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"prose": prose, "shade": shade}
    environment.globals |= {"phrases": phrases, "how_to_draw": HOW_TO_DRAW}
    return environment


def page(template: str, **values: object) -> str:
    """`template` is the name of one of the reports' own, or a path within the package."""
    return _environment().get_template(template).render(values)
