"""Realistic slips. The rest of the work is built faithfully on a carried one; an isolated one is one wrong line."""

import copy
from dataclasses import dataclass

from tests.support.student import AUTOMATON_TASKS, Paper
from tests.support.textbook import END, EPSILON

ITEM_SLIPS = (
    "closure-missing",
    "closure-surplus",
    "kernel-missing",
    "kernel-surplus",
    "dot-misplaced",
    "item-miscopied",
)
TRANSITION_SLIPS = ("transition-missing", "transition-misdirected", "transition-surplus")
STATE_SLIPS = ("state-missing", "state-duplicated", "state-surplus")
CELL_SLIPS = ("cell-missing", "cell-wrong", "cell-surplus")
LR0_SLIPS = (*ITEM_SLIPS, *TRANSITION_SLIPS, *STATE_SLIPS, *CELL_SLIPS)
LOOKAHEAD_SLIPS = ("lookahead-missing", "lookahead-surplus", "kernel-lookahead-missing")
SET_SLIPS = ("first-missing", "first-surplus", "follow-missing", "follow-surplus")
TRACE_SLIPS = ("trace-action", "trace-stack", "trace-input", "trace-skipped")


@dataclass
class Slip:
    kind: str
    carried: bool
    state: object = None
    """Where the slip is made. For a kernel, it is the state whose goto is miscopied."""
    symbol: object = None
    old: object = None
    new: object = None
    at: tuple = ()
    """The states at which a finding is in the right place."""
    touches: frozenset = frozenset()


def _in_order(values):
    return sorted(
        values, key=lambda value: repr(sorted(map(repr, value))) if isinstance(value, frozenset) else repr(value)
    )


