"""Marking generated answers with known slips, and counting how often each slip gives one finding."""

import random
from functools import partial
from typing import NamedTuple

from tests.support import slips
from tests.support.student import Paper, exercise_for, marked
from tests.support.textbook import random_textbook

ANSWERS_PER_GRAMMAR = 8


class Trial(NamedTuple):
    slips: list
    paper: Paper
    exercise: object
    answer: dict
    report: object

    @property
    def succeeded(self):
        mistakes = self.report.mistakes
        if len(mistakes) != len(self.slips):
            return False
        return len(mistakes) > 1 or self._in_place(self.slips[0], mistakes[0])

    def _alike(self, slip):
        """Sets that feed each other share a surplus member, and the paper cannot show which had it first."""
        book = self.paper.book
        if not (slip.carried and slip.new):
            return [slip.symbol]
        sets = book.first_sets if slip.kind.startswith("first") else partial(book.follow_sets, book.first)
        return [head for head in book.heads if sets(added=[(head, slip.new)]) == sets(added=[(slip.symbol, slip.new)])]

    def _in_place(self, slip, mistake):
        if slip.kind in slips.TRACE_SLIPS:
            return mistake.task == "trace"
        if slip.kind in slips.SET_SLIPS:
            return mistake.task == slip.kind.partition("-")[0] and mistake.symbol in self._alike(slip)
        return (mistake.state or "").removeprefix("I") in [str(self.paper.names.get(key)) for key in slip.at]


def trials(seed, total, method="lr0", count=1, whole_unit=False, level=None):
    rng = random.Random(f"{seed} {method} {count}")
    while True:
        book = random_textbook(rng, method)
        right = Paper.worked(book)
        sentence = slips.random_sentence(rng, right) if whole_unit else None
        right.trace = right.run(sentence) if sentence else []
        tasks = slips.tasks_for(whole_unit, sentence)
        exercise = exercise_for(book, tasks)
        for _ in range(ANSWERS_PER_GRAMMAR):
            if found := slips.slipped(rng, right, slips.kinds_for(method, whole_unit), count, sentence):
                answer = found[1].answer(rng, tasks)
                yield Trial(*found, exercise, answer, marked(exercise, answer, level))
                total -= 1
                if not total:
                    return


def papers(seed, count, method="lr0"):
    rng = random.Random(seed)
    for _ in range(count):
        yield rng, Paper.worked(random_textbook(rng, method, most_states=25))
