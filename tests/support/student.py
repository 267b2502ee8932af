"""A generated student's work, and the answer file that they would write."""

import json
from dataclasses import dataclass, field

from grader.exercises.reading import parse_exercise
from grader.grading import grade_bytes
from tests.support.textbook import END, EPSILON, Textbook

AUTOMATON_TASKS = {"states": 4, "transitions": 2, "table": 4}


@dataclass
class Paper:
    """States are known by their keys until the paper is written out."""

    book: Textbook
    states: dict
    edges: dict
    table: dict
    first: dict
    follow: dict
    trace: list = field(default_factory=list)
    names: dict = field(default_factory=dict)

    @classmethod
    def worked(cls, book, states=None, edges=None, first=None, follow=None, meant=None):
        if states is None:
            states, edges = book.collection()
        table = {key: book.row(states[key], edges.get(key, {}), follow, meant) for key in states}
        return cls(book, states, edges, table, first or book.first, follow or book.follow)

    def number(self, rng=None):
        keys = list(
            dict.fromkeys([*self.table, *self.states, *(t for row in self.edges.values() for t in row.values())])
        )
        keys += [
            what
            for row in self.table.values()
            for cell in row.values()
            for kind, what in cell
            if kind == "go" and what not in keys
        ]
        keys = list(dict.fromkeys(keys))
        self.names = dict(
            zip(keys, rng.sample(range(2 * len(keys)), len(keys)) if rng else range(len(keys)), strict=True)
        )

    def name(self, key):
        return f"I{self.names[key]}"

    def action_text(self, symbol, action):
        kind, what = action
        if kind == "go":
            return f"{'' if symbol in self.book.heads else 's'}{self.names[what]}"
        return "acc" if what == self.book.start else f"r{self.book.rules.index(what)}"

    def answer(self, rng=None, parts=AUTOMATON_TASKS):
        """With `rng`, the states get random numbers, and everything is in a random order."""
        self.number(rng)

        def mixed(values):
            values = list(values)
            return rng.sample(values, len(values)) if rng else values

        def cell(symbol, actions):
            return "/".join(mixed(sorted(self.action_text(symbol, action) for action in actions)))

        answer = {
            "states": {self.name(key): mixed(item_lines(items)) for key, items in mixed(self.states.items())},
            "transitions": {
                self.name(key): {symbol: self.name(target) for symbol, target in mixed(row.items())}
                for key, row in mixed(self.edges.items())
                if row
            },
            "table": {
                str(self.names[key]): {
                    symbol: cell(symbol, actions) for symbol, actions in mixed(row.items()) if actions
                }
                for key, row in mixed(self.table.items())
            },
            "first": {head: mixed(sorted(self.first[head])) for head in self.book.heads[1:]},
            "follow": {head: mixed(sorted(self.follow[head])) for head in self.book.heads[1:]},
            "trace": [
                {
                    "stack": " ".join(str(self.names[key]) for key in stack),
                    "input": " ".join(rest),
                    "action": self.action_text(rest[0], action) if action else "error",
                }
                for stack, rest, action in self.trace
            ],
        }
        return {part: answer[part] for part in parts}

    def run(self, sentence, tamper=lambda number, row: row):
        """The trace on this paper's own table, or None if it does not end. `tamper` may change a row."""
        stack, rest, rows = (next(iter(self.table)),), (*sentence, END), []
        while len(rows) < 60:
            actions = sorted(self.table.get(stack[-1], {}).get(rest[0], ()), key=repr)
            if len(actions) > 1:
                return None
            stack, rest, action = tamper(len(rows), (stack, rest, actions[0] if actions else None))
            rows.append((stack, rest, action))
            if action in (None, ("reduce", self.book.start)):
                return rows
            if action[0] == "go":
                if len(rest) == 1:
                    return None
                stack, rest = (*stack, action[1]), rest[1:]
                continue
            head, body = action[1]
            below = stack[: max(len(stack) - len(body), 0)]
            targets = (
                [what for kind, what in self.table.get(below[-1], {}).get(head, ()) if kind == "go"] if below else []
            )
            if len(targets) != 1:
                return rows
            stack = (*below, targets[0])
        return None


def item_text(rule, dot):
    head, body = rule
    return " ".join((head, "->", *body[:dot], "•", *body[dot:]))


def item_lines(items):
    lookaheads = {}
    for rule, dot, lookahead in sorted(items, key=repr):
        lookaheads.setdefault(item_text(rule, dot), []).extend([lookahead] if lookahead not in (None, EPSILON) else [])
    return [f"{text}, {'/'.join(after)}" if after else text for text, after in lookaheads.items()]


def exercise_for(book, tasks=AUTOMATON_TASKS, **options):
    return exercise_from(grammar=book.grammar_lines(), method=book.method, tasks=tasks, **options)


def exercise_from(**fields):
    return parse_exercise(json.dumps(fields).encode(), "generated.json")


def marked(exercise, answer, level=None):
    """The report on an answer given as data, text or bytes."""
    data = json.dumps(answer, indent=1) if isinstance(answer, dict) else answer
    return grade_bytes(exercise, lambda: data.encode() if isinstance(data, str) else data, "answer.yaml", level)


def codes(report):
    return [finding.code for finding in report.mistakes]


def places(report):
    return [(finding.code, finding.state) for finding in report.mistakes]
