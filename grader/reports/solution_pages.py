"""The worked solution as a page, and its automaton as a drawing."""

from grader.files.errors import InputError
from grader.marking.solution import Solution
from grader.reports.diagram import reference_diagram
from grader.reports.graphviz import HOW_TO_DRAW, as_dot, as_svg
from grader.reports.templating import page
from grader.reports.working import working


def dot(solution: Solution) -> str:
    return as_dot(reference_diagram(solution.exercise))


def svg(solution: Solution) -> str:
    drawing = as_svg(reference_diagram(solution.exercise).cropped())
    if drawing is None:
        raise InputError(None, "pygraphviz is not installed", f"{HOW_TO_DRAW} Or use `--format dot`.")
    return drawing


def html(solution: Solution) -> str:
    diagram = reference_diagram(solution.exercise).cropped()
    title, *blocks = working(solution.exercise)
    return page("solution.html", title=title, blocks=blocks, diagram=diagram, svg=as_svg(diagram))
