"""One wrong answer for each idea that shares its code: the bundled exercise, and the edit to its solution."""

import re

from tests.support.student import Paper
from tests.support.textbook import END, Textbook, parse_rules


def cells(rewrite):
    """`rewrite(state, symbol, cell)` gives each cell of the table, or None for a blank."""

    def edit(answer, _):
        answer["table"] = {
            state: {symbol: new for symbol, cell in row.items() if (new := rewrite(state, symbol, cell))}
            for state, row in answer["table"].items()
        }

    return edit


def sets(kind, **given):
    return lambda answer, _: answer[kind].update({s.replace("_", "'"): text.split() for s, text in given.items()})


def parts(**given):
    return lambda answer, _: answer.update(given)


def settled(*four):
    """The conflicts of the ambiguous expressions."""

    def edit(answer, _):
        for (state, symbol), cell in zip(("7+", "7*", "8+", "8*"), four, strict=True):
            answer["table"][state][symbol] = cell

    return edit


def closed_with(lookaheads):
    """The whole automaton, with `lookaheads(book, item)` on what closure adds for an item."""

    def edit(_, book):
        plain = Textbook(book.rules[1:])
        book.predicted = lambda item, _=None: {
            (rule, 0, symbol) for rule, _, _ in plain.predicted((*item[:2], None)) for symbol in lookaheads(book, item)
        }
        return Paper.worked(book)

    return edit


def built_on(grammar):
    def edit(answer, book):
        paper = Paper.worked(Textbook(parse_rules(grammar), book.method))
        answer.update(paper.answer(parts=["follow"]))
        return paper

    return edit


def renumbered(*names):
    """These parts exchange the states 3 and 4."""

    def swap(value):
        if isinstance(value, dict):
            return {swap(key): swap(entry) for key, entry in value.items()}
        if isinstance(value, list):
            return [swap(entry) for entry in value]
        return re.sub(r"(?<![r\d])[34]\b", lambda match: "4" if match[0] == "3" else "3", value)

    return lambda answer, _: answer.update({name: swap(answer[name]) for name in names})


def _without_parentheses(answer, book):
    answer.update(built_on("E -> E + T | T; T -> T * F | F; F -> id")(answer, book).answer())
    cells(lambda _, symbol, cell: cell.replace("r5", "r6"))(answer, book)


def _columns_exchanged(answer, _):
    other = {"+": "*", "*": "+"}
    answer["table"] = {
        name: {other.get(s, s): cell for s, cell in row.items()} for name, row in answer["table"].items()
    }


def _transitions_on(symbols):
    def edit(answer, _):
        rows = answer["transitions"].items()
        answer["transitions"] = {name: {s: t for s, t in row.items() if s in symbols} for name, row in rows}

    return edit


def _lr1_sets(answer, book):
    answer["states"] = Paper.worked(Textbook(book.rules[1:], "lr1")).answer()["states"]


def _on_first(_, book):
    return Paper.worked(book, follow=book.first | {book.start[0]: {END}})


def _without_empty_items(answer, _):
    answer["states"] = {name: [i for i in items if i != "S -> •"] for name, items in answer["states"].items()}


def _first_lookaheads_only(answer, _):
    answer["states"]["I6"] = ["A -> c •, d", "B -> c •, e"]


