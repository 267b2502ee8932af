"""The worked solution as a page, and its automaton as a drawing."""

from grader.documents.errors import InputError
from grader.exercises.exercise import Exercise
from grader.lessons.solution import Solution
from grader.lessons.working import grammar_section, other_tasks, state_section, table_section, working
from grader.reports.diagram import Diagram, reference_diagram
from grader.reports.graphviz import HOW_TO_DRAW, as_dot, as_svg
from grader.reports.templating import page

_STEP = "lessons/templates/step.html"
_CURRENT_SHADE = 0.3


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
    return page("lessons/templates/solution.html", title=title, blocks=blocks, diagram=diagram, svg=as_svg(diagram))


def step_count(exercise: Exercise) -> int:
    """The grammar, each state, and the table."""
    return len(exercise.built().automaton) + 2


def step_html(exercise: Exercise, number: int) -> str:
    """One step of the construction, with as much of the automaton as is known by then."""
    if number == 0:
        return page(_STEP, blocks=grammar_section(exercise), diagram=None)
    if number == step_count(exercise) - 1:
        return page(_STEP, blocks=[*table_section(exercise), *other_tasks(exercise)], diagram=None)
    whole = reference_diagram(exercise)
    done = {node.name for node in whole.nodes[:number]}
    edges = [edge for edge in whole.edges if edge.source in done]
    known = done | {edge.target for edge in edges}
    nodes = [
        node._replace(heat=_CURRENT_SHADE * (state == number - 1))
        for state, node in enumerate(whole.nodes)
        if node.name in known
    ]
    diagram = Diagram([node if node.name in done else node._replace(items=[]) for node in nodes], edges).cropped()
    return page(_STEP, blocks=state_section(exercise, number - 1), diagram=diagram, svg=as_svg(diagram, "step"))
