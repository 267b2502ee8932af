"""The pieces of programming languages from which teachers make exercises, and the ways in which they fit together.

Two options that differed only in their signs would be one structure drawn twice as often, so each shape stands once.
"""

from functools import cache
from typing import NamedTuple

from grader.variants.choices import NOTHING, Family, either, maybe, some, together


class _Signs(NamedTuple):
    """Two operators that bind alike, and a nonterminal to stand for both."""

    first: str
    second: str
    name: str


_TESTS, _SUMS, _PRODUCTS = _Signs("<", ">", "R"), _Signs("+", "-", "O"), _Signs("*", "%", "M")
_LEVELS = ((), (_SUMS,), (_SUMS, _PRODUCTS), (_TESTS, _SUMS, _PRODUCTS))

BINDING = (
    (";",),
    ("when",),
    ("if", "then", "do", "until", "loop", "print", "return"),
    ("else",),
    ("=",),
    ("?", ":"),
    ("not",),
    ("<", ">"),
    ("+", "-"),
    ("*", "%"),
    ("^",),
    ("as",),
    ("!", "(", "["),
)
"""How tightly the signs bind in the languages that they come from, the loosest first."""
RIGHT_ASSOCIATIVE = frozenset({"else", "=", "?", ":", "not", "^"})


def _rules(head: str, *bodies: str) -> list[Family | str]:
    return [f"{head} -> {body}" for body in bodies]