def choose(rng, right, kind, carried):
    """A slip of this kind somewhere in the right paper, or None if the place drawn does not admit one."""
    book, keys = right.book, list(right.states)
    state = rng.choice(keys)
    items, edges, row = right.states[state], right.edges[state], right.table[state]
    slip = Slip(kind, carried, state, at=(state,))
    after = rng.choice([*book.terminals, END]) if book.has_lookaheads else None
    cores = {item[:2] for item in items}

    def pick(values):
        values = values if isinstance(values, list) else _in_order(values)
        if not values:
            raise LookupError
        return rng.choice(values)

    try:
        if kind in ("closure-missing", "item-miscopied", "lookahead-missing", "lookahead-surplus", "dot-misplaced"):
            added = {item for item in items if item[1] == 0 and item[0] != book.start}
            slip.old = pick(added if carried or kind in ("closure-missing", *LOOKAHEAD_SLIPS) else items)
            (head, body), dot, _ = slip.old
            if kind == "item-miscopied":
                position = pick(list(range(len(body))))
                rule = (head, (*body[:position], pick(book.terminals), *body[position + 1 :]))
                slip.new = pick([(rule, dot)] if rule not in book.rules and head != book.start[0] else [])
            elif kind == "dot-misplaced":
                slip.new = pick(
                    [
                        ((head, body), d)
                        for d in (dot - 1, dot + 1)
                        if 0 <= d <= len(body) and ((head, body), d) not in cores
                    ]
                )
            elif kind == "lookahead-surplus":
                slip.new = pick({(*slip.old[:2], after)} - items)
            elif kind == "lookahead-missing":
                pick({item for item in items if item[:2] == slip.old[:2]} - {slip.old})
        elif kind == "closure-surplus":
            slip.new = pick([(rule, 0, after) for rule in book.rules[1:] if (rule, 0) not in cores])
        elif kind.startswith("kernel"):
            slip.symbol = pick(list(edges))
            moved = book.moves(items)[slip.symbol]
            slip.at = (edges[slip.symbol],)
            if kind == "kernel-surplus":
                known = {item[:2] for item in moved}
                slip.new = pick(
                    [(r, d, after) for r in book.rules[1:] for d in range(1, len(r[1]) + 1) if (r, d) not in known]
                )
            else:
                slip.old = pick(moved)
                same_core = kind == "kernel-lookahead-missing"
                pick({item for item in moved if (item[:2] == slip.old[:2]) == same_core} - {slip.old})
        elif kind in ("transition-missing", "transition-misdirected", "state-missing", "state-duplicated"):
            slip.symbol = pick(list(edges))
            slip.old = edges[slip.symbol]
            sources = [
                key for key in keys for target in right.edges[key].values() if target == slip.old and key != slip.old
            ]
            if kind == "transition-misdirected":
                slip.new = pick([key for key in keys if key != slip.old])
            elif kind == "state-missing":
                slip.at = tuple(sources)
            elif kind == "state-duplicated":
                pick(sources[1:])
                slip.new = ("copy", slip.old)
                slip.at = (slip.old, slip.new)
        elif kind == "transition-surplus":
            slip.symbol = pick([symbol for symbol in (*book.terminals, *book.heads[1:]) if symbol not in edges])
            slip.new = pick(keys)
        elif kind == "state-surplus":
            kernel = {
                (rule := pick([r for r in book.rules[1:] if r[1]]), rng.randint(1, len(rule[1])), after)
                for _ in range(2)
            }
            slip.new = pick([] if book.key(kernel) in right.states else [book.closure(kernel)])
            slip.state = book.key(kernel)
            slip.at = (slip.state,)
        elif kind in CELL_SLIPS:
            columns = [*book.terminals, END, *book.heads[1:]]
            slip.symbol = pick([symbol for symbol in columns if (symbol in row) != (kind == "cell-surplus")])
            cell = row.get(slip.symbol, set())
            slip.old = pick([action for action in cell if action[0] == "go"] or cell) if cell else None
            reduces = slip.symbol not in book.heads and (
                slip.old[0] == "reduce" if slip.old else slip.symbol == END or rng.random() < 0.5
            )
            options = [("reduce", rule) for rule in book.rules[1:]] if reduces else [("go", key) for key in keys]
            slip.new = None if kind == "cell-missing" else pick([action for action in options if action not in cell])
        elif kind in SET_SLIPS:
            slip.state, slip.at, slip.symbol = None, (None,), pick(book.heads[1:])
            members = (right.first if kind.startswith("first") else right.follow)[slip.symbol]
            slip.old = pick(members) if kind.endswith("missing") else None
            slip.new = None if slip.old else pick(set(book.terminals) - members)
        else:
            slip.symbol = pick(list(range(1, len(right.trace) - (kind == "trace-skipped"))))
            stack, rest, action = right.trace[slip.symbol]
            slip.state, slip.at = None, ()
            if kind == "trace-action":
                options = [("reduce", rule) for rule in book.rules[1:]] + [("go", key) for key in keys if len(rest) > 1]
                slip.new = (stack, rest, pick([option for option in options if option != action]))
            elif kind == "trace-stack":
                slip.new = ((*stack[:-1], pick([key for key in keys if key != stack[-1]])), rest, action)
            elif kind == "trace-input":
                slip.new = (stack, pick([rest[1:]] if len(rest) > 1 else []), action)
    except LookupError:
        return None
    reached = [edges.get(slip.symbol), *(v for v in (slip.old, slip.new) if isinstance(v, frozenset))]
    slip.touches = frozenset({slip.state, *slip.at[:2], *reached} - {None})
    return slip


def _rewritten(slip, item):
    """What the student writes for an item."""
    if slip.kind == "lookahead-missing":
        return None if item == slip.old else item
    if slip.old is None or item[:2] != slip.old[:2] or slip.kind == "lookahead-surplus":
        return item
    return None if slip.kind == "closure-missing" else (*slip.new, item[2])


def _rekerneled(slip, items):
    if slip.kind == "kernel-surplus":
        return items | {slip.new}
    return {item for item in items if (item != slip.old if "lookahead" in slip.kind else item[:2] != slip.old[:2])}


_IN_CLOSURE = (
    "closure-missing",
    "closure-surplus",
    "item-miscopied",
    "dot-misplaced",
    "lookahead-missing",
    "lookahead-surplus",
)


