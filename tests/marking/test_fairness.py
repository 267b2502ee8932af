"""The rules of docs/marking.md, as properties over random grammars."""

import copy
from math import fsum

import pytest

from grader import solve
from grader.marking.ideas import IDEAS, RELABELLINGS
from tests.support import slips
from tests.support.student import Paper, codes, exercise_for, marked
from tests.support.textbook import END, EPSILON, METHODS, Textbook
from tests.support.trials import papers, trials

MISCONCEPTIONS = {idea.key for idea in (*IDEAS, *RELABELLINGS) if idea.nature in ("misconception", "convention")}
RUBRICS = [{}, {"mistake_cost": 0.5}, {"follow_through": 0.5, "round_to": 0.5}]


def marks_as_slips_are_undone(seed, count, method):
    """For papers with several slips: the slips, the report, and the report without each of them."""
    for rng, right in papers(seed, count, method):
        sentence = slips.random_sentence(rng, right)
        right.trace = right.run(sentence) if sentence else []
        tasks = slips.tasks_for(True, sentence)
        exercise = exercise_for(right.book, tasks, rubric=rng.choice(RUBRICS))
        for _ in range(3):
            if found := slips.slipped(rng, right, slips.kinds_for(method, True), rng.choice([2, 3]), sentence):
                made, paper = found
                mended = [slips.commit(right, [copy.copy(s) for s in made if s is not one], sentence) for one in made]
                if None not in mended:
                    yield made, *(marked(exercise, p.answer(rng, tasks), "locations") for p in (paper, *mended))


@pytest.mark.parametrize("method", METHODS)
def test_undoing_a_slip_never_lowers_the_mark_and_the_losses_add_up(method):
    checked = 0
    for made, report, *mended in marks_as_slips_are_undone(f"undo {method}", 25, method):
        checked += 1
        assert all(other.score >= report.score for other in mended), made
        lost = fsum(task.max_score - task.score for task in report.tasks.values())
        assert fsum(finding.points_lost for finding in report.findings) == pytest.approx(lost)
    assert checked >= 15


def is_one_slip(members, right, book):
    """Sets that are right but for one member may come out all alike. That is follow-through, and no guess."""
    wrong = {member for head in book.heads[1:] for member in right[head] ^ set(members)}
    return len(wrong) == 1 and len(members) > 1 and not set(book.terminals) <= set(members)


def blind_answers(rng, book):
    """What can be written knowing only the names of the symbols."""
    for _ in range(4):
        first, follow = (
            rng.sample([*book.terminals, extra], rng.randint(0, len(book.terminals) + 1)) for extra in (EPSILON, END)
        )
        if is_one_slip(first, book.first, book) or is_one_slip(follow, book.follow, book):
            continue
        yield {
            "first": dict.fromkeys(book.heads[1:], first),
            "follow": dict.fromkeys(book.heads[1:], follow),
            "conflicts": "none",
            "class": dict.fromkeys(METHODS, rng.choice(["yes", "no"])),
        }


def has_conflicts(rules, method):
    return any(len(cell) > 1 for row in Paper.worked(Textbook(rules, method)).table.values() for cell in row.values())


def shares_that_are_right(book, answer):
    shares = {
        kind: fsum(len(set(given) & right[head]) / len(right[head]) for head, given in answer[kind].items())
        / len(answer[kind])
        for kind, right in (("first", book.first), ("follow", book.follow))
    }
    clashes = {method: has_conflicts(book.rules[1:], method) for method in METHODS}
    verdicts = [(said == "no") == clashes[method] for method, said in answer["class"].items()]
    return shares | {"conflicts": not clashes[book.method], "class": sum(verdicts) / len(verdicts)}


@pytest.mark.parametrize("method", METHODS)
def test_a_blind_answer_earns_no_more_than_the_share_that_happens_to_be_right(method):
    for rng, right in papers(f"blind {method}", 12, method):
        exercise = exercise_for(right.book, dict.fromkeys(["first", "follow", "table", "conflicts", "class"], 10))
        stub = {"table": {"0": {right.book.heads[1]: "1"}, "1": {END: "acc"}}}
        for answer in blind_answers(rng, right.book):
            shares = shares_that_are_right(right.book, answer)
            for report in (marked(exercise, answer | more, "locations") for more in ({}, stub)):
                assert all(report.tasks[name].score <= 10 * share + 0.01 for name, share in shares.items()), answer


def is_the_idea_itself(trial, idea):
    """A slip may leave just what a wrong idea would. Then nobody could tell, and it is not unrelated."""
    [slip], paper, book = trial.slips, trial.paper, trial.paper.book
    right = Paper.worked(book)
    if idea == "conflict-hidden":
        cells = [
            (cell, paper.table[key][s]) for key, row in right.table.items() for s, cell in row.items() if len(cell) > 1
        ]
        return slip.kind in slips.CELL_SLIPS and all(len(own) == 1 and own < cell for cell, own in cells)
    if idea == "cores-merged":
        return len(paper.states) == len(Textbook(book.rules[1:], "lalr1").collection()[0])
    if idea in ("reduce-on-follow", "reduce-everywhere"):
        other = Textbook(book.rules[1:], "slr1" if idea == "reduce-on-follow" else "lr0")
        rows = {key: other.row(items, paper.edges[key]) for key, items in paper.states.items()}
        return rows == {key: {s: cell for s, cell in row.items() if cell} for key, row in paper.table.items()}
    return False


@pytest.mark.parametrize("method", METHODS)
def test_one_unrelated_slip_is_never_named_as_a_misconception(method):
    for trial in trials("ideas", 120, method, whole_unit=True, level="locations"):
        named = MISCONCEPTIONS.intersection(finding.fingerprint for finding in trial.report.findings)
        assert [idea for idea in named if not is_the_idea_itself(trial, idea)] == [], trial.slips


@pytest.mark.parametrize("method", METHODS)
def test_any_other_numbering_of_the_rules_or_the_table_costs_little(method):
    for rng, right in papers(f"numbers {method}", 8, method):
        exercise, answer = exercise_for(right.book), right.answer(rng)
        report = marked(exercise, answer | {"table": right.answer(rng)["table"]}, "locations")
        assert ([finding.fingerprint for finding in report.mistakes], report.score) == (["cell-wrong/numbering"], 9.6)
        rules = right.book.rules[1:]
        reordered = [rules[0], *rules[2:], rules[1]]
        # Two rules that reduce in the same cells have each other's numbers unseen.
        if len(rules) > 3 and not any(len(cell) > 1 for row in right.table.values() for cell in row.values()):
            report = marked(exercise, solve(exercise_for(Textbook(reordered, method))).to_dict(), "locations")
            assert (codes(report), report.score) == (["rule-numbers-shifted"], 9.6)
