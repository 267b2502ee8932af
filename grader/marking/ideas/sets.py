"""Working out FIRST and FOLLOW by another rule."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from grader.lr.first_follow import SymbolSets, first_of
from grader.lr.grammar import EPSILON, Symbol
from grader.marking.alignment.comparison import Comparison
from grader.marking.differences import Wording
from grader.marking.ideas.idea import Idea, Mistakes, Sign, grouped, signs_at, verdict_on

Starts = Callable[[Sequence[Symbol], SymbolSets], set[Symbol]]
"""FIRST of a string, as some rule has it."""
Step = Callable[[Comparison, Symbol], set[Symbol]]
"""One set, from the student's other sets."""


def _first_symbol_only(symbols: Sequence[Symbol], first: SymbolSets) -> set[Symbol]:
    return first_of(symbols[:1], first)


def _first_symbol_without_empty(symbols: Sequence[Symbol], first: SymbolSets) -> set[Symbol]:
    return first_of(symbols[:1], first) - ({EPSILON} if symbols else set())


def _empty_with_the_first(symbols: Sequence[Symbol], first: SymbolSets) -> set[Symbol]:
    return first_of(symbols, first) | first_of(symbols[:1], first)


def _first(comparison: Comparison, symbol: Symbol, starts: Starts = first_of) -> set[Symbol]:
    own = {**comparison.first, symbol: comparison.first[symbol] & {EPSILON}}
    return set().union(*(starts(production.body, own) for production in comparison.grammar.by_head[symbol]))


def _follow(
    comparison: Comparison, symbol: Symbol, starts: Starts = first_of, inherits: bool = True, keeps_empty: bool = False
) -> set[Symbol]:
    members = set()
    for head, body in comparison.grammar.productions:
        for rest in (body[position + 1 :] for position, occurrence in enumerate(body) if occurrence == symbol):
            after = starts(rest, comparison.first)
            members |= after if keeps_empty and rest else after - {EPSILON}
            if EPSILON in after and head != symbol and (inherits or head == comparison.grammar.start_rule.head):
                members |= comparison.follow[head] - (set() if keeps_empty else {EPSILON})
    return members


def _by(kind: str, step: Step) -> Callable[[Comparison, Mistakes], Iterator[Sign]]:
    def signs(comparison: Comparison, mistakes: Mistakes) -> Iterator[Sign]:
        written, rightly = (comparison.answer.first, _first) if kind == "first" else (comparison.answer.follow, _follow)
        symbols = [symbol for symbol in comparison.grammar.nonterminals if symbol in written]

        def sign_at(symbol: Symbol, own: Mistakes) -> Sign | None:
            right, would = rightly(comparison, symbol), step(comparison, symbol)
            verdict = verdict_on(written[symbol].members, right, would)
            found = [mistake for mistake in own if mistake.key[-1] in right ^ would]
            return verdict and Sign(verdict, found, len(found))

        worked = [m for m in mistakes if m.symbol in symbols and not m.wording.endswith("/alike")]
        return signs_at(symbols, grouped(worked, lambda mistake: str(mistake.symbol)), sign_at)

    return signs


_PAST_EMPTY = "Where a symbol can derive ε, go on to the symbol after it"
_ADD, _REMOVE = "For a start, add {right}.", "Remove {wrote}."
_IDEAS: dict[str, tuple[Step, str, str]] = {
    "first-wrong/first-symbol": (
        partial(_first, starts=_first_symbol_without_empty),
        f"You look only at the first symbol of each body. {_PAST_EMPTY}.",
        _ADD,
    ),
    "first-wrong/copied": (
        partial(_first, starts=_first_symbol_only),
        f"You copy FIRST of the first symbol, ε included. {_PAST_EMPTY}, and add ε only if the whole body can vanish.",
        _ADD,
    ),
    "first-wrong/empty-too-soon": (
        partial(_first, starts=_empty_with_the_first),
        "You add ε wherever the first symbol of a body has it. It belongs only if the whole body can vanish.",
        _REMOVE,
    ),
    "first-wrong/no-empty": (
        lambda comparison, symbol: _first(comparison, symbol) - {EPSILON},
        "You never write ε. It belongs to FIRST of each nonterminal that can derive the empty string.",
        _ADD,
    ),
    "follow-wrong/next-symbol": (
        partial(_follow, starts=_first_symbol_without_empty),
        f"You look only at the next symbol. {_PAST_EMPTY}, and at the end of the body to FOLLOW of the head.",
        _ADD,
    ),
    "follow-wrong/not-inherited": (
        partial(_follow, inherits=False),
        "You never pass on FOLLOW of the head. What follows it also follows each symbol that can end its body.",
        _ADD,
    ),
    "follow-wrong/first-again": (
        lambda comparison, symbol: set(comparison.first[symbol]),
        "You give FIRST again. FOLLOW holds what can come after the symbol, so look at where it stands in the bodies.",
        _REMOVE,
    ),
    "follow-wrong/empty-kept": (
        partial(_follow, keeps_empty=True),
        "You put ε into FOLLOW. It holds what can come next in the input, so leave ε behind when you copy from FIRST.",
        _REMOVE,
    ),
}


def _idea(key: str, step: Step, hint: str, solution: str) -> Idea:
    kind = key.partition("-")[0]
    message = f"The {kind.upper()} sets go wrong in one way, starting with {kind.upper()}({{symbol}})."
    return Idea(key, (kind,), _by(kind, step), Wording(message, hint, solution))


IDEAS = tuple(_idea(key, *entry) for key, entry in _IDEAS.items())