def _carried_collection(book, slips, first):
    def close(key, kernel):
        slip = next((s for s in slips if s.state == key and s.kind in _IN_CLOSURE), None)
        if slip is None:
            return book.closure(kernel, first=first)
        seeds = kernel | {slip.new} if slip.kind.endswith("surplus") else kernel
        return book.closure(seeds, lambda item: _rewritten(slip, item), first)

    def step(key, row):
        for slip in slips:
            if slip.kind == "state-missing":
                row = {symbol: edge for symbol, edge in row.items() if edge[0] != slip.old}
            if slip.state != key:
                continue
            if slip.kind.startswith("kernel") and slip.symbol in row:
                moved = _rekerneled(slip, row[slip.symbol][1])
                row[slip.symbol] = (book.key(moved), moved)
                slip.at = (book.key(moved), *slip.at)
            elif slip.kind == "transition-missing":
                row.pop(slip.symbol, None)
            elif slip.kind == "transition-misdirected" and slip.symbol in row:
                del row[slip.symbol]
        return row

    return book.collection(close, step)


def commit(right, slips, sentence=None):
    """The paper with these slips in it, or None if they leave nothing sensible to write."""
    book = right.book
    carried = [slip for slip in slips if slip.carried]
    first = _sets(book.first_sets, [s for s in carried if s.kind.startswith("first")])
    follow = _sets(lambda **slip: book.follow_sets(first, **slip), [s for s in carried if s.kind.startswith("follow")])
    states, edges = _carried_collection(book, carried, first)
    if states is None or any(s.state not in states for s in slips if s.state is not None and s.kind != "state-surplus"):
        return None
    for slip in carried:
        if slip.kind in ("transition-misdirected", "transition-surplus"):
            if slip.new not in states:
                return None
            edges[slip.state][slip.symbol] = slip.new
        elif slip.kind == "state-duplicated":
            if slip.old not in states:
                return None
            states[slip.new], edges[slip.new] = set(states[slip.old]), dict(edges[slip.old])
            edges[slip.state][slip.symbol] = slip.new
        elif slip.kind == "state-surplus":
            states[slip.state] = slip.new
            edges[slip.state] = {
                s: book.key(moved) for s, moved in book.moves(slip.new).items() if book.key(moved) in states
            }
        elif slip.kind.startswith("kernel") and slip.at[0] in right.states:
            # The miscopied kernel is that of another right state, so the paper is that of a misdirected transition.
            slip.at = (*slip.at, slip.state)
    meant = {slip.new[0]: slip.old[0] for slip in carried if slip.kind == "item-miscopied"}
    paper = Paper.worked(book, states, edges, copy.deepcopy(first), copy.deepcopy(follow), meant)
    for slip in carried:
        if slip.kind in CELL_SLIPS:
            _miswrite_cells(paper, slip)
    if sentence is not None and not _write_trace(paper, sentence, [s for s in slips if s.kind in TRACE_SLIPS]):
        return None
    for slip in slips:
        if not slip.carried and not _isolate(paper, slip):
            return None
    return paper


def _sets(compute, slips):
    return compute(
        added=[(s.symbol, s.new) for s in slips if s.new], banned=[(s.symbol, s.old) for s in slips if s.old]
    )


def _miswrite_cells(paper, slip):
    """Carried along its row, a slip in a reduction is made wherever that reduction stands."""
    row = paper.table[slip.state]
    whole_row = slip.carried and slip.old and slip.old[0] == "reduce"
    for symbol in [symbol for symbol, cell in row.items() if slip.old in cell] if whole_row else [slip.symbol]:
        row[symbol] = (row.get(symbol, set()) | {slip.new}) - {slip.old, None}


def _write_trace(paper, sentence, slips):
    def tamper(number, row):
        slip = next((s for s in slips if s.carried and s.symbol == number and s.new), None)
        if slip is None:
            return row
        stack, rest, action = slip.new
        if slip.kind != "trace-action":
            action = min(paper.table[stack[-1]].get(rest[0]) or [None], key=repr)
        return stack, rest, action

    paper.trace = paper.run(sentence, tamper)
    for slip in slips if paper.trace else ():
        if slip.kind == "trace-skipped":
            del paper.trace[slip.symbol]
        elif not slip.carried:
            paper.trace[slip.symbol] = slip.new
    return bool(paper.trace)


