import pytest

from grader import InputError
from tests.support.student import exercise_from


@pytest.mark.parametrize(
    ("text", "terminals", "productions"),
    [
        ("S=AA\nA=aA|b", [], "S -> A A; A -> a A; A -> b"),
        ("E->TE'\nE'->+TE'|ε\nT->(E)|id", [], "E -> T E'; E' -> + T E'; E' -> ε; T -> ( E ); T -> id"),
        ("S->id", ["i", "d"], "S -> i d"),
        ("S->ifSfi|x", ["if", "fi", "x"], "S -> if S fi; S -> x"),
        ("S -> (* S *) | ++\n  | (S)", [], "S -> (* S *); S -> ++; S -> ( S )"),
        ("S ::= a S |\n  b |", [], "S -> a S; S -> b; S -> ε"),
        ("decls: decl | eps", [], "decls -> decl; decls -> ε"),
        ("R -> R '|' R | R || R | #", [], "R -> R | R; R -> R || R; R -> #"),
        ("R -> R | R\nR -> a", ["|", "a"], "R -> R | R; R -> a"),
        (r"S \to a\,S \mid \epsilon", [], "S -> a S; S -> ε"),
        ("(1) S → a\n(2) S → %empty", [], "S -> a; S -> ε"),
    ],
)
def test_grammars(text, terminals, productions):
    grammar = exercise_from(grammar=text, terminals=terminals).grammar
    assert "; ".join(map(str, grammar.productions[1:])) == productions


@pytest.mark.parametrize(
    ("grammar", "message"),
    [
        ("S -> a $ b", "end marker"),
        ("S -> a ε", "reserved"),
        ("S -> a | a", "given twice"),
        ("S a b", "not a production"),
    ],
)
def test_grammars_that_are_refused(grammar, message):
    with pytest.raises(InputError, match=message):
        exercise_from(grammar=grammar)