IDEA_EXAMPLES = {
    "item-of-no-production/throughout": ("expressions", built_on("E -> E + T | T; T -> T * F | F; F -> ( E | id")),
    "closure-missing-item/throughout": ("expressions", _without_parentheses),
    "first-wrong/first-symbol": ("first-follow", sets("first", S="a d")),
    "first-wrong/copied": ("first-follow", sets("first", S="a d ε")),
    "first-wrong/no-empty": ("first-follow", sets("first", A="a", B="b")),
    "follow-wrong/next-symbol": ("first-follow-tails", sets("follow", T="+", T_="+", F="*")),
    "follow-wrong/not-inherited": ("expressions", sets("follow", T="*", F="")),
    "follow-wrong/first-again": ("first-follow", sets("follow", S="a b c d", A="a ε", B="b ε")),
    "follow-wrong/empty-kept": ("first-follow-tails", sets("follow", T="+ ) $ ε", T_="+ ) $ ε", F="* + ) $ ε")),
    "kernel-wrong/only-added": ("closure-and-goto", parts(q1=["B -> . B a", "B -> . b"], q2=["B -> . b"])),
    "kernel-wrong/unmoved": ("closure-and-goto", parts(q3=["B' -> . B", "B -> . B a"], q4=["B -> . b"])),
    "kernel-wrong/others-kept": (
        "closure-and-goto",
        parts(q3=["B' -> B .", "B -> B . a", "B -> . b"], q4=["B -> b .", "B' -> . B", "B -> . B a"]),
    ),
    "closure-missing-item/after-goto": ("lookahead-steps", parts(q2=["A -> a . A, +"], q3=["S -> S . S +, $"])),
    "item-surplus/another-kind": ("decls-items", parts(kernel=["decls -> . decls decl", "decls -> . decl"])),
    "closure-missing-item/empty-rules": ("balanced", _without_empty_items),
    "closure-skipped/table": (
        "expressions-trace",
        cells(lambda state, symbol, cell: cell if state not in "467" or state + symbol in ("4E", "6T", "7F") else None),
    ),
    "lookahead-missing/copied": ("two-cs-lr1", closed_with(lambda _, item: [item[2]])),
    "lookahead-surplus/inherited": (
        "crossed-lr1",
        closed_with(lambda book, item: book.first_of((*item[0][1][item[1] + 1 :], item[2])) | {item[2]}),
    ),
    "lookahead-missing/not-united": ("crossed-lalr", _first_lookaheads_only),
    "cell-missing/only-at-end": (
        "expressions",
        cells(lambda _, s, cell: cell if "r" not in cell or s == END else None),
    ),
    "cell-wrong/on-first": ("expressions", _on_first),
    "cell-missing/empty-rules": ("balanced", cells(lambda _, symbol, cell: cell != "r2" and cell)),
    "cell-wrong/unsettled": ("precedence", settled("s4/r1", "s5/r1", "s4/r2", "s5/r2")),
    "cell-wrong/always-shift": ("precedence", settled("s4", "s5", "s4", "s5")),
    "cell-wrong/levels": ("precedence", settled("r1", "r1", "s4", "r2")),
    "cell-wrong/associativity": ("precedence", settled("s4", "s5", "r2", "s5")),
    "cell-missing/goto-half": ("expressions", cells(lambda _, symbol, cell: symbol not in "ETF" and cell)),
    "cell-missing/action-half": ("expressions", cells(lambda _, symbol, cell: symbol in "ETF" and cell)),
    "cell-missing/shifts": ("expressions", cells(lambda _, symbol, cell: "s" not in cell and cell)),
    "cell-missing/reductions": ("expressions", cells(lambda _, symbol, cell: "r" not in cell and cell)),
    "cell-missing/whole-column": ("expressions", cells(lambda _, symbol, cell: symbol != "*" and cell)),
    "cell-wrong/state-number": ("expressions", cells(lambda state, _, cell: f"r{state}" if "r" in cell else cell)),
    "rule-numbers-shifted/order": (
        "two-as",
        cells(lambda _, symbol, cell: {"r1": "r2", "r2": "r3", "r3": "r1"}.get(cell, cell)),
    ),
    "cell-wrong/numbering": ("two-cs-lalr", renumbered("table", "trace")),
    "transition-wrong/numbering": ("two-as", renumbered("transitions", "table")),
    "trace-step-wrong/numbering": ("two-cs-lalr", renumbered("trace")),
    "conflict-surplus/numbering": (
        "ambiguous-expressions",
        parts(conflicts="\n".join(f"I{n}, {s}, s/r" for n in "56" for s in "+*")),
    ),
    "cell-wrong/headings": ("expressions", _columns_exchanged),
    "transition-missing/terminals": ("expressions", _transitions_on("ETF")),
    "transition-missing/nonterminals": ("expressions", _transitions_on(["+", "*", "(", ")", "id"])),
    "cores-not-merged/sets": ("two-cs-lalr", _lr1_sets),
}
