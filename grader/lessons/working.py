"""The worked solution, laid out as a textbook does."""

from collections.abc import Iterator

from grader.exercises.exercise import SINGLE_KINDS, Exercise, Task
from grader.lessons.statement import precedence_text, symbols_read, task_text
from grader.lr.construction import METHOD_NAMES
from grader.lr.first_follow import first_sets
from grader.lr.grammar import EPSILON, Symbol
from grader.lr.items import Item, in_kernel
from grader.lr.parser import Tree
from grader.lr.table import Conflict, find_conflicts
from grader.marking.alignment.reference import reference_for
from grader.marking.tasks import KINDS
from grader.marking.tasks.trace import right_parse
from grader.reports.blocks import Block, Grid, Heading, Paragraph
from grader.wording import INPUT, counted, listed, quoted

_EXPLAINED_CONFLICTS = 50
_PARENTS_NAMED = 3
_MAX_TREE = 2_000
"""Characters of a parse tree."""


def working(exercise: Exercise) -> Iterator[Block]:
    yield Heading(f"{exercise.title}: {exercise.method_name} solution", 1)
    yield from grammar_section(exercise)
    yield Heading("Item sets")
    for state in range(len(exercise.construction.automaton)):
        yield from state_section(exercise, state)
    yield from table_section(exercise)
    yield from other_tasks(exercise)


def grammar_section(exercise: Exercise) -> Iterator[Block]:
    grammar, writer = exercise.grammar, exercise.writer
    yield Heading("Augmented grammar")
    yield Grid([[str(number), text] for number, text in writer.rules().items()])
    yield Grid(symbols_read(exercise))
    if exercise.method != "lr0" or exercise.task_asking("first") or exercise.task_asking("follow"):
        sets = (first_sets(grammar), exercise.construction.follow)
        yield Heading("FIRST and FOLLOW")
        rows = [[symbol, *(" ".join(writer.ordered(by[symbol])) for by in sets)] for symbol in grammar.nonterminals]
        yield Grid(rows, ["symbol", "FIRST", "FOLLOW"])


def state_section(exercise: Exercise, state: int) -> Iterator[Block]:
    automaton = exercise.construction.automaton
    predecessors = reference_for(exercise.construction).predecessors
    yield Heading(
        f"I{state} = " + ("goto(I{}, {})".format(*predecessors[state][0]) if state else "closure of the start item"), 3
    )
    lines = exercise.writer.item_lines(automaton.items(state))
    yield Grid([[text, _reason(exercise, core, list(lines))] for core, text in lines.items()])
    gotos = []
    for symbol, target in automaton.transitions[state].items():
        is_new = predecessors[target][0] == (state, symbol)
        gotos.append([f"goto(I{state}, {symbol}) = I{target}, {'new' if is_new else 'already known'}"])
    if gotos:
        yield Grid(gotos)


def _reason(exercise: Exercise, core: Item, cores: list[Item]) -> str:
    if in_kernel(exercise.grammar, core):
        return "kernel"
    parents = [parent for parent in cores if parent.next_symbol == core.production.head]
    # With lookaheads every parent contributes its own; without, the first one is the whole reason.
    shown = parents if exercise.construction.has_lookaheads else parents[:1]
    return f"closure: the dot is before {core.production.head} in {listed(map(str, shown), most=_PARENTS_NAMED)}"


def table_section(exercise: Exercise) -> Iterator[Block]:
    construction, writer = exercise.construction, exercise.writer
    columns = list(exercise.grammar.columns)
    yield Heading(f"{exercise.method_name} table")
    rows = [
        [str(state), *(writer.cell(s, row[s]) if s in row else "" for s in columns)]
        for state, row in construction.table.items()
    ]
    yield Grid(rows, ["state", *columns])
    yield Heading("Conflicts")
    if precedence := precedence_text(exercise):
        yield Paragraph(precedence)
        for state, symbol, _ in find_conflicts(construction.unresolved_table):
            before, after = construction.unresolved_table[state][symbol], construction.table[state].get(symbol)
            if after != before:
                outcome = writer.cell(symbol, after) if after else "an empty cell"
                yield Paragraph(
                    f"[{state}, {quoted(symbol)}]: precedence turns {writer.cell(symbol, before)} into {outcome}."
                )
    yield Paragraph(class_text(exercise))
    for conflict in construction.conflicts[:_EXPLAINED_CONFLICTS]:
        yield from _conflict(exercise, conflict)
    if (more := len(construction.conflicts) - _EXPLAINED_CONFLICTS) > 0:
        yield Paragraph(f"The table shows the other {counted(more, 'conflict')}.")


def class_text(exercise: Exercise) -> str:
    construction = exercise.construction
    if construction.in_class:
        return f"There is no conflict, so the grammar is {exercise.method_name}."
    if not construction.conflicts:
        return f"Precedence settles every conflict, though the grammar itself is not {exercise.method_name}."
    return (
        f"The table has {counted(len(construction.conflicts), 'conflict')}, so the grammar is not "
        f"{exercise.method_name}."
    )


def _conflict(exercise: Exercise, conflict: Conflict[int]) -> Iterator[Block]:
    state, symbol, kinds = conflict
    construction, writer = exercise.construction, exercise.writer
    cell = construction.table[state][symbol]
    yield Heading(f"[{state}, {symbol}]: {listed(kinds)}, {writer.cell(symbol, cell)}", 3)
    rows = []
    for core, text in writer.item_lines(construction.automaton.items(state)).items():
        if core.next_symbol == symbol and cell.targets:
            rows.append([text, f"shifts {symbol}"])
        elif core.complete and core.production in cell.reductions:
            rows.append(
                [
                    text,
                    "accepts"
                    if core.production == exercise.grammar.start_rule
                    else f"reduces by rule {writer.number(core.production)}",
                ]
            )
    read = reference_for(construction).sentences.reaching_cell(state, symbol)
    yield Grid(rows)
    if read is not None:
        before = quoted(" ".join(read), INPUT) if read else "nothing"
        yield Paragraph(f"A shortest input that gets here: {before} has been read, and {quoted(symbol)} comes next.")


def other_tasks(exercise: Exercise) -> Iterator[Block]:
    for task in exercise.tasks:
        if task.ask not in SINGLE_KINDS:
            yield Heading(f"Task {task.name}")
            yield Paragraph(task_text(exercise, task))
            yield from _answer(exercise, task)


def _answer(exercise: Exercise, task: Task) -> Iterator[Block]:
    answer = KINDS[task.ask].solution(exercise, task)
    if isinstance(answer, dict):
        yield Grid([[METHOD_NAMES[method], verdict] for method, verdict in answer.items()])
    elif isinstance(answer, list) and task.ask == "trace":
        yield Grid([[str(n), *step.values()] for n, step in enumerate(answer, 1)], ["step", *answer[0]])
        if tree := right_parse(exercise, task).tree:
            yield Paragraph(f"Parse tree: {quoted(_bracketed(tree), _MAX_TREE)}")
    elif isinstance(answer, list):
        yield Grid([[text] for text in answer or ["none"]])


def _bracketed(root: Tree) -> str:
    pieces: list[str] = []
    pending: list[Tree | Symbol] = [root]
    while pending:
        tree = pending.pop()
        if isinstance(tree, str):
            pieces[-1] += tree
        elif tree.children is None:
            pieces.append(tree.symbol)
        else:
            pieces.append(f"[{tree.symbol}")
            pending += ["]", *reversed(tree.children or (Tree(EPSILON),))]
    return " ".join(pieces)
