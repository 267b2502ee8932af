"""The `rules` task: the augmented grammar. The numbers are the student's choice."""

from grader.exercises.exercise import Exercise, Task
from grader.marking.alignment.comparison import Comparison
from grader.marking.alignment.matching import nearest_production
from grader.marking.differences import Difference, Judgement
from grader.marking.tasks.kind import TaskKind
from grader.wording import quoted


def prompt(exercise: Exercise, task: Task) -> str:
    return "Write the augmented grammar, one production to a number."


def example(exercise: Exercise) -> str:
    return "7: X -> y Z\n8: Z -> z"


def solution(exercise: Exercise, task: Task) -> object:
    return {str(number): text for number, text in exercise.writer.rules().items()}


def judge(comparison: Comparison, task: Task) -> Judgement | None:
    rules, grammar = comparison.answer.rules, comparison.grammar
    if not rules:
        return None
    unit = 1 / len(grammar.productions)
    written = {rule.production: rule.line for rule in rules}
    differences = []
    for production in sorted(written.keys() - grammar.position.keys()):
        difference = Difference(
            ("rule", production), task.name, "rule-wrong", "surplus", unit, line=written[production]
        )
        meant = nearest_production(grammar, production)
        difference.wrote = quoted(production)
        difference.group = ("rule", production if meant in written or meant is None else meant)
        differences.append(difference)
    # Rules declared only for their numbers need not be complete.
    for production in grammar.productions if task in comparison.exercise.tasks else ():
        if production not in written:
            wording = "rule-missing" + ("/start" if production == grammar.start_rule else "")
            difference = Difference(
                ("rule", production), task.name, wording, "omitted", unit, group=("rule", production)
            )
            difference.line, difference.right = comparison.answer.parts[task.name].line, quoted(production)
            difference.facts = {"head": quoted(production.head)}
            differences.append(difference)
    return Judgement(differences, unit)


KIND = TaskKind(0, prompt, example, solution, judge)