def _isolate(paper, slip):
    states, edges = paper.states, paper.edges
    if slip.kind in _IN_CLOSURE:
        added = {slip.new} if slip.kind.endswith("surplus") else set()
        states[slip.state] = ({_rewritten(slip, item) for item in states[slip.state]} | added) - {None}
    elif slip.kind.startswith("kernel"):
        if slip.at[0] not in states:
            return False
        states[slip.at[0]] = _rekerneled(slip, states[slip.at[0]])
    elif slip.kind == "transition-missing":
        edges[slip.state].pop(slip.symbol, None)
    elif slip.kind in TRANSITION_SLIPS:
        edges[slip.state][slip.symbol] = slip.new
    elif slip.kind == "state-missing":
        return states.pop(slip.old, None) is not None
    elif slip.kind == "state-duplicated":
        if slip.old not in states:
            return False
        states[slip.new] = states[slip.old]
    elif slip.kind == "state-surplus":
        states[slip.state] = slip.new
    elif slip.kind in CELL_SLIPS:
        _miswrite_cells(paper, slip)
    elif slip.kind in SET_SLIPS:
        sets = paper.first if slip.kind.startswith("first") else paper.follow
        sets[slip.symbol] = (sets[slip.symbol] | {slip.new}) - {slip.old, None}
    return True


def kinds_for(method, whole_unit):
    if not whole_unit:
        return LR0_SLIPS
    return (*LR0_SLIPS, *(LOOKAHEAD_SLIPS if method in ("lalr1", "lr1") else ()), *SET_SLIPS, *TRACE_SLIPS)


def random_sentence(rng, right):
    """An input whose trace on the right table has a few steps and meets no conflict, or None."""
    for _ in range(30):
        sentence = rng.choices(right.book.terminals, k=rng.randint(1, 5))
        trace = right.run(sentence)
        if trace and len(trace) > 3 and (trace[-1][2] or rng.random() < 0.2):
            return sentence
    return None


def tasks_for(whole_unit, sentence):
    trace = {"trace": {"input": " ".join(sentence), "points": 2}} if sentence else {}
    return {"first": 1, "follow": 1, **AUTOMATON_TASKS, **trace} if whole_unit else AUTOMATON_TASKS


def independent(right, slips, sentence=None):
    """Whether the slips are at different states, and none changes or removes a state at which another is made."""
    in_sets = [slip.symbol for slip in slips if slip.kind in SET_SLIPS]
    in_trace = [slip for slip in slips if slip.kind in TRACE_SLIPS]
    moves_trace = in_trace[1:] or any(slip.carried for slip in slips if slip not in in_trace)
    if len(set(in_sets)) < len(in_sets) or (in_trace and moves_trace):
        return False
    for slip in slips:
        alone = commit(right, [copy.copy(slip)], sentence)
        for other in slips:
            if other is not slip:
                if alone is None or slip.touches & other.touches:
                    return False
                for key in other.touches & right.states.keys():
                    if alone.states.get(key) != right.states[key] or alone.edges.get(key) != right.edges[key]:
                        return False
    return True


def slipped(rng, right, kinds, count=1, sentence=None):
    """`count` independent slips and the paper that has them, or None."""
    slips = []
    for _ in range(count):
        kind, carried = rng.choice(kinds), rng.random() < 0.5
        slips.append(next(filter(None, (choose(rng, right, kind, carried) for _ in range(20))), None))
    if None in slips or (count > 1 and not independent(right, slips, sentence)):
        return None
    paper = commit(right, slips, sentence)
    if paper is None or any(item[2] == EPSILON for items in paper.states.values() for item in items):
        return None
    parts = ("states", "edges", "table", "first", "follow", "trace")
    return None if all(getattr(paper, part) == getattr(right, part) for part in parts) else (slips, paper)
