"""Expected values from Aho, Lam, Sethi and Ullman, Compilers, 2nd edition, sections 4.4 to 4.8."""

import pytest

from grader.lr.automaton import TooManyStatesError
from grader.lr.construction import Construction
from grader.lr.first_follow import first_sets, follow_sets, nullable
from grader.lr.grammar import Production, augment, unproductive, unreachable
from grader.lr.items import Item, closure, goto, in_kernel, items_of
from grader.lr.parser import Tree, parse, recognise
from grader.lr.precedence import Level, Precedence
from grader.lr.table import Cell
from grader.notation.writing import Writer
from tests.support.textbook import EXPRESSIONS, TWO_AS, parse_rules


def grammar_of(rules):
    return augment([Production(*rule) for rule in (parse_rules(rules) if isinstance(rules, str) else rules)])


def rows(construction):
    writer = Writer(construction.grammar)
    return [
        " ".join(f"{s}:{writer.cell(s, row[s])}" for s in writer.ordered(row)) for row in construction.table.values()
    ]


def test_two_as_is_numbered_as_in_the_textbook():
    assert rows(Construction(grammar_of(TWO_AS))) == [
        "a:s3 b:s4 S:1 A:2",
        "$:acc",
        "a:s3 b:s4 A:5",
        "a:s3 b:s4 A:6",
        "a:r3 b:r3 $:r3",
        "a:r1 b:r1 $:r1",
        "a:r2 b:r2 $:r2",
    ]


def test_the_slr_table_of_the_expression_grammar():
    assert rows(Construction(grammar_of(EXPRESSIONS), "slr1")) == [
        "(:s4 id:s5 E:1 T:2 F:3",
        "+:s6 $:acc",
        "+:r2 *:s7 ):r2 $:r2",
        "+:r4 *:r4 ):r4 $:r4",
        "(:s4 id:s5 E:8 T:2 F:3",
        "+:r6 *:r6 ):r6 $:r6",
        "(:s4 id:s5 T:9 F:3",
        "(:s4 id:s5 F:10",
        "+:s6 ):s11",
        "+:r1 *:s7 ):r1 $:r1",
        "+:r3 *:r3 ):r3 $:r3",
        "+:r5 *:r5 ):r5 $:r5",
    ]


def test_lr0_keeps_conflicts_in_their_cells():
    assert Construction(grammar_of(EXPRESSIONS)).conflicts == [(2, "*", ("shift/reduce",)), (9, "*", ("shift/reduce",))]


def test_the_canonical_lr1_table():
    assert rows(Construction(grammar_of("S -> C C; C -> c C | d"), "lr1")) == [
        "c:s3 d:s4 S:1 C:2",
        "$:acc",
        "c:s6 d:s7 C:5",
        "c:s3 d:s4 C:8",
        "c:r3 d:r3",
        "$:r1",
        "c:s6 d:s7 C:9",
        "$:r3",
        "c:r2 d:r2",
        "$:r2",
    ]


@pytest.mark.parametrize(
    ("rules", "weakest"),
    [
        ("S -> A A; A -> a A | b", 0),
        ("E -> T + E | T; T -> x", 1),
        ("S -> L = R | R; L -> * R | id; R -> L", 2),
        ("S -> a A d | b B d | a B e | b A e; A -> c; B -> c", 3),
        ("E -> E + E | id", 4),
    ],
)
def test_each_gap_between_the_classes(rules, weakest):
    fits = [Construction(grammar_of(rules), method).in_class for method in ("lr0", "slr1", "lalr1", "lr1")]
    assert fits == [position >= weakest for position in range(4)]


def test_first_and_follow():
    grammar = grammar_of("E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id")
    assert grammar.start_rule == ("E''", ("E",))
    assert nullable(grammar) == {"E'", "T'"}
    assert [first_sets(grammar)[s] for s in ("E", "E'", "T'")] == [{"(", "id"}, {"+", "ε"}, {"*", "ε"}]
    assert [follow_sets(grammar)[s] for s in ("E'", "T", "F")] == [{")", "$"}, {"+", ")", "$"}, {"+", "*", ")", "$"}]


def test_items_closure_and_goto():
    grammar = grammar_of("B -> B a | b | ε")
    start, recursive, _, empty = grammar.productions
    assert [(str(item), item.complete) for item in items_of(empty)] == [("B -> •", True)]
    assert [in_kernel(grammar, Item(rule, 0)) for rule in (start, recursive)] == [True, False]
    first = closure(grammar, [Item(start, 0)])
    assert set(map(str, first)) == {"B' -> • B", "B -> • B a", "B -> • b", "B -> •"}
    assert set(map(str, goto(grammar, first, "B"))) == {"B' -> B •", "B -> B • a"}


def test_useless_symbols():
    grammar = grammar_of("S -> a | A; A -> A b; B -> c")
    assert (unproductive(grammar), unreachable(grammar)) == (["A"], ["B"])


def test_the_parser_takes_the_textbooks_steps():
    construction = Construction(grammar_of(EXPRESSIONS), "slr1")
    result = parse(construction.grammar, construction.table, 0, ["id", "*", "id", "+", "id"])
    actions = [Writer(construction.grammar).cell("id", step.action) for step in result.steps]
    assert " ".join(actions) == "s5 r6 r4 s7 s5 r6 r3 r2 s6 s5 r6 r4 r1 acc"
    assert [child.symbol for child in result.tree.children] == ["E", "+", "T"]
    assert result.tree.children[2] == Tree("T", (Tree("F", (Tree("id"),)),))


def test_precedence_gives_the_textbooks_rows():
    levels = Precedence((Level("left", ("+",)), Level("left", ("*",))))
    construction = Construction(grammar_of("E -> E + E | E * E | ( E ) | id"), "slr1", levels)
    assert rows(construction)[7:9] == ["+:r1 *:s5 ):r1 $:r1", "+:r2 *:r2 ):r2 $:r2"]
    assert (construction.conflicts, construction.in_class) == ([], False)


def test_a_production_can_have_a_level_of_its_own():
    negation = Production("E", ("-", "E"))
    levels = Precedence((Level("left", ("-",)), Level("left", ("*",)), Level("right", (negation,))))
    construction = Construction(grammar_of("E -> E - E | E * E | - E | n"), "lalr1", levels)
    tree = parse(construction.grammar, construction.table, 0, ["-", "n", "*", "n"]).tree
    assert [child.symbol for child in tree.children] == ["E", "*", "E"]


def test_a_table_that_loops_does_not_hang_the_parser():
    grammar = grammar_of("S -> S | a")
    table = {0: {"a": Cell((1,)), "S": Cell((1,))}, 1: {"$": Cell((), (grammar.productions[1],))}}
    assert parse(grammar, table, 0, ["a"]).outcome == "loop"
    assert recognise(grammar, table, 0, ["a"]).outcome == "loop"


@pytest.mark.parametrize("method", ["lr0", "lr1"])
def test_an_automaton_past_the_limit_is_refused(method):
    with pytest.raises(TooManyStatesError, match="more than 11 states"):
        len(Construction(grammar_of(EXPRESSIONS), method, limit=11).automaton)