class _Phrasebook:
    def __init__(self, ambiguous: bool) -> None:
        self._ambiguous = ambiguous

    def _if_ambiguous(self, *options: Family | str) -> list[Family | str]:
        return list(options) if self._ambiguous else []

    def _sequence(self, head: str, item: str, sign: str) -> Family:
        bodies = (
            f"{head} {sign} {item} | {item}",
            f"{item} {sign} {head} | {item}",
            f"{head} {item} | {item}",
            f"{item} {head} | {item}",
            f"{head} {item} | ε",
            f"{item} {head} | ε",
            f"{item} {sign} {head} | {item} | ε",
        )
        terminated = (
            f"{head} {item} ; | {item} ;",
            f"{item} ; {head} | {item} ;",
            f"{head} {item} ; | ε",
            f"{item} ; {head} | ε",
        )
        return either(
            *_rules(head, *bodies, *(terminated if sign == ";" else ())),
            together(f"{head} -> {item} {head}'", f"{head}' -> {sign} {item} {head}' | ε"),
            *self._if_ambiguous(f"{head} -> {head} {sign} {head} | {item}", f"{head} -> {head} {head} | {item}"),
        )

    def _prefixes(self, head: str) -> list[Family | str]:
        loosest = ("id = E", "fn id : E", "if E then E else E") if head == "E" else ()
        return _rules(head, f"- {head}", f"not {head}", *loosest)

    def _suffixes(self, head: str) -> list[Family | str]:
        return _rules(head, *(f"{head} {end}" for end in ("!", "[ E ]", "( E )", "( )", "as id", "^ num")))

    def _operand(self, head: str, open_ends: bool) -> Family:
        """What operators apply to."""
        nested = [
            *_rules(head, "( E )", "( E ) | ( )", "( E ) | ( E , E )", "( E , E )", "( E ) | [ E ]", "abs ( E )"),
            *(
                together(f"{head} -> {body}", self._sequence("L", "E", ","))
                for body in ("[ L ]", "[ L ] | [ ]", "id ( L )")
            ),
            together(f"{head} -> ( A )", "A -> E | ε"),
            together(f"{head} -> id A", "A -> ( E ) | ε"),
        ]
        names = _rules(head, "id ( E )", "id ( )", "id [ num ]", "id :: id", "id ++", "& id")
        numbers = maybe(*_rules(head, "num", "num | str", "num | - num"))
        ends = either(some(self._prefixes(head)[:3], 1, 2), some(self._suffixes(head), 1, 2))
        return together(
            maybe(ends) if open_ends else NOTHING, maybe(*nested), some(names, 0, 2), f"{head} -> id", numbers
        )

    def _level(self, head: str, lower: str, signs: _Signs) -> Family:
        """One level of precedence."""

        def infix(left: str, right: str, of: str = head) -> Family:
            return together(f"{of} -> {left} {signs.first} {right}", maybe(f"{of} -> {left} {signs.second} {right}"))

        operators = either(
            together(infix(head, lower), maybe(f"{head} -> - {lower}", *self._suffixes(head)[:1])),
            together(infix(lower, head), maybe(*self._prefixes(head))),
            infix(lower, lower),
            f"{head} -> {head} {lower}",
            together(f"{head} -> {head} {signs.name} {lower}", f"{signs.name} -> {signs.first} | {signs.second}"),
            some(self._prefixes(head), 1, 2),
            some(self._suffixes(head), 1, 2),
            *self._if_ambiguous(self._flat(head)),
        )
        tail = together(f"{head} -> {lower} {head}'", infix("", f"{lower} {head}'", f"{head}'"), f"{head}' -> ε")
        return either(together(operators, f"{head} -> {lower}"), tail)

    def _flat(self, head: str) -> Family:
        """Operators with no levels, and so with conflicts."""
        infixes = [f"{head} {sign} {head}" for sign in "+*-"]
        binary = either(
            *_rules(head, *(" | ".join(infixes[:many]) for many in (1, 2, 3))),
            f"{head} -> {head} - {head} | - {head}",
            f"{head} -> {head} + {head} | {head} - {head} | - {head}",
            together(f"{head} -> {head} O {head}", either("O -> + | *", "O -> + | - | *")),
        )
        others = _rules(head, f"{head} {head}", f"{head} ? {head} : {head}", f"if E then {head}")
        ends = [*self._prefixes(head)[1:], *self._suffixes(head)]
        return either(together(binary, some([*others, *ends], 0, 2)), together(some(others, 1, 1), some(ends, 0, 2)))

    def _expression(self) -> Family:
        layered = []
        for levels in _LEVELS:
            heads = "ETFU"[: len(levels) + 1]
            operators = [self._level(heads[n], heads[n + 1], signs) for n, signs in enumerate(levels)]
            layered.append(together(*operators, self._operand(heads[-1], True)))
        polish = [
            together(f"E -> {binary}", maybe(f"E -> {second}"), maybe(f"E -> {unary}"), "E -> id", maybe("E -> num"))
            for binary, second, unary in (
                ("E E +", "E E *", "E neg"),
                ("+ E E", "* E E", "neg E"),
                ("( E + E )", "( E * E )", "( - E )"),
            )
        ]
        return either(*layered, *polish, *self._if_ambiguous(together(self._flat("E"), self._operand("E", False))))

    def _statement(self, value: str) -> Family:
        """`value` stands where an expression would."""
        simple = _rules("S", f"id = {value}", f"id = {value} ;", f"print {value}", f"print ( {value} )", "skip")
        simple += _rules("S", f"return {value} | return", *(("E ;", "goto id") if value == "E" else ()))
        compound = [
            *_rules("S", f"while {value} do S", f"if {value} then S else S", f"repeat S until {value}"),
            *_rules("S", "id : S", "loop S", "begin S end"),
            together("S -> begin B end", self._sequence("B", "S", ";")),
            *self._if_ambiguous(
                *_rules("S", "S ; S", "if S | if S else S", f"if {value} then S | if {value} then S else S"),
                f"S -> S when {value}",
            ),
        ]
        return together(some(compound, 0, 3), some(simple, 1, 3))

    def _declaration(self) -> Family:
        types = together(
            some(_rules("T", "T *", "T [ num ]", "T [ ]", "list T", "( T , T )"), 0, 2),
            either("T -> int", "T -> int | real", "T -> int | id"),
        )
        declarator = together(some(_rules("V", "* V", "V [ num ]", "V ( )", "( V )"), 1, 3), "V -> id")
        names = either(self._sequence("L", "id", ","), together(self._sequence("L", "V", ","), declarator))
        return either(
            together(either(*_rules("D", "T L", "T L ;", "L : T", "var L : T")), names, types),
            together(either(*_rules("D", "T V", "T V ;")), declarator, types),
            together(some(_rules("D", "id : T", "T id", "T id = num", "T id ( )", "type id = T"), 1, 2), types),
        )

    def _assignment(self) -> Family:
        """A name may begin either side of `=`, which is what tells LALR(1) from SLR(1)."""
        statements = together(
            either(*_rules("S", "V = E", "V = E ;", "V = S", "V = E | V += E", "V = E | V ++")),
            either(*_rules("S", "E", "id", "E ;", "id ;", "id | print E", "id ( )", "E | skip")),
        )
        places = some(_rules("V", "* E", "* V", "V [ E ]", "id [ E ]", "V ^", "id :: id", "( V )", "self"), 0, 2)
        values = some(_rules("E", "num", "& V", "- E", "E + V", "V + V", "V ++", "( E )", "V ( )"), 0, 2)
        return together(statements, "E -> V", values, places, "V -> id")

    def _brackets(self) -> Family:
        return either(
            together("S -> ( S ) S", maybe("S -> [ S ] S"), maybe("S -> id S", "S -> id"), "S -> ε"),
            together("S -> S ( S )", maybe("S -> S [ S ]"), maybe("S -> S id"), "S -> ε"),
            together("S -> ( S )", maybe("S -> [ S ]"), maybe("S -> id", "S -> - S", "S -> id S"), "S -> ε"),
            together(self._sequence("S", "B", ","), either("B -> ( S )", "B -> ( S ) | ( )", "B -> ( S ) | [ S ]")),
        )

    def languages(self) -> Family:
        expression = self._expression()
        statement = either(self._statement("id"), together(self._statement("E"), expression))
        declaration, assignment = self._declaration(), self._assignment()
        return either(
            expression,
            self._brackets(),
            self._sequence("L", "id", ";"),
            together(self._sequence("P", "E", ";"), expression),
            together(maybe(self._sequence("P", "S", ";")), either(statement, assignment)),
            together(maybe(self._sequence("P", "D", ";")), declaration),
        )


@cache
def languages(ambiguous: bool) -> Family:
    """The first head of each member is its start symbol. Some members have conflicts even without `ambiguous`."""
    return _Phrasebook(ambiguous).languages()
